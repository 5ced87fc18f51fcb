//! Postpones the values that are likely to grow again. Only the order of the work depends on this.

use super::Context;
use super::cells::Cells;
use crate::engine::Node;
use crate::engine::search::model::Model;

/// The pivot is the middle one of at most so many postponed values.
const SAMPLE: usize = 5;

impl Context<'_> {
    /// Ends the turn of `call`: commits what it has grown to, unless that is below the pivot.
    pub(super) fn commit_or_postpone(self, model: &mut Model, call: Node, may_postpone: bool) {
        let cells = &mut *self.cells.borrow_mut();
        if cells.cell(call).next().is_none() {
            return;
        }
        let is_low = || cells.agenda.pivot.is_none_or(|pivot| self.is_below(model, cells, call, pivot));
        if !(may_postpone && cells.agenda.may_postpone(call) && is_low()) {
            cells.commit(model, call);
        } else if !std::mem::replace(&mut cells.cell_mut(call).is_postponed, true) {
            cells.agenda.postponed.push(call);
        }
    }

    /// Commits about the higher half of the postponed values. Gives how many it looked at.
    pub(super) fn release_some(self, model: &mut Model) -> u64 {
        let mut cells = self.cells.borrow_mut();
        let postponed = &cells.agenda.postponed;
        let sample = || postponed.iter().copied().step_by(postponed.len() / SAMPLE + 1);
        let imbalance = |&call: &Node| {
            let below = sample().filter(|&other| self.is_below(model, &cells, other, call)).count();
            below.abs_diff(sample().filter(|&other| self.is_below(model, &cells, call, other)).count())
        };
        let (pivot, count) = (sample().min_by_key(imbalance), postponed.len());
        cells.agenda.pivot = pivot;
        drop(cells);
        self.release_from(model, pivot);
        // Or else an unlucky order could take quadratic time.
        if self.cells.borrow().agenda.postponed.len() > count - count / 32 {
            self.release_from(model, None);
        }
        count as u64
    }

    /// Commits the postponed values, except those below `pivot`.
    pub(super) fn release_from(self, model: &mut Model, pivot: Option<Node>) {
        let cells = &mut *self.cells.borrow_mut();
        for call in std::mem::take(&mut cells.agenda.postponed) {
            if cells.cell(call).next().is_some() && pivot.is_some_and(|pivot| self.is_below(model, cells, call, pivot))
            {
                cells.agenda.postponed.push(call);
            } else {
                cells.cell_mut(call).is_postponed = false;
                cells.commit(model, call);
            }
        }
    }

    /// Whether the latest value of `low` is strictly below that of `high`.
    fn is_below(self, model: &Model, cells: &Cells, low: Node, high: Node) -> bool {
        let predicate = model.members.id(low).predicate();
        let slots = cells.cell(low).latest().zip(cells.cell(high).latest());
        predicate == model.members.id(high).predicate()
            && slots.is_some_and(|(low, high)| self.rules.is_below(predicate, low, high))
    }
}
