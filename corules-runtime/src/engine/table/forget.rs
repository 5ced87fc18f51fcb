//! Drops the judgments that a search reached and did not settle.

use super::{Column, Id, Ledger, Numbering, Status, Table};
use crate::rules::System;

/// What becomes of the judgments of one column from `start` on.
pub(super) struct Selection {
    pub(super) start: usize,
    pub(super) keep: Vec<bool>,
}

impl Selection {
    #[inline]
    pub(super) fn kept(&self) -> impl Iterator<Item = usize> {
        (self.start..).zip(&self.keep).filter(|(_, keep)| **keep).map(|(place, _)| place)
    }

    fn keep_index(&mut self, index: u32) {
        if let Some(place) = (index as usize).checked_sub(self.start) {
            self.keep[place] = true;
        }
    }

    /// For each judgment from `start` on.
    fn new_indices(&self) -> Vec<Option<u32>> {
        let mut indices = self.start as u32..;
        self.keep.iter().map(|&keep| if keep { indices.next() } else { None }).collect()
    }
}

impl<S: System> Table<S> {
    /// Forgets the judgments of `group` that are not pinned, unless `statuses` knows something about their number, and
    /// pins the rest. In `numbering`, their ids change to the new ones, or to [`Id::NONE`].
    pub(crate) fn forget_unsettled(&mut self, group: usize, numbering: &mut Numbering, statuses: &[Status]) {
        for &predicate in S::GROUPS[group].predicates {
            if let Some(mut selections) = self.ledger.select(predicate, numbering, statuses) {
                self.ledger.retain(predicate, &mut selections, numbering);
                let [calls, answers] = &selections;
                self.growth -= (Self::erased(predicate).retain)(&mut self.values, calls, answers) as i64;
            }
            self.ledger.pin(predicate);
        }
    }
}

impl Ledger {
    /// Makes sure that the ids which this predicate has now stay good, even if nothing is ever known about them.
    #[inline]
    pub(crate) fn pin(&mut self, predicate: usize) {
        self.relations[predicate].columns.iter_mut().for_each(|column| column.pinned = column.len);
    }

    pub(crate) fn pin_all(&mut self) {
        (0..self.relations.len()).for_each(|predicate| self.pin(predicate));
    }

    /// What to keep of its calls and of its answers, unless that is all.
    fn select(&self, predicate: usize, numbering: &Numbering, statuses: &[Status]) -> Option<[Selection; 2]> {
        let select =
            |column: &Column| Selection { start: column.pinned, keep: vec![false; column.len - column.pinned] };
        let mut selections = self.relations[predicate].columns.each_ref().map(select);
        for (id, &status) in numbering.ids().zip(statuses) {
            if id.predicate() == predicate && status != Status::UNKNOWN {
                selections[usize::from(!id.is_call())].keep_index(id.index);
            }
        }
        selections.iter().any(|selection| selection.keep.contains(&false)).then_some(selections)
    }

    fn retain(&mut self, predicate: usize, [calls, answers]: &mut [Selection; 2], numbering: &mut Numbering) {
        let relation = &mut self.relations[predicate];
        answers.kept().for_each(|answer| calls.keep_index(relation.answers.call_of(answer as u32)));
        let new_indices = [&calls, &answers].map(|selection| (selection.start, selection.new_indices()));
        let renumber = |id: Id| {
            let (start, indices) = &new_indices[usize::from(!id.is_call())];
            (id.index as usize).checked_sub(*start).map_or(Some(id.index), |place| indices[place])
        };
        let new_call = |call| renumber(Id::call(predicate, call)).expect("the call of a kept answer is kept");
        relation.answers.retain_from(answers.start, &answers.keep, calls.start, new_call);
        relation.calls.retain_from(calls.start, &calls.keep);
        for (column, selection) in relation.columns.iter_mut().zip([&calls, &answers]) {
            column.len -= selection.keep.iter().filter(|keep| !**keep).count();
        }
        for id in numbering.ids_mut().iter_mut().filter(|id| id.predicate() == predicate) {
            *id = renumber(*id).map_or(Id::NONE, |index| id.with_index(index));
        }
    }
}
