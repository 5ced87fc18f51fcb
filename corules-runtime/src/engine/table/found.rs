use prefetch_index::prefetch_index;

use super::{Column, Id, Numbering, Relation, Status};
use crate::rules::{Call, Entry, System};

/// A call that has just been looked up, with what the table has about it at hand.
pub(crate) struct Found<'t> {
    pub(crate) id: Id,
    mark: &'t mut u32,
    column: &'t Column,
}

impl<'t> Found<'t> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new<S: System, C: Call<S>>(relation: &'t Relation, calls: &'t mut [Entry<C>], index: u32) -> Self {
        Found {
            id: Id::call(C::INFO.index, index),
            mark: &mut calls[index as usize].mark,
            column: &relation.columns[0],
        }
    }

    #[inline]
    pub(crate) fn status(&self) -> Status {
        self.column.statuses.get(self.id.index as usize).copied().unwrap_or(Status::UNKNOWN)
    }

    #[inline]
    pub(crate) fn prefetch_rank(&self) {
        prefetch_index(&self.column.ranks, self.id.index as usize);
    }

    /// As [`Table::number`](super::Table::number).
    #[inline]
    pub(crate) fn number(&self) -> Option<u32> {
        self.mark.checked_sub(1)
    }

    /// As [`Table::give_number`](super::Table::give_number).
    #[inline]
    pub(crate) fn give_number(self, numbering: &mut Numbering) -> u32 {
        *self.mark = numbering.push(self.id) + 1;
        *self.mark - 1
    }
}
