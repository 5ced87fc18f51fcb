//! Decides a small query depth first, in arrays on the stack, with no model and no fixed point.
//!
//! It takes inductive and coinductive groups without outputs. It runs all the rules of a call before it looks into any
//! premise, as a search does, since a rule may hold a lock. Then it tries their instances from left to right.
//!
//! # Why it is right
//!
//! A call that is met again while it is being tried is *assumed* to have the value that a cycle has: true if the group
//! is coinductive, and false if it is inductive. Such an assumption can only err towards that value. So a verdict of
//! the other value is final at once, and one of the assumed value is *tentative*. If a call ends with the other value
//! after it was assumed, all tentative verdicts since it was entered are taken back, to be tried again if need be.
//! When the root ends, every assumption that a verdict still rests on has thus come true. The tentative verdicts then
//! form a consistent set, or an unfounded one, and are final too.
//!
//! Each retraction follows a final verdict, so the work is bounded by the size of the arrays. A query that outgrows them
//! hands its runs to a search, and none is repeated but the last.

use std::cell::Cell;

use super::model::Turn;
use super::retry::{Abort, Setback};
use super::sink::{Target, Writer};
use super::{Engine, Need};
use crate::engine::budget::Activity;
use crate::engine::graph::{Graph, Instance, Node, Word};
use crate::engine::table::{Id, Status};
use crate::rules::{Kind, Limit, Undecided};

/// The nodes that there is room for, with the constants.
const ROOM: usize = 64;
const ROOT: Node = Graph::CONSTANTS as Node;
/// What its keys may take, so that it does not run after one that doubles.
const KEY_BYTES: u64 = 1 << 16;
/// Nearer to a limit than this, a query is left to a search, which keeps to it exactly.
const HEADROOM: u64 = 1 << 10;

pub(super) enum Ending {
    Decided,
    Outgrown(Beginning),
    Unsuited,
}

/// The runs that were finished, as a model would have them.
pub(super) struct Beginning {
    /// From the root's node on.
    pub(super) members: Vec<Id>,
    pub(super) words: Vec<Cell<Word>>,
    /// Each call, with the length of the log after its run, in order.
    pub(super) runs: Vec<(Node, u32)>,
}

pub(super) fn attempt(engine: &Engine<'_>, root: Id) -> Result<Ending, Setback> {
    let (group, meter) = (engine.table.group(root), &engine.meter);
    let assumption = match group.kind {
        Kind::Inductive => false,
        Kind::Coinductive => true,
        Kind::Flexible | Kind::Mixed | Kind::Joined => return Ok(Ending::Unsuited),
    };
    if meter.headroom() < HEADROOM || meter.max_depth().is_some() || meter.tuning().small_nodes <= ROOT as usize + 1 {
        return Ok(Ending::Unsuited);
    }
    let nodes = &Nodes::new(engine);
    let writer = &Writer::new(engine, nodes, *group, 0);
    let mut walk = Walk { writer, nodes, assumption, visits: [Visit::default(); ROOM], decided: [0; ROOM], len: 0 };
    match Abort::catch(|| meter.check_size().and_then(|()| walk.decide(nodes.node(root)?))) {
        Ok(holds) => {
            if !holds {
                walk.decide_the_rest();
            }
            Ok(walk.settle())
        }
        Err(Abort::Error(_)) if nodes.is_outgrown.get() => Ok(walk.hand_over()),
        Err(abort) => {
            let call = nodes.ids[writer.running() as usize].get();
            Err(Setback {
                abort,
                call: if call == Id::NONE { root } else { call },
                is_first_run: true,
                may_be_early: true,
            })
        }
    }
}

/// The judgments that have been met, and the hidden nodes.
struct Nodes<'e> {
    engine: &'e Engine<'e>,
    ids: [Cell<Id>; ROOM],
    len: Cell<usize>,
    /// An index of `ids` by open addressing. Zero is empty.
    slots: [Cell<u8>; 2 * ROOM],
    /// The meter's count of the bytes of keys at which it stops.
    last_key_byte: u64,
    is_outgrown: Cell<bool>,
}

