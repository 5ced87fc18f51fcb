use std::collections::VecDeque;
use std::ops::Range;

use super::depth::Depths;
use super::model::{Model, Turn};
use crate::engine::fixpoint::{Graph, Node};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// Its turn comes, or came, in the order of the nodes.
    InOrder,
    /// Only the dive has met it.
    Aside,
    Queued,
}

/// The breadth-first order of the calls.
///
/// That is the order of the nodes, except for those that the dive met first. They wait until a call that has had its
/// turn needs them, or else each would be the root of a search of its own, and evidence would cost a multiple.
pub(super) struct Frontier {
    next: usize,
    /// By node, up to the last that the dive met.
    standings: Vec<Standing>,
    aside: usize,
    /// The same as [`Standing::Aside`], in little enough memory to stay cached. The length is a power of two.
    aside_bits: Vec<u64>,
    /// Each call's turn comes when `next` has got to the number beside it.
    queue: VecDeque<(usize, Node)>,
    dequeued: usize,
}

impl Frontier {
    pub(super) fn new() -> Self {
        Frontier {
            next: Graph::CONSTANTS,
            standings: Vec::new(),
            aside: 0,
            aside_bits: Vec::new(),
            queue: VecDeque::new(),
            dequeued: 0,
        }
    }

    /// The turns that are to come, counted from the start of the search.
    #[inline]
    pub(super) fn turns(&self, model: &Model) -> Range<usize> {
        self.next + self.dequeued..model.nodes() + self.dequeued + self.queue.len()
    }

    #[inline]
    fn standing(&self, node: Node) -> Standing {
        self.standings.get(node as usize).copied().unwrap_or(Standing::InOrder)
    }

    #[inline]
    pub(super) fn has_had_turn(&self, call: Node) -> bool {
        (call as usize) < self.next && self.standing(call) == Standing::InOrder
    }

    /// Uses up `count` of the [`turns`](Self::turns), and adds the calls to expand to `round`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn give_turns(
        &mut self,
        model: &mut Model,
        mut count: usize,
        depths: Option<&Depths>,
        round: &mut Vec<Turn>,
    ) {
        while count > 0 {
            let due = self.queue.front().map_or(usize::MAX, |&(due, _)| due);
            let nodes = self.next..due.clamp(self.next, self.next + count);
            (self.next, count) = (nodes.end, count - nodes.len());
            self.give_turns_to(model, nodes.start as Node..nodes.end as Node, depths, round);
            if count > 0
                && let Some((_, call)) = self.queue.pop_front()
            {
                (self.dequeued, count) = (self.dequeued + 1, count - 1);
                self.standings[call as usize] = Standing::InOrder;
                self.give_turns_to(model, call..call + 1, depths, round);
            }
        }
    }

    #[inline]
    fn give_turns_to(
        &mut self,
        model: &mut Model,
        mut nodes: Range<Node>,
        depths: Option<&Depths>,
        round: &mut Vec<Turn>,
    ) {
        while let Some(call) = self.add_open_calls(model, nodes.clone(), depths, round) {
            self.take_over(model, call);
            nodes.start = call + 1;
        }
    }

    /// Stops at a call that the dive has expanded, and gives that. Its loop changes nothing that it reads.
    #[inline(never)]
    fn add_open_calls(
        &self,
        model: &Model,
        nodes: Range<Node>,
        depths: Option<&Depths>,
        round: &mut Vec<Turn>,
    ) -> Option<Node> {
        for turn in nodes.map(|node| Turn::of(model, node)) {
            if !self.is_turn_of_call(turn) {
                continue;
            }
            if model.runs.is_expanded(turn.call) {
                return Some(turn.call);
            }
            if depths.is_none_or(|depths| depths.allows(turn.call)) {
                round.push(turn);
            }
        }
        None
    }

    /// Lets the rounds go on from a call that the dive has expanded.
    #[cold]
    fn take_over(&mut self, model: &mut Model, call: Node) {
        model.runs.of(call).for_each(|run| self.take_in(model, run..run + 1));
        model.runs.of(call).for_each(|run| model.streams.requeue(run));
    }

    /// Uses up the turns of so many nodes, all of which are in order.
    #[inline]
    pub(super) fn pass(&mut self, nodes: usize) {
        self.next += nodes;
    }

    /// Uses up the turns that no call has, up to the next that one does.
    #[inline]
    pub(super) fn skip_idle(&mut self, model: &Model) {
        let is_idle = |&node: &usize| !self.is_turn_of_call(Turn::of(model, node as Node));
        self.next += (self.next..model.nodes()).take_while(is_idle).count();
    }

    #[inline]
    fn is_turn_of_call(&self, turn: Turn) -> bool {
        turn.id.is_call() && self.standing(turn.call) == Standing::InOrder
    }

    /// Sets aside the calls from the node `first` on.
    pub(super) fn set_aside(&mut self, model: &Model, first: usize) {
        self.standings.resize(model.nodes(), Standing::InOrder);
        self.aside_bits.resize(model.nodes().div_ceil(64).next_power_of_two(), 0);
        for node in (first..model.nodes()).filter(|&node| model.members.id(node as Node).is_call()) {
            self.standings[node] = Standing::Aside;
            self.aside += 1;
            self.aside_bits[node / 64] |= 1 << (node % 64);
        }
    }

    /// Gives a turn to the calls that were set aside and that these runs need.
    #[inline]
    pub(super) fn take_in(&mut self, model: &Model, runs: Range<u32>) {
        if self.aside > 0 {
            self.demand_all(model, runs);
        }
    }

    fn demand_all(&mut self, model: &Model, runs: Range<u32>) {
        if model.group.has_outputs {
            return model.for_each_demand(runs, |call| self.demand(model, call));
        }
        // Faster than edge by edge. A header that passes for a node is that of a call which has had its turn.
        let (chunks, rest) = model.graph.words(model.runs.words(runs)).as_chunks::<8>();
        for chunk in chunks {
            if self.may_have_aside(chunk) {
                self.demand_among(model, chunk);
            }
        }
        self.demand_among(model, rest);
    }

    #[inline(never)]
    fn demand_among(&mut self, model: &Model, words: &[u32]) {
        for &word in words {
            if self.may_have_aside(&[word]) {
                self.demand(model, word);
            }
        }
    }

    /// It tests no range and takes no branch, and so mistakes a few other words for calls that are aside.
    #[inline]
    fn may_have_aside(&self, words: &[u32]) -> bool {
        let mask = self.aside_bits.len() - 1;
        let bits = &self.aside_bits[..=mask];
        words.iter().fold(0, |found, &word| found | bits[(word as usize / 64) & mask] >> (word % 64)) & 1 == 1
    }

    #[inline]
    fn demand(&mut self, model: &Model, call: Node) {
        if self.standing(call) == Standing::Aside {
            self.aside -= 1;
            self.aside_bits[call as usize / 64] ^= 1 << (call % 64);
            self.enqueue(model, call);
        }
    }

    pub(super) fn enqueue(&mut self, model: &Model, call: Node) {
        self.standings.resize(self.standings.len().max(call as usize + 1), Standing::InOrder);
        self.standings[call as usize] = Standing::Queued;
        self.queue.push_back((model.nodes(), call));
    }
}
