use std::cell::RefCell;

use crate::engine::{Id, Status, Table};
use crate::rules::HashMap;

/// What judgments are taken to mean in place of what the solver knows: what a proof claims, or a specification says.
#[derive(Default)]
pub(crate) struct Supposition(RefCell<HashMap<Id, Entry>>);

#[derive(Default)]
struct Entry {
    status: Status,
    /// The answers that hold form a list: for a call its first and its last, and for an answer the next.
    next: Option<Id>,
    last: Option<Id>,
}

impl Supposition {
    pub(crate) fn learn(&self, table: &Table, id: Id, status: Status) {
        let entries = &mut *self.0.borrow_mut();
        let entry = entries.entry(id).or_default();
        let is_new_answer = !id.is_call() && status.without(entry.status).has(Status::HOLDS);
        entry.status |= status;
        if is_new_answer {
            let call = table.call_of(id);
            let previous = entries.entry(call).or_default().last.replace(id).unwrap_or(call);
            entries.entry(previous).or_default().next = Some(id);
        }
    }

    pub(crate) fn status(&self, table: &Table, id: Id) -> Status {
        let own = |id: Id| self.0.borrow().get(&id).map_or(Status::UNKNOWN, |entry| entry.status);
        Some(own(id))
            .filter(|status| id.is_call() || status.is_settled())
            .unwrap_or_else(|| own(table.call_of(id)).of_other_answers())
    }

    /// The answer of `call` that follows `previous`, or its first.
    pub(crate) fn answer_after(&self, call: Id, previous: Option<Id>) -> Option<Id> {
        self.0.borrow().get(&previous.unwrap_or(call))?.next
    }

    /// The judgments that `id` stands for and that hold: itself, or the answers of a call with outputs.
    pub(crate) fn holding(&self, table: &Table, id: Id) -> Vec<Id> {
        if table.is_whole(id) {
            return Vec::from_iter(self.status(table, id).has(Status::HOLDS).then_some(id));
        }
        std::iter::successors(self.answer_after(id, None), |&answer| self.answer_after(id, Some(answer))).collect()
    }
}