impl<'e> Nodes<'e> {
    #[inline]
    fn new(engine: &'e Engine<'e>) -> Self {
        let (ids, slots) = ([const { Cell::new(Id::NONE) }; ROOM], [const { Cell::new(0) }; 2 * ROOM]);
        let last_key_byte = engine.meter.key_bytes() + KEY_BYTES;
 Nodes { engine, ids, len: Cell::new(Graph::CONSTANTS), slots, last_key_byte, is_outgrown: Cell::new(false) }
    }

    /// Even the one that fills the array is kept, so that a search numbers all calls in the order of their ids.
    #[inline]
    fn add(&self, id: Id) -> Result<Node, Undecided> {
        let node = self.len.get();
        self.ids[node % ROOM].set(id);
        self.len.set(node + 1);
        let meter = &self.engine.meter;
 let has_room = node + 1 < ROOM.min(meter.tuning().small_nodes) && meter.key_bytes() < self.last_key_byte;
 if has_room { Ok(node as Node) } else { Err(self.outgrow()) }
    }

    /// The error only leaves the rules, and is never seen.
    #[cold]
    fn outgrow(&self) -> Undecided {
        self.is_outgrown.set(true);
        Undecided::at(Limit::Capacity)
    }
}

impl Target for Nodes<'_> {
    fn node(&self, id: Id) -> Result<Node, Undecided> {
        // New calls have consecutive indices, which take consecutive slots.
        let mut place = id.index() as usize + 37 * id.predicate();
        loop {
            let slot = &self.slots[place % self.slots.len()];
            match slot.get() {
                0 => return self.add(id).inspect(|&node| slot.set(node as u8)),
                node if self.ids[usize::from(node) % ROOM].get() == id => return Ok(node.into()),
                _ => place += 1,
            }
        }
    }

    fn hidden_node(&self) -> Result<Node, Undecided> {
        self.add(Id::NONE)
    }

    fn append(&self, _: &[Cell<Word>]) -> Result<usize, Undecided> {
        Err(self.outgrow())
    }

    fn may_cut(&self) -> bool { true }

 fn cut(&self, _: Node, _: Instance, _: usize) -> Result<(), Undecided> {
        Err(self.outgrow())
    }

    /// Only the root is sure to be in its turn. Another call must not use up the query on an endless premise.
    fn ask(&self, running: Node, id: Id, need: Need) -> Result<Status, Undecided> {
        let (engine, began) = (self.engine, self.engine.meter.steps());
        if running == ROOT {
            return engine.ask(id, need);
        }
        engine.meter.within(engine.meter.tuning().small_lemma_steps, || engine.ask(id, need)).map_err(|undecided| {
            let Some(Limit::Steps(_)) = undecided.limit() else { return undecided };
            engine.failed.take();
            engine.meter.refund(engine.meter.steps() - began, 0);
            self.outgrow()
        })
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Untried,
    Entered,
    /// Entered, and met again since.
    Assumed,
    Holds,
    Fails,
}

#[derive(Clone, Copy, Default)]
#[repr(align(4))]
struct Visit {
    state: State,
    /// The words of the run that has its edges. It is empty until that has been finished.
    start: u8,
    end: u8,
}

struct Walk<'w> {
    writer: &'w Writer<'w>,
    nodes: &'w Nodes<'w>,
    assumption: bool,
    visits: [Visit; ROOM],
    /// The nodes that have a verdict, each after those that it rests on, except round a cycle.
    decided: [u8; ROOM],
    len: usize,
}

