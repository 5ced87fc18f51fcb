//! What a solver remembers from query to query: judgments as dense ids, and what is settled about each.
//!
//! # Invariants
//!
//! - **Only what is true is written here.** Assumptions and partial results stay in a search. So a limit or a panic, at
//!   any point, leaves nothing wrong behind.
//! - **Knowledge only grows**, until a fact changes and [`dependencies`] withdraws what may rest on it. No judgment both
//!   holds and fails, or is both in and outside the bound.
//! - **A rank is a way to a proof.** A judgment in the bound has an instance whose premises have lower ranks.
//! - **An [`Id`] is good until its query ends.** Then [`collect`] drops the judgments about which nothing is known, and
//!   moves the others. All that keeps ids from one query to the next is given a [`Renumbering`].
//!
//! It is shared by `&`, since a rule that is running may start the search of an earlier group. No borrow outlasts a call.

mod answers;
mod calls;
mod collect;
mod dependencies;
mod id;
mod learning;
mod lists;
mod notes;
mod numbering;
mod origins;
mod ranks;
mod reasons;
mod status;
mod withdrawal;

use std::cell::{Cell, Ref, RefCell, RefMut};

use answers::AnswerIndex;
pub(super) use calls::{CallIndex, Probe};
pub(crate) use collect::{Renumbering, Selection};
use dependencies::Dependencies;
pub(crate) use dependencies::{Read, Seen};
pub(crate) use id::Id;
pub(super) use lists::Lists;
use notes::Notes;
pub(crate) use numbering::Numbering;
pub(crate) use origins::Origin;
use origins::Origins;
pub(crate) use reasons::Reason;
pub(crate) use status::Status;

use super::OnDemand;
use crate::rules::{GroupInfo, Kind, Limit, Outcome, PredicateInfo, Undecided, Uses};

/// Which of a call's answers to list. Both come in order of discovery.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answers {
    /// Those in the bound, and those of which that is undefined.
    Bounded,
    /// Those that hold.
    Holding,
}

impl Answers {
    fn lists(self, status: Status) -> bool {
        match self {
            Answers::Bounded => {
                status.has(Status::BOUNDED | Status::CANDIDATE)
                    || (status.has(Status::COMPLETE) && !status.has(Status::UNBOUNDED))
            }
            Answers::Holding => status.has(Status::HOLDS),
        }
    }
}

/// What is known about the calls or the answers of one predicate, by index. Each vector ends where the rest is zero.
#[derive(Default)]
struct Column {
    /// Those of the first judgments are apart, which spares a small solver an allocation.
    first_statuses: [[Status; 32]; 2],
    statuses: Vec<Status>,
    ranks: Vec<u32>,
    ceilings: Vec<u32>,
    /// One more than a judgment's number in the [`Numbering`] that has it.
    marks: Vec<u32>,
    /// How many judgments it had after the last collection. Those stay where they are.
    kept: usize,
}

impl Column {
    #[cfg_attr(not(debug_assertions), inline)]
    fn status(&self, index: u32) -> Status {
        let first = self.first_statuses.as_flattened().get(index as usize);
        first.or_else(|| self.statuses.get(index as usize)).copied().unwrap_or(Status::UNKNOWN)
    }

    fn status_mut(&mut self, index: u32) -> &mut Status {
        let first = self.first_statuses.as_flattened_mut().get_mut(index as usize);
        first.unwrap_or_else(|| entry(&mut self.statuses, index))
    }
}

/// The entry at `index` of one of the vectors of a [`Column`], which grows to have it.
fn entry<T: Copy + Default>(items: &mut Vec<T>, index: u32) -> &mut T {
    #[cold]
    fn grow<T: Copy + Default>(items: &mut Vec<T>, index: usize) {
        items.resize(index + 64, T::default());
    }
    if items.len() <= index as usize {
        grow(items, index as usize);
    }
    &mut items[index as usize]
}

/// The part of the table for one predicate.
#[derive(Default)]
pub(super) struct Relation {
    pub(super) index: CallIndex,
    calls: Column,
    outputs: Option<Box<Outputs>>,
}

#[derive(Default)]
struct Outputs {
    index: AnswerIndex,
    answers: Column,
    /// By [`Answers`], and then [`KNOWN`](withdrawal::KNOWN): for each call, a list of its answers.
    lists: [Lists; 3],
}

impl Relation {
    #[inline(never)]
    fn many(count: usize) -> Box<[RefCell<Relation>]> {
        (0..count).map(|_| RefCell::default()).collect()
    }

    #[inline]
    pub(super) fn answer_index(&mut self) -> &mut AnswerIndex {
        &mut self.outputs.get_or_insert_default().index
    }

    fn outputs(&self) -> &Outputs {
        self.outputs.as_ref().expect("it has an answer")
    }

    fn column(&self, id: Id) -> &Column {
        if id.is_call() { &self.calls } else { &self.outputs().answers }
    }

    fn column_mut(&mut self, id: Id) -> &mut Column {
        if id.is_call() { &mut self.calls } else { &mut self.outputs.as_mut().expect("it has an answer").answers }
    }
}

pub(crate) struct Table {
    /// Those of all the solver's blocks.
    pub(crate) predicates: &'static [PredicateInfo],
    pub(crate) groups: &'static [GroupInfo],
    relations: Box<[RefCell<Relation>]>,
    pub(super) hasher: foldhash::fast::RandomState,
    last_rank: Cell<u32>,
    /// How many judgments are newer than the last collection and have no status, and whether any new one owns memory.
    unknown: Cell<usize>,
    owns_memory: Cell<bool>,
    /// What only some solvers keep.
    extras: RefCell<OnDemand<Extras>>,
}

