//! Takes what is known about a call out of the table, to put it back later or to drop it.

use super::{Answers, Id, Status, Table};

/// The index of the list of a call's answers that have a status. Only a call that rests on a fact has one.
pub(super) const KNOWN: usize = 2;

/// What was known about the answers of a call. Learning these in order also gives each list its old order.
pub(crate) type Withdrawn = Vec<(Id, Status)>;

impl Table {
    /// Makes the answers of `call` unknown. Their ranks stay.
    pub(crate) fn withdraw_answers(&self, call: Id) -> Withdrawn {
        let (relation, mut withdrawn) = (&mut *self.relation_mut(call.predicate()), Vec::new());
        let Some(outputs) = relation.outputs.as_deref_mut() else { return withdrawn };
        let answer = |index| Id::answer(call.predicate(), index);
        outputs.lists[Answers::Bounded as usize].drain(call.index(), |index| {
            withdrawn.push((answer(index), outputs.answers.status(index).without(Status::HOLDS)));
        });
        outputs.lists[Answers::Holding as usize]
            .drain(call.index(), |index| withdrawn.push((answer(index), Status::HOLDS)));
        outputs.lists[KNOWN].drain(call.index(), |index| {
            withdrawn.push((answer(index), self.unlearn_in(&mut outputs.answers, index)));
        });
        withdrawn
    }

    pub(crate) fn restore_answers(&self, withdrawn: Withdrawn) {
        withdrawn.into_iter().for_each(|(answer, status)| self.learn(answer, status));
    }

    /// Makes the call itself unknown, and gives what was known.
    pub(super) fn withdraw_call(&self, call: Id) -> Status {
        self.unlearn_in(&mut self.relation_mut(call.predicate()).calls, call.index())
    }

    fn unlearn_in(&self, column: &mut super::Column, index: u32) -> Status {
        let before = std::mem::take(column.status_mut(index));
        let is_counted = before != Status::UNKNOWN && index as usize >= column.kept;
        self.unknown.update(|unknown| unknown + usize::from(is_counted));
        before
    }

    /// Whether anything is known about `call` or one of its answers.
    pub(super) fn knows_of(&self, call: Id) -> bool {
        let relation = self.relation(call);
        let has_answer = |outputs: &super::Outputs| outputs.lists[KNOWN].after(call.index(), None).is_some();
        relation.calls.status(call.index()) != Status::UNKNOWN || relation.outputs.as_deref().is_some_and(has_answer)
    }

    pub(super) fn drop_rank(&self, id: Id) {
        let relation = &mut *self.relation_mut(id.predicate());
        let column = relation.column_mut(id);
        for words in [&mut column.ranks, &mut column.ceilings] {
            words.get_mut(id.index() as usize).into_iter().for_each(|word| *word = 0);
        }
    }
}
