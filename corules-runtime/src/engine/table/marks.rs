//! Numbers for the judgments that a search or a traversal has met, kept in the table so that it needs no map.
//!
//! A judgment's mark is its number plus one, or zero.

use super::{Id, Numbering, Table};
use crate::rules::{Call, System, Visitor};

impl<S: System> Table<S> {
    /// Notes that a numbering is about to get judgments. It must be [ended](Self::end_numbering) before the query is.
    #[inline]
    pub(crate) fn begin_numbering(&mut self) {
        self.numberings += 1;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn number(&self, id: Id) -> Option<u32> {
        S::visit(id.predicate(), Read(&self.values, id)).checked_sub(1)
    }

    /// Gives the next number to a judgment that has none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn give_number(&mut self, id: Id, numbering: &mut Numbering) -> u32 {
        let number = numbering.push(id);
        S::visit(id.predicate(), Write(&mut self.values, id, number + 1));
        number
    }

    /// Frees the judgments of `numbering`, which still lists them.
    pub(crate) fn end_numbering(&mut self, numbering: &Numbering) {
        if let Some((numbers, first)) = numbering.stretch() {
            let calls = first.index as usize..first.index as usize + numbers.len();
            (Self::erased(first.predicate()).clear_call_marks)(&mut self.values, calls);
        }
        for &id in numbering.rest().iter().filter(|id| id.predicate() < S::PREDICATES.len()) {
            S::visit(id.predicate(), Write(&mut self.values, id, 0));
        }
        self.numberings -= 1;
    }

    /// Clears what a query that panicked has left.
    #[inline]
    pub(crate) fn recover(&mut self) {
        self.growth = 0;
        if std::mem::take(&mut self.numberings) == 0 {
            return;
        }
        (0..S::PREDICATES.len()).for_each(|predicate| (Self::erased(predicate).clear_marks)(&mut self.values));
    }
}

struct Read<'a, S: System>(&'a S::Values, Id);

impl<S: System> Visitor<S> for Read<'_, S> {
    type Result = u32;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit<C: Call<S>>(self) -> u32 {
        let (values, index) = (C::values(self.0), self.1.index as usize);
        if self.1.is_call() { values.calls[index].mark } else { values.outputs[index].mark }
    }
}

struct Write<'a, S: System>(&'a mut S::Values, Id, u32);

impl<S: System> Visitor<S> for Write<'_, S> {
    type Result = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit<C: Call<S>>(self) {
        let (values, index) = (C::values_mut(self.0), self.1.index as usize);
        *if self.1.is_call() { &mut values.calls[index].mark } else { &mut values.outputs[index].mark } = self.2;
    }
}