impl Walk<'_> {
    #[inline]
    fn decide(&mut self, node: Node) -> Result<bool, Undecided> {
        if node < ROOT {
            return Ok(node == Graph::TRUE);
        }
        match &mut self.visits[node as usize % ROOM].state {
            State::Untried => self.enter(node),
            state @ (State::Entered | State::Assumed) => {
                *state = State::Assumed;
                Ok(self.assumption)
            }
            state => Ok(*state == State::Holds),
        }
    }

    /// Recurses once for each node at most.
    fn enter(&mut self, node: Node) -> Result<bool, Undecided> {
        let (place, first_below) = (node as usize % ROOM, self.len);
        if self.visits[place].end == 0 {
            self.expand(node)?;
        }
        self.visits[place].state = State::Entered;
        let Visit { start, end, .. } = self.visits[place];
        let holds = self.try_edges(node, &self.writer.words()[start.into()..end.into()])?;
        if self.visits[place].state == State::Assumed && holds != self.assumption {
            self.retract(first_below);
        }
        self.visits[place].state = if holds { State::Holds } else { State::Fails };
        self.decided[self.len % ROOM] = node as u8;
        self.len += 1;
        Ok(holds)
    }

    #[inline]
    fn expand(&mut self, call: Node) -> Result<(), Undecided> {
        let (start, first_new) = (self.writer.words().len(), self.nodes.len.get());
        let mut turn = [Turn::new(call, self.nodes.ids[call as usize % ROOM].get())];
        self.nodes.engine.rules.expand(self.writer, &mut turn)?;
        const { assert!(Writer::WORDS <= 1 << u8::BITS) };
        let visit = Visit { state: State::Untried, start: start as u8, end: turn[0].log_len as u8 };
        self.visits[call as usize % ROOM] = visit;
        for node in first_new..self.nodes.len.get() {
            if self.nodes.ids[node % ROOM].get() == Id::NONE {
                self.visits[node % ROOM] = visit;
            }
        }
        Ok(())
    }

    /// Whether all the premises hold of some edge of `head` in `run`.
    #[inline]
    fn try_edges(&mut self, head: Node, mut run: &[Cell<Word>]) -> Result<bool, Undecided> {
        // A fact ends its run, and spares the edges before it.
        if let [.., last, header] = run
            && (last.get(), header.get()) == (Word::FACT, Word::header(head))
        {
            return Ok(true);
        }
        while let Some(header) = run.iter().position(|word| word.get().is_header()) {
            let mut holds = true;
            for word in if run[header].get().node() == head { &run[..header] } else { &[] } {
                holds = holds && self.decide(word.get().node())?;
                if word.get().ends_edge() && std::mem::replace(&mut holds, true) {
                    return Ok(true);
                }
            }
            run = &run[header + 1..];
        }
        Ok(false)
    }

    /// Takes back the tentative verdicts from `decided[first]` on.
    #[cold]
    fn retract(&mut self, first: usize) {
        for place in first..std::mem::replace(&mut self.len, first) {
            let node = self.decided[place];
            let state = &mut self.visits[usize::from(node)].state;
            if (*state == State::Holds) == self.assumption {
                *state = State::Untried;
            } else {
                (self.decided[self.len], self.len) = (node, self.len + 1);
            }
        }
    }

        /// Tries the premises that a failure has spared, as far as there is room. Explanations choose among all that fail.
    fn decide_the_rest(&mut self) {
        let (mut node, mut settled) = (ROOT, self.len);
        let tried = Abort::catch(|| {
            while (node as usize) < self.nodes.len.get() {
                self.decide(node)?;
                (node, settled) = (node + 1, self.len);
            }
            Ok(())
        });
        if tried.is_err() {
            self.len = settled;
            self.nodes.engine.failed.take();
        }
    }

    fn settle(&self) -> Ending {
        let engine = self.nodes.engine;
        for &node in &self.decided[..self.len] {
            let (id, state) =
                (self.nodes.ids[usize::from(node) % ROOM].get(), self.visits[usize::from(node) % ROOM].state);
            if id != Id::NONE {
                engine.table.learn(id, if state == State::Holds { Status::PROVED } else { Status::EXCLUDED });
                if state == State::Holds && !self.assumption {
                    engine.table.give_rank(id);
                }
            }
        }
        engine.meter.count_judgments(self.nodes.len.get() - Graph::CONSTANTS);
        engine.history.count(Activity::Small, 1);
        Ending::Decided
    }

    #[cold]
    fn hand_over(&self) -> Ending {
        let members = Vec::from_iter(self.nodes.ids[Graph::CONSTANTS..self.nodes.len.get()].iter().map(Cell::get));
        let (mut runs, mut start) = (Vec::new(), 0);
        let is_call = |node: &Node| self.nodes.ids[*node as usize].get().is_call();
        let starts_at =
            |node: &Node, start| matches!(self.visits[*node as usize], visit if visit.start == start && visit.end > 0);
        while let Some(call) = (ROOT..ROOM as Node).find(|node| starts_at(node, start) && is_call(node)) {
            start = self.visits[call as usize].end;
            runs.push((call, start.into()));
        }
        Ending::Outgrown(Beginning { members, words: self.writer.words()[..start.into()].to_vec(), runs })
    }
}
