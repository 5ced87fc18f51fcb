//! Decides a small query in a few arrays on the stack, with no model and no allocation.
//!
//! It takes groups without outputs, unless they are mixed or may be undefined. There is room for 64 nodes, so a set of them is one word: an
//! instance is its head and the set of its premises, and a fixed point is a few passes over those. The meanings and
//! both approximations are those of [`fixpoint`](crate::engine::fixpoint). A query that they leave open when the room
//! is used up starts again as a search.
//!
//! Calls run in the strict order, one after the other. Running a premise from inside its rule would spare the arrays,
//! but a rule may hold a lock that the premise needs. So no error here is early, and none has to be held.

mod sink;

use std::cell::Cell;

use super::retry::Abort;
use super::{Engine, Need, Predicates};
use crate::engine::{Activity, Graph, Id, Status};
use crate::rules::{Flow, GroupInfo, Halt, Kind, Limit, Outcome, Undecided, Uses};

/// A set of nodes, with the same constants as in a [`Graph`].
pub(crate) type Set = u64;

const NODES: usize = Set::BITS as usize;
const EDGES: usize = 96;
const TRUE: Set = 1 << Graph::TRUE;
/// Also the one premise that tells a corule from a rule.
const BOUNDED: Set = 1 << Graph::BOUNDED;
const ROOT: Set = 1 << Graph::CONSTANTS;
/// Nearer to a limit than this, a query is left to a search, which keeps to it exactly.
const HEADROOM: u64 = 1 << 10;

/// Its arrays come first, so that one call clears them all.
#[repr(C)]
pub(crate) struct Small<'e> {
    /// The call of each node. It is not used for a hidden one.
    calls: [Cell<Id>; NODES],
    heads: [Cell<u8>; EDGES],
    premises: [Cell<Set>; EDGES],
    pub(crate) engine: &'e Engine<'e>,
    group: &'e GroupInfo,
    nodes: Cell<usize>,
    /// From the tuning, and read for each premise.
    max_nodes: usize,
    edges: Cell<usize>,
    /// The nodes that some edge needs, those that have all their edges, and those that are no calls.
    demanded: Cell<Set>,
    expanded: Cell<Set>,
    hidden: Cell<Set>,
    /// The call whose rules are running, and the calls that are to run before the next level.
    running: Cell<u8>,
    level: Cell<Set>,
    /// Whether an edge of this level needs no call that is open.
    may_derive: Cell<bool>,
    /// The nodes that have an edge.
    concluded: Cell<Set>,
    is_full: Cell<bool>,
}

pub(super) const fn takes(group: &GroupInfo) -> bool {
    !(group.has_outputs || matches!(group.kind, Kind::Mixed) || group.rests_on.has(Uses::NEGATION))
}

/// Gives whether it has met the need.
#[inline]
pub(super) fn decide(engine: &Engine<'_>, block: &dyn Predicates, root: Id, need: Need) -> Outcome<bool> {
    let (group, meter) = (engine.table.group(root), &engine.meter);
    if !takes(group) || meter.headroom() < HEADROOM || meter.max_depth().is_some() {
        return Ok(false);
    }
    let small = Small {
        engine,
        group,
        calls: [const { Cell::new(Id::FIRST) }; NODES],
        nodes: Cell::new(Graph::CONSTANTS + 1),
        max_nodes: NODES.min(meter.tuning().small_nodes),
        heads: [const { Cell::new(0) }; EDGES],
        premises: [const { Cell::new(0) }; EDGES],
        edges: Cell::new(0),
        demanded: Cell::new(ROOT),
        expanded: Cell::new(ROOT - 1),
        hidden: Cell::new(ROOT - 1),
        running: Cell::new(Graph::CONSTANTS as u8),
        level: Cell::new(ROOT),
        may_derive: Cell::new(false),
        concluded: Cell::new(TRUE | BOUNDED),
        is_full: Cell::new(false),
    };
    small.calls[Graph::CONSTANTS].set(root);
    let explored = Abort::catch(|| small.explore(block));
    let is_met = need.is_met(small.settle());
    match explored {
        Ok(()) => engine.history.count(Activity::Small, 1),
        Err(_) if is_met || small.is_full.get() => engine.failed.set(None),
        Err(abort) => return Err(engine.raise(abort.blamed(engine, small.running_call()), root, need)),
    }
    meter.count_judgments(if is_met { small.nodes.get() - Graph::CONSTANTS } else { 0 });
    Ok(is_met)
}

