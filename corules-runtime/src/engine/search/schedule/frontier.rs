use std::collections::VecDeque;
use std::ops::Range;

use super::Depths;
use crate::engine::search::model::{Model, Turn};
use crate::engine::{Bitset, Graph, Node};

/// The breadth-first order of the calls.
///
/// That is the order of the nodes, except for those that were first met depth first. They are *set aside* until a call
/// that has had its turn demands them, and then queued. Otherwise each would be the root of a search of its own.
pub(crate) struct Frontier {
    /// The next node in order.
    next: usize,
    aside: Bitset,
    /// Those that are set aside or queued.
    out_of_order: Bitset,
    /// Each call's turn comes when `next` has got to the number beside it.
    queue: VecDeque<(usize, Node)>,
    dequeued: usize,
}

impl Frontier {
    pub(super) fn new() -> Self {
        let (aside, out_of_order, queue) = Default::default();
        Frontier { next: Graph::CONSTANTS, aside, out_of_order, queue, dequeued: 0 }
    }

    /// The turns that are to come, counted from the start of the search.
    pub(super) fn turns(&self, model: &Model) -> Range<usize> {
        self.next + self.dequeued..model.nodes() + self.dequeued + self.queue.len()
    }

    pub(crate) fn has_had_turn(&self, call: Node) -> bool {
        (call as usize) < self.next && !self.out_of_order.contains(call)
    }

    /// Uses up `count` of the [`turns`](Self::turns), and adds the calls to expand to `round`.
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
            for node in nodes.start as Node..nodes.end as Node {
                if !self.out_of_order.contains(node) {
                    self.give_turn(model, node, depths, round);
                }
            }
            if count > 0
                && let Some((_, call)) = self.queue.pop_front()
            {
                (self.dequeued, count) = (self.dequeued + 1, count - 1);
                self.out_of_order.remove(call);
                self.give_turn(model, call, depths, round);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_turn(&mut self, model: &mut Model, node: Node, depths: Option<&Depths>, round: &mut Vec<Turn>) {
        let turn = Turn::of(model, node);
        if model.runs.is_expanded(node) {
            self.take_over(model, node);
        } else if turn.id.is_call() && depths.is_none_or(|depths| depths.allows(node)) {
            round.push(turn);
        }
    }

    /// Lets the rounds go on from a call that has been expanded ahead of its turn.
    #[cold]
    fn take_over(&mut self, model: &mut Model, call: Node) {
        model.runs.of(call).for_each(|run| self.take_in(model, run..run + 1));
        model.runs.of(call).for_each(|run| model.suspensions.requeue(run));
    }

    /// Uses up the turns that no call has, up to the next that one does.
    pub(super) fn skip_idle(&mut self, model: &Model) {
        let is_idle = |&node: &Node| !model.members.id(node).is_call() || self.out_of_order.contains(node);
        self.next += (self.next as Node..model.nodes() as Node).take_while(is_idle).count();
    }

    /// Sets aside the calls from the node `first` on.
    pub(crate) fn set_aside(&mut self, model: &Model, first: usize) {
        for call in (first as Node..model.nodes() as Node).filter(|&node| model.members.id(node).is_call()) {
            self.aside.insert(call);
            self.out_of_order.insert(call);
        }
    }

    /// Queues the calls that were set aside and that these runs demand.
    #[inline]
    pub(crate) fn take_in(&mut self, model: &Model, runs: Range<u32>) {
        if self.aside.next(0).is_some() {
            model.for_each_demand(runs, |call| {
                if self.aside.contains(call) {
                    self.aside.remove(call);
                    self.queue.push_back((model.nodes(), call));
                }
            });
        }
    }

    /// Gives another turn to a call that was too deep at its first.
    pub(super) fn enqueue(&mut self, model: &Model, call: Node) {
        self.out_of_order.insert(call);
        self.queue.push_back((model.nodes(), call));
    }
}
