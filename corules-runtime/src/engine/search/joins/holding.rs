//! Holds back the values that are likely to grow again. Only the order of the work depends on this.

use super::WARMED;
use crate::engine::fixpoint::Node;
use crate::engine::search::region::Region;
use crate::rules::System;

/// The pivot is the middle one of at most so many held values.
const SAMPLE: usize = 5;

impl<S: System> Region<'_, S> {
    #[inline]
    pub(crate) fn commit(&mut self, call: Node) {
        let earlier = self.model.joins.commit(call, &mut self.model.streams);
        self.engine.table.free_slot(self.model.members.id(call), earlier);
    }

    /// Ends the turn of `call`: commits what it has grown to, unless that is to be held back.
    #[inline]
    pub(crate) fn commit_or_hold(&mut self, call: Node, may_hold: bool) {
        let agenda = &self.model.joins.agenda;
        if self.model.joins.cell(call).next().is_none() {
            return;
        }
        if !(may_hold && agenda.may_hold(call) && agenda.pivot.is_none_or(|pivot| self.is_below(call, pivot))) {
            self.commit(call);
        } else if !std::mem::replace(&mut self.model.joins.cell_mut(call).is_held, true) {
            self.model.joins.agenda.held.push(call);
        }
    }

    /// Commits about the higher half of the held values. Gives how many it looked at.
    pub(crate) fn release_some(&mut self) -> u64 {
        let held = &self.model.joins.agenda.held;
        let sample = || held.iter().copied().step_by(held.len() / SAMPLE + 1);
        let imbalance = |&call: &Node| {
            let count = |test: &dyn Fn(Node) -> bool| sample().filter(|&other| test(other)).count();
            count(&|other| self.is_below(other, call)).abs_diff(count(&|other| self.is_below(call, other)))
        };
        let (pivot, count) = (sample().min_by_key(imbalance), held.len());
        self.model.joins.agenda.pivot = pivot;
        self.release_from(pivot);
        // Or else an unlucky order could take quadratic time.
        if self.model.joins.agenda.held.len() > count - count / 32 {
            self.release_from(None);
        }
        count as u64
    }

    /// Commits the held values, except those below `pivot`.
    pub(crate) fn release_from(&mut self, pivot: Option<Node>) {
        for calls in std::mem::take(&mut self.model.joins.agenda.held).chunks(WARMED) {
            self.warm_values(calls);
            for &call in calls {
                let has_grown = self.model.joins.cell(call).next().is_some();
                if has_grown && pivot.is_some_and(|pivot| self.is_below(call, pivot)) {
                    self.model.joins.agenda.held.push(call);
                } else {
                    self.model.joins.cell_mut(call).is_held = false;
                    self.commit(call);
                }
            }
        }
    }

    /// Whether the latest value of `low` is strictly below that of `high`.
    #[inline]
    fn is_below(&self, low: Node, high: Node) -> bool {
        let (members, joins) = (&self.model.members, &self.model.joins);
        let predicate = members.id(low).predicate();
        let slots = joins.cell(low).latest().zip(joins.cell(high).latest());
        predicate == members.id(high).predicate()
            && slots.is_some_and(|(low, high)| self.engine.table.is_below(self.engine.system, predicate, low, high))
    }
}
