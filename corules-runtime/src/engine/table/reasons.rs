//! Why judgments are undefined. It is kept, so that asking again runs no rule.

use super::{Answers, Id, Table};
use crate::rules::Uses;

#[derive(Clone, Copy)]
pub(crate) enum Reason {
    /// It rests on this judgment, which is on a cycle through a negation, or is undefined in an earlier group. So the reason
    /// stays right if that is still undefined after a change, by another cycle.
    RestsOn(Id),
    /// It is on such a cycle itself, where this is its premise.
    Needs { next: Id, is_negated: bool },
}

impl Reason {
    pub(super) fn id_mut(&mut self) -> &mut Id {
        let (Reason::RestsOn(id) | Reason::Needs { next: id, .. }) = self;
        id
    }
}

impl Table {
    pub(crate) fn reserve_reasons(&self, count: usize) {
        self.extras_mut().reasons.all.reserve(count);
    }

    pub(crate) fn set_reason(&self, id: Id, reason: Reason) {
        self.extras_mut().reasons.entry(id, || reason);
    }

    /// An output that is undefined only because its call's are has the reason of that.
    pub(crate) fn reason(&self, id: Id) -> Option<Reason> {
        let reasons = &self.extras()?.reasons.all;
        reasons.get(&id).or_else(|| reasons.get(&self.call_of(id))).copied()
    }

    /// A judgment on the cycle that makes `id` undefined.
    pub(crate) fn cycle_of(&self, id: Id) -> Option<Id> {
        // Each step leads to an earlier group, or to a cycle.
        let steps = std::iter::successors(Some(id), |&at| self.source_of(at).filter(|&source| source != at));
        steps.take(self.groups.len() + 1).find(|&at| matches!(self.reason(at), Some(Reason::Needs { .. })))
    }

    /// What an undefined judgment rests on, or itself if it is on a cycle.
    pub(crate) fn source_of(&self, id: Id) -> Option<Id> {
        self.reason(id).map(|reason| if let Reason::RestsOn(source) = reason { source } else { id })
    }

    /// The undefined answer of a complete call that follows `previous`, or the first.
    pub(crate) fn undefined_after(&self, call: Id, previous: Option<Id>) -> Option<Id> {
        let after = |seen| self.answer_after(call, Answers::Bounded, seen);
        std::iter::successors(after(previous), |&seen| after(Some(seen)))
            .find(|&answer| self.status(answer).is_undefined())
    }

    /// Of the judgments that `id` stands for, one that is undefined, or the call if its further outputs are.
    pub(crate) fn doubt(&self, id: Id) -> Option<Id> {
        match self.status(id) {
            _ if !self.rests_on(id, Uses::NEGATION) => None,
            status if self.is_whole(id) => status.is_undefined().then_some(id),
            status => self.undefined_after(id, None).or(status.is_open_ended().then_some(id)),
        }
    }
}
