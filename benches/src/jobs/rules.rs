//! The rules of every job. They share one block, as a user's do, so that no job gets an engine compiled for it alone.

use corules::prelude::*;

use super::{
    distances::Roads,
    games::Moves,
    installable::{Archive, Package},
    liveness::Block,
    subtyping::{
        Arena, Id,
        Type::{Bottom, Function, Int, Top},
    },
};
use crate::{
    graph::{Graph, State},
    variables::Variables,
};

corules! {
    pub struct Rules<'a> {
        pub graph: &'a Graph,
        pub goal: State,
        pub marked: &'a [bool],
        pub moves: &'a Moves,
        pub types: &'a Arena,
        pub archive: &'a Archive,
        pub roads: &'a Roads,
        pub blocks: &'a [Block],
    }

    inductive reaches(s: State);
    rule goal: reaches(s) where if s == self.goal;
    rule step: reaches(s) where exists t in self.graph.successors(s), reaches(t);

    coinductive subtype(a: Id, b: Id);
    rule top: subtype(_, b) where let Top = self.types.get(b);
    rule bottom: subtype(a, _) where let Bottom = self.types.get(a);
    rule int: subtype(a, b) where let (Int, Int) = (self.types.get(a), self.types.get(b));
    rule function: subtype(a, b) where
        let Function(a_argument, a_result) = self.types.get(a),
        let Function(b_argument, b_result) = self.types.get(b),
        subtype(b_argument, a_argument),
        subtype(a_result, b_result);

    flexible fair(s: State);
    rule all: fair(s) where forall t in self.graph.successors(s) { fair(t) };
    corule goal: fair(s) where if s == self.goal;
    corule some: fair(s) where exists t in self.graph.successors(s), fair(t);

    #[priority(1)]
    coinductive often(s: State);
    rule again: often(s) where soon(s);

    inductive soon(s: State);
    rule now: soon(s) where if self.marked[s as usize], exists t in self.graph.successors(s), often(t);
    rule later: soon(s) where exists t in self.graph.successors(s), soon(t);

    #[well_founded]
    inductive wins(p: State);
    rule by_moving: wins(p) where exists q in self.moves.of(p), !wins(q);

    flexible max_elem(xs: Colist<u32>) -> u32;
    rule max_h: max_elem(~Cons(x, ~Nil)) -> x;
    rule max_t: max_elem(~Cons(x, xs)) -> u32::max(x, y) where max_elem(xs) -> y;
    corule co_max_h: max_elem(~Cons(x, _)) -> x;

    coinductive installable(p: Package);
    rule met: installable(p) where
        forall choices in self.archive.depends(p) { exists &q in choices, installable(q) };

    #[join(u32::min)]
    inductive distance(s: State) -> u32;
    rule goal: distance(s) -> 0 where if s == self.goal;
    rule step: distance(s) -> rest + length where exists (t, length) in self.roads[s as usize], distance(t) -> rest;

    #[join(Variables::union)]
    inductive live(b: State) -> Variables;
    rule read: live(b) -> self.blocks[b as usize].reads;
    rule kept: live(b) -> later.without(self.blocks[b as usize].writes) where
        exists next in self.blocks[b as usize].successors(), live(next) -> later;
}

impl Rules<'_> {
    /// A job fills in the fields that its own rules read.
    pub const EMPTY: Self = Self {
        graph: &Graph::EMPTY,
        goal: Graph::START,
        marked: &[],
        moves: &Moves::EMPTY,
        types: &Arena::EMPTY,
        archive: &Archive::EMPTY,
        roads: &[],
        blocks: &[],
    };
}
