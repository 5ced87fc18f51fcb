//! A graph of facts in one block, and a group of every kind that rests on it, in that block and in a second.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use corules::prelude::*;

pub type Node = u8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pred {
    Edge,
    Marked,
    Weight,
    Next,
    First,
    Heavy,
    Share,
    Reaches,
    Avoids,
    Heaviest,
    Shares,
    Path,
    Distance,
    Toll,
    Recurs,
    Waits,
    Wins,
    Label,
    Report,
}

pub type Call = (Pred, Node);

/// What a test can tell about the rules, and do to them.
#[derive(Default)]
pub struct Probe {
    /// The calls whose rules have run.
    pub runs: RefCell<BTreeSet<Call>>,
    /// After how many runs one ends in an error, and whether that is a panic.
    pub fuse: Cell<Option<(u32, bool)>>,
    /// Whether `share` has run on a node without a weight, which each of its readers guards against.
    pub is_unguarded: Cell<bool>,
}

pub struct Blown;

impl Probe {
    fn run(&self, pred: Pred, node: Node) -> Result<bool, Undecided> {
        self.runs.borrow_mut().insert((pred, node));
        match self.fuse.get() {
            Some((0, true)) => std::panic::resume_unwind(Box::new(Blown)),
            Some((0, false)) => return Err(Undecided::other("blown")),
            fuse => self.fuse.set(fuse.map(|(left, panics)| (left - 1, panics))),
        }
        Ok(true)
    }

    fn divide(&self, weight: u8) -> u8 {
        self.is_unguarded.update(|so_far| so_far || weight == 0);
        6 / weight.max(1)
    }
}

corules! {
    pub struct Graph(pub Rc<Probe>);

    fact edge(from: Node) -> Node;
    fact marked(node: Node);
    fact weight(node: Node) -> u8;

    inductive next(from: Node) -> Node;
    rule unmarked: next(n) -> m where if self.0.run(Pred::Next, n)?, edge(n) -> m, !marked(m);

    inductive first(from: Node) -> Node;
    rule least: first(n) -> m where if self.0.run(Pred::First, n)?, let all = answers next(n), let Some(&m) = all.first();

    inductive heavy(node: Node);
    rule weighs: heavy(n) where if self.0.run(Pred::Heavy, n)?, weight(n) -> 3;

    inductive share(node: Node) -> u8;
    rule divided: share(n) -> self.0.divide(w) where if self.0.run(Pred::Share, n)?, weight(n) -> w;

    inductive reaches(node: Node);
    rule step: reaches(n) where if self.0.run(Pred::Reaches, n)?, next(n) -> m, reaches(m);
    rule here: reaches(n) where heavy(n);
}

corules! {
    pub struct Analysis { pub graph: Graph, pub probe: Rc<Probe> }

    extern edge(from: Node) -> Node in self.graph;
    extern marked(node: Node) in self.graph;
    extern weight(node: Node) -> u8 in self.graph;
    extern next(from: Node) -> Node in self.graph;
    extern first(from: Node) -> Node in self.graph;
    extern heavy(node: Node) in self.graph;
    extern share(node: Node) -> u8 in self.graph;
    extern reaches(node: Node) in self.graph;

    coinductive avoids(node: Node);
    rule all: avoids(n) where
        if self.probe.run(Pred::Avoids, n)?, !heavy(n), let all = answers next(n), forall m in all { avoids(m) };

    /// The greatest weight along the endless path of least successors.
    flexible heaviest(node: Node) -> u8;
    rule step: heaviest(n) -> w.max(rest) where
        if self.probe.run(Pred::Heaviest, n)?, weight(n) -> w, first(n) -> m, heaviest(m) -> rest;
    corule own: heaviest(n) -> w where weight(n) -> w;

    /// Its rule asks an earlier group after it is resumed, about what it was handed.
    inductive shares(node: Node) -> Node;
    rule step: shares(n) -> m where if self.probe.run(Pred::Shares, n)?, shares(n) -> k, share(k) -> 2.., next(k) -> m,
        weight(m) -> 1..;
    rule start: shares(n) -> n where weight(n) -> 1..;
    rule onwards: shares(n) -> k where first(n) -> m, shares(m) -> k, share(k) -> 2..;

    inductive path(from: Node) -> Node;
    rule both: path(n) -> m where if self.probe.run(Pred::Path, n)?, path(n) -> k, path(k) -> m;
    rule one: path(n) -> m where edge(n) -> m;

    #[join(u8::min)]
    inductive distance(node: Node) -> u8;
    rule here: distance(n) -> 0 where if self.probe.run(Pred::Distance, n)?, heavy(n);
    rule step: distance(n) -> d.saturating_add(w) where next(n) -> m, distance(m) -> d, weight(m) -> w;

    /// What it reads depends on what it has read, so its calls have consumers.
    #[join(u8::max)]
    inductive toll(node: Node) -> u8;
    rule own: toll(n) -> w where if self.probe.run(Pred::Toll, n)?, weight(n) -> w;
    rule onwards: toll(n) -> t where first(n) -> m, toll(m) -> 2.., next(m) -> k, toll(k) -> t;

    /// Some path meets heavy nodes for ever.
    #[priority(2)]
    coinductive recurs(node: Node);
    rule on: recurs(n) where if self.probe.run(Pred::Recurs, n)?, next(n) -> m, waits(m);
    #[priority(1)]
    inductive waits(node: Node);
    rule here: waits(n) where if self.probe.run(Pred::Waits, n)?, heavy(n), recurs(n);
    rule later: waits(n) where next(n) -> m, waits(m);

    #[well_founded]
    inductive wins(node: Node);
    rule by_moving: wins(n) where if self.probe.run(Pred::Wins, n)?, next(n) -> m, !wins(m);

    inductive label(node: Node) -> u8;
    rule won: label(n) -> 9 where if self.probe.run(Pred::Label, n)?, wins(n);
    rule near: label(n) -> d where distance(n) -> d, if d < 9;

    coinductive report(node: Node);
    rule whole: report(n) where
        if self.probe.run(Pred::Report, n)?,
        label(n) -> _ at "label",
        check!(n != 3, "it is three"),
        !heaviest(n) -> 0,
        path(n) -> 0 at "path",
        reaches(n) at "reach";
}
