//! What is done for whichever block has a predicate, or for each block.

use std::marker::PhantomData;

use super::{Import, Module, ReplayVisit, SearchVisit, VerifyVisit, inner};
use crate::engine::{Block, Id, Renumbering, Store};
use crate::rules::{GroupInfo, Place, PredicateInfo, Text, Uses, value_of};

/// The importing fields of `S`, as a list of types from the last to the first.
///
/// Each field sees to its block and passes the rest on. The end of the list, `()`, sees to the predicates of `S` itself.
#[expect(private_interfaces, reason = "generated code names the trait, and only the runtime calls these")]
pub trait Imports<S: Module> {
    const EXIST: bool;
    const SIZE: Place;
    const USES: Uses;

    /// Adds the predicates and the groups, with their indices in the solver.
    fn lay_out(predicates: &mut Vec<PredicateInfo>, groups: &mut Vec<GroupInfo>);
    fn retain(block: &Block<'_, S>, renumbering: &Renumbering);

    fn goal(block: &Block<'_, S>, store: &Store<'_>, id: Id) -> S::Goal;
    fn intern(block: &Block<'_, S>, store: &Store<'_>, goal: S::Goal) -> Id;
    fn notation(system: &S, goal: &S::Goal) -> Option<String>;

    /// The value of a text in the rules of the predicate with this index, counted from the start of `S`.
    fn fault(predicate: usize, text: Text) -> S::Fault;
    fn segment(predicate: usize, text: Text) -> S::Segment;

    fn searchable(block: &Block<'_, S>, visit: SearchVisit<'_>);
    fn replayable(block: &Block<'_, S>, visit: ReplayVisit<'_>);
    fn verifiable(block: &Block<'_, S>, visit: VerifyVisit<'_>);
}

#[expect(private_interfaces, reason = "as for the trait")]
impl<S: Module> Imports<S> for () {
    const EXIST: bool = false;
    const SIZE: Place = Place::FIRST;
    const USES: Uses = Uses::NONE;

    fn lay_out(predicates: &mut Vec<PredicateInfo>, groups: &mut Vec<GroupInfo>) {
        append(S::PREDICATES, S::GROUPS, predicates, groups);
    }

    fn retain(block: &Block<'_, S>, renumbering: &Renumbering) {
        block.retain(renumbering);
    }

    fn goal(block: &Block<'_, S>, store: &Store<'_>, id: Id) -> S::Goal {
        block.goal(store, id)
    }

    fn intern(block: &Block<'_, S>, store: &Store<'_>, goal: S::Goal) -> Id {
        block.intern_goal(store, goal)
    }

    fn notation(system: &S, goal: &S::Goal) -> Option<String> {
        system.notation(goal)
    }

    fn fault(_: usize, text: Text) -> S::Fault {
        value_of(text)
    }

    fn segment(_: usize, text: Text) -> S::Segment {
        value_of(text)
    }

    fn searchable(block: &Block<'_, S>, visit: SearchVisit<'_>) {
        visit.1(block);
    }

    fn replayable(block: &Block<'_, S>, visit: ReplayVisit<'_>) {
        visit.1(block);
    }

    fn verifiable(block: &Block<'_, S>, visit: VerifyVisit<'_>) {
        visit.1(block);
    }
}

fn append(
    own: &[PredicateInfo],
    own_groups: &[GroupInfo],
    predicates: &mut Vec<PredicateInfo>,
    groups: &mut Vec<GroupInfo>,
) {
    let (first, first_group) = (predicates.len(), groups.len());
    predicates.extend(own.iter().map(|&own| PredicateInfo {
        index: first + own.index,
        group: first_group + own.group,
        ..own
    }));
    groups.extend(own_groups.iter().map(|&own| GroupInfo { first, ..own }));
}

/// The `N`th importing field, and the list of those before it.
pub struct Field<const N: usize, Earlier>(PhantomData<Earlier>);

type Below<S, const N: usize> = <<S as Import<N>>::Inner as Module>::Imports;

#[expect(private_interfaces, reason = "as for the trait")]
impl<S: Import<N>, const N: usize, Earlier: Imports<S>> Imports<S> for Field<N, Earlier> {
    const EXIST: bool = true;
    const SIZE: Place = Earlier::SIZE.plus(S::Inner::SIZE);
    const USES: Uses = Earlier::USES.with(S::Inner::USES);

    fn lay_out(predicates: &mut Vec<PredicateInfo>, groups: &mut Vec<GroupInfo>) {
        Earlier::lay_out(predicates, groups);
        Below::<S, N>::lay_out(predicates, groups);
    }

    fn retain(block: &Block<'_, S>, renumbering: &Renumbering) {
        Earlier::retain(block, renumbering);
        Below::<S, N>::retain(&inner(block), renumbering);
    }

    fn goal(block: &Block<'_, S>, store: &Store<'_>, id: Id) -> S::Goal {
        match inner_with(block, id.predicate()) {
            Some(inner) => S::wrap(Below::<S, N>::goal(&inner, store, id)),
            None => Earlier::goal(block, store, id),
        }
    }

    fn intern(block: &Block<'_, S>, store: &Store<'_>, goal: S::Goal) -> Id {
        match S::peek(&goal) {
            Some(goal) => Below::<S, N>::intern(&inner(block), store, goal.clone()),
            None => Earlier::intern(block, store, goal),
        }
    }

    fn notation(system: &S, goal: &S::Goal) -> Option<String> {
        match S::peek(goal) {
            Some(goal) => Below::<S, N>::notation(system.system(), goal),
            None => Earlier::notation(system, goal),
        }
    }

    fn fault(predicate: usize, text: Text) -> S::Fault {
        match predicate.checked_sub(S::PLACE.predicate) {
            Some(within) => S::fault(Below::<S, N>::fault(within, text)),
            None => Earlier::fault(predicate, text),
        }
    }

    fn segment(predicate: usize, text: Text) -> S::Segment {
        match predicate.checked_sub(S::PLACE.predicate) {
            Some(within) => S::segment(Below::<S, N>::segment(within, text)),
            None => Earlier::segment(predicate, text),
        }
    }

    fn searchable(block: &Block<'_, S>, visit: SearchVisit<'_>) {
        match inner_with(block, visit.0) {
            Some(inner) => S::Inner::searchable(&inner, visit),
            None => Earlier::searchable(block, visit),
        }
    }

    fn replayable(block: &Block<'_, S>, visit: ReplayVisit<'_>) {
        match inner_with(block, visit.0) {
            Some(inner) => S::Inner::replayable(&inner, visit),
            None => Earlier::replayable(block, visit),
        }
    }

    fn verifiable(block: &Block<'_, S>, visit: VerifyVisit<'_>) {
        match inner_with(block, visit.0) {
            Some(inner) => S::Inner::verifiable(&inner, visit),
            None => Earlier::verifiable(block, visit),
        }
    }
}

/// The block of the `N`th field, if `predicate` is in it or below it. No later field has that predicate.
fn inner_with<'a, S: Import<N>, const N: usize>(block: &Block<'a, S>, predicate: usize) -> Option<Block<'a, S::Inner>> {
    Some(inner(block)).filter(|inner| predicate >= inner.first)
}