impl Small<'_> {
    /// The calls that are demanded and have not run.
    fn open(&self) -> Set {
        self.demanded.get() & !self.expanded.get()
    }

    fn running_call(&self) -> Id {
        self.calls[usize::from(self.running.get()) % NODES].get()
    }

    #[inline]
    fn explore(&self, block: &dyn Predicates) -> Outcome {
        self.engine.meter.check_size()?;
        loop {
            while let Some(call) = self.calls.get(self.level.get().trailing_zeros() as usize) {
                block.expand_small(self, call.get().predicate())?;
            }
            self.level.set(self.open());
            if self.level.get() == 0 || self.can_stop() {
                return Ok(());
            }
        }
    }

    /// Whether the root has a finite proof or a finite refutation, whichever a fixed point of its group is sure to find.
    fn can_stop(&self) -> bool {
        match self.group.kind {
            Kind::Inductive => self.may_derive.take() && self.least(0, |_| {}) & ROOT != 0,
            Kind::Coinductive => {
                let dead_ends = self.demanded.get() & self.expanded.get() & !self.concluded.get();
                dead_ends != 0 && self.greatest(self.open(), Set::MAX) & ROOT == 0
            }
            Kind::Flexible | Kind::Mixed | Kind::Joined => false,
        }
    }

    /// Lets `rules` run for the next calls of the level, as long as they are of `predicate`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn expand(&self, predicate: usize, rules: impl Fn(Id) -> Flow) -> Outcome {
        while self.level.get() != 0 {
            let node = self.level.get().trailing_zeros() as u8;
            self.running.set(node);
            if self.running_call().predicate() != predicate {
                break;
            }
            self.engine.meter.spend(1)?;
            let demanded = self.demanded.get();
            match rules(self.running_call()) {
                Ok(()) => {}
                // A fact spares what the rules before it have demanded.
                Err(Halt::Enough) => self.demanded.set(demanded),
                Err(Halt::Undecided(undecided)) => return Err(undecided),
            }
            self.expanded.update(|expanded| expanded | 1 << node);
            self.level.update(|level| level & (level - 1));
        }
        Ok(())
    }

    /// The error only leaves the rules, and is never seen.
    #[cold]
    fn overflow(&self) -> Undecided {
        self.is_full.set(true);
        Undecided::at(Limit::Capacity)
    }

    fn edges(&self) -> impl DoubleEndedIterator<Item = (Set, Set)> {
        let edges = self.heads.iter().zip(&self.premises).take(self.edges.get());
        edges.map(|(head, premises)| (1 << (head.get() % NODES as u8), premises.get()))
    }

    /// What rules and corules derive from `axioms`. Each node comes to `derive` after the premises that derived it.
    fn least(&self, axioms: Set, mut derive: impl FnMut(usize)) -> Set {
        let (mut derived, mut before) = (TRUE | BOUNDED | axioms, 0);
        while derived != std::mem::replace(&mut before, derived) {
            for (head, premises) in self.edges().rev() {
                if premises & !derived == 0 && head & derived == 0 {
                    derived |= head;
                    derive(head.trailing_zeros() as usize);
                }
            }
        }
        derived
    }

    /// The greatest part of `bound` that the rules and `axioms` support.
    fn greatest(&self, axioms: Set, bound: Set) -> Set {
        let mut alive = bound & (TRUE | !(ROOT - 1));
        loop {
            let support = |so_far, (head, premises): (Set, Set)| so_far | if premises & !alive == 0 { head } else { 0 };
            let supported = self.edges().fold(TRUE | axioms, support) & alive;
            // A node that nothing demands is no premise.
            if (alive & !supported) & self.demanded.get() == 0 {
                return supported;
            }
            alive = supported;
        }
    }

    /// The nodes that hold, and those in the bound, if the `axioms` do.
    fn solve(&self, axioms: Set, derive: impl FnMut(usize)) -> [Set; 2] {
        let bound = if self.group.has_bound() { self.least(axioms, derive) } else { Set::MAX };
        let holds = if self.group.kind.has_steps() { self.greatest(axioms, bound) } else { bound };
        [holds, if self.group.has_bound() { bound } else { holds }]
    }

    /// Writes the verdicts to the table, and gives that of the root.
    #[inline]
    fn settle(&self) -> Status {
        let (table, open, calls) = (self.engine.table, self.open(), &self.calls);
        let rank =
            |node: usize| (self.hidden.get() >> node & 1 == 0).then(|| table.give_rank(calls[node % NODES].get()));
        let under = self.solve(0, |node| _ = rank(node));
        let over = if open == 0 { under } else { self.solve(open, |_| {}) };
        let status = |node: u32| {
            Status::of_approximations(under.map(|set| set >> node & 1 == 1), over.map(|set| set >> node & 1 == 1))
        };
        // A call that was stopped halfway may have a verdict too.
        let mut rest = self.expanded.get() & !self.hidden.get() | 1 << self.running.get();
        while rest != 0 {
            let first = rest.trailing_zeros();
            let like_first = |set: Set| if set >> first & 1 == 1 { set } else { !set };
            let mut alike =
                rest & like_first(under[0]) & like_first(under[1]) & like_first(over[0]) & like_first(over[1]);
            rest &= !alike;
            let status = status(first);
            table.learn_calls(std::iter::from_fn(|| {
                let node = (alike != 0).then(|| alike.trailing_zeros())?;
                alike &= alike - 1;
                Some((calls[node as usize].get(), status))
            }));
        }
        status(Graph::CONSTANTS as u32)
    }
}