#[derive(Default)]
struct Extras {
    origins: Origins,
    reasons: reasons::Reasons,
    dependencies: Dependencies,
}

impl Table {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(predicates: &'static [PredicateInfo], groups: &'static [GroupInfo]) -> Self {
        let (hasher, last_rank, unknown, owns_memory, extras) = Default::default();
        Table {
            relations: Relation::many(predicates.len()),
            predicates,
            groups,
            hasher,
            last_rank,
            unknown,
            owns_memory,
            extras,
        }
    }

    pub(crate) fn predicate(&self, id: Id) -> &PredicateInfo {
        &self.predicates[id.predicate()]
    }

    pub(crate) fn group(&self, id: Id) -> &GroupInfo {
        &self.groups[self.predicate(id).group]
    }

    pub(crate) fn share_group(&self, first: Id, second: Id) -> bool {
        self.predicate(first).group == self.predicate(second).group
    }

    pub(crate) fn is_joined(&self, id: Id) -> bool {
        self.group(id).kind == Kind::Joined && self.predicate(id).has_output
    }

    pub(crate) fn rests_on(&self, id: Id, feature: Uses) -> bool {
        self.group(id).rests_on.has(feature)
    }

    /// Whether `id` is a judgment, and not a call that stands for "with some output".
    pub(crate) fn is_whole(&self, id: Id) -> bool {
        !id.is_call() || !self.predicate(id).has_output
    }

    #[inline]
    fn extras(&self) -> Option<Ref<'_, Extras>> {
        Ref::filter_map(self.extras.borrow(), OnDemand::get).ok()
    }

    #[inline]
    fn extras_mut(&self) -> RefMut<'_, Extras> {
        RefMut::map(self.extras.borrow_mut(), OnDemand::get_or_default)
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn relation(&self, id: Id) -> Ref<'_, Relation> {
        self.relations[id.predicate()].borrow()
    }

    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn relation_mut(&self, predicate: usize) -> RefMut<'_, Relation> {
        self.relations[predicate].borrow_mut()
    }

    /// Notes that a judgment has been given an id.
    pub(super) fn count_new(&self, owns_memory: bool) {
        self.unknown.update(|unknown| unknown + 1);
        self.owns_memory.update(|so_far| so_far | owns_memory);
    }

    /// The most calls that a predicate of `group` has.
    pub(crate) fn most_calls(&self, group: &GroupInfo) -> usize {
        group.predicates().map(|predicate| self.relations[predicate].borrow().index.len()).max().unwrap_or(0)
    }

    /// Whether so many ranks or moments have been used up that it had better start afresh.
    pub(crate) fn is_worn(&self) -> bool {
        self.last_rank.get().max(self.pass_moments(0)) > 1 << 30
    }

    /// Fails if one more search of `group` could run out of ids or ranks.
    pub(crate) fn check_room(&self, group: &GroupInfo) -> Outcome {
        let is_full = |predicate: usize| {
            let relation = self.relations[predicate].borrow();
            relation.index.len().max(relation.outputs.as_ref().map_or(0, |outputs| outputs.index.len())) > 1 << 30
        };
        let is_full = self.last_rank.get() > 1 << 31 || group.predicates().any(is_full);
        if is_full { Err(Undecided::at(Limit::Capacity)) } else { Ok(()) }
    }

    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn call_of(&self, id: Id) -> Id {
        if id.is_call() { id } else { Id::call(id.predicate(), self.relation(id).outputs().index.call_of(id.index())) }
    }

    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn status(&self, id: Id) -> Status {
        if id.is_call() { self.relation(id).calls.status(id.index()) } else { self.status_of_answer(id) }
    }

    /// A complete call has no further answers, and the answers of a call that fails do too.
    fn status_of_answer(&self, id: Id) -> Status {
        let relation = self.relation(id);
        let status = relation.outputs().answers.status(id.index());
        if status.is_settled() || status.has(Status::COMPLETE) {
            return status;
        }
        status | relation.calls.status(relation.outputs().index.call_of(id.index())).of_other_answers()
    }

    /// The answer of `call` that follows `previous`, or its first.
    #[inline]
    pub(crate) fn answer_after(&self, call: Id, which: Answers, previous: Option<Id>) -> Option<Id> {
        let index =
            self.relation(call).outputs.as_ref()?.lists[which as usize].after(call.index(), previous.map(Id::index));
        index.map(|index| Id::answer(call.predicate(), index))
    }

    pub(crate) fn answers(&self, call: Id, which: Answers) -> impl Iterator<Item = Id> {
        std::iter::successors(self.answer_after(call, which, None), move |&id| self.answer_after(call, which, Some(id)))
    }

    /// The judgments that `id` stands for and that are known to hold: itself, or the answers of a call with outputs.
    pub(crate) fn holding(&self, id: Id) -> Vec<Id> {
        Vec::from_iter(std::iter::successors(self.holding_after(id, None), |&seen| self.holding_after(id, Some(seen))))
    }

    /// The one of those that follows `previous`, or the first.
    pub(crate) fn holding_after(&self, id: Id, previous: Option<Id>) -> Option<Id> {
        if !self.is_whole(id) {
            return self.answer_after(id, Answers::Holding, previous);
        }
        (previous.is_none() && self.status(id).has(Status::HOLDS)).then_some(id)
    }
}

/// Gives back the memory of a vector that has lost most of its items.
pub(super) fn trim<T>(items: &mut Vec<T>) {
    if 4 * items.len() + 64 < items.capacity() {
        items.shrink_to(items.len() + 64);
    }
}
