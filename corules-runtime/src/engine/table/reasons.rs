//! Why judgments are undefined. It is kept, so that asking again runs no rule.

use super::{Answers, Id, Renumbering, Table, entry, trim};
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
    fn id_mut(&mut self) -> &mut Id {
        let (Reason::RestsOn(id) | Reason::Needs { next: id, .. }) = self;
        id
    }
}

/// Most of a large search may be undefined, so they lie in plain vectors.
#[derive(Default)]
pub(super) struct Reasons {
    /// By predicate: those of its calls and of its answers, up to the last that has one.
    columns: Vec<[Vec<Option<Reason>>; 2]>,
    /// The judgments that got theirs since the last collection. Only they, and what they name, can move in the next.
    fresh: Vec<Id>,
}

impl Reasons {
    fn get(&self, id: Id) -> Option<Reason> {
        *self.columns.get(id.predicate())?[usize::from(!id.is_call())].get(id.index() as usize)?
    }

    fn slot(&mut self, id: Id) -> &mut Option<Reason> {
        if self.columns.len() <= id.predicate() {
            self.columns.resize_with(id.predicate() + 1, Default::default);
        }
        entry(&mut self.columns[id.predicate()][usize::from(!id.is_call())], id.index())
    }

    pub(super) fn remove(&mut self, id: Id) -> Option<Reason> {
        self.get(id).inspect(|_| *self.slot(id) = None)
    }

    /// The judgments that a collection must keep.
    pub(super) fn needed(&self) -> impl Iterator<Item = Id> {
        self.fresh.iter().filter_map(|&id| Some([id, *self.get(id)?.id_mut()])).flatten()
    }

    pub(super) fn count_all_as_new(&mut self) {
        self.fresh.clear();
        for (predicate, columns) in self.columns.iter().enumerate() {
            for (column, id) in columns.iter().zip([Id::call, Id::answer]) {
                self.fresh.extend((0..).zip(column).filter_map(|(index, reason)| reason.map(|_| id(predicate, index))));
            }
        }
    }

    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        let fresh = std::mem::take(&mut self.fresh).into_iter();
        for (id, mut reason) in Vec::from_iter(fresh.filter_map(|id| Some((id, self.remove(id)?)))) {
            *reason.id_mut() = renumbering.id(*reason.id_mut());
            *self.slot(renumbering.id(id)) = Some(reason);
        }
        for (column, selection) in self.columns.iter_mut().flatten().zip(renumbering.0.iter().flatten()) {
            column.truncate(selection.len);
            trim(column);
        }
    }
}

impl Table {
    /// One that has a reason keeps it.
    pub(crate) fn set_reason(&self, id: Id, reason: Reason) {
        let reasons = &mut self.extras_mut().reasons;
        reasons.slot(id).get_or_insert(reason);
        reasons.fresh.push(id);
    }

    /// An output that is undefined only because its call's are rests on what that does.
    pub(crate) fn reason(&self, id: Id) -> Option<Reason> {
        let reasons = &self.extras()?.reasons;
        reasons.get(id).or_else(|| match reasons.get(self.call_of(id))? {
            Reason::Needs { .. } => Some(Reason::RestsOn(self.call_of(id))),
            rests_on => Some(rests_on),
        })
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
