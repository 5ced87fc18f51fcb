use super::{Id, Table, entry};

/// Judgments in the order in which a search or a traversal has met them, so that it needs no map of its own.
///
/// The way back, from a judgment to its number, is a mark in the table. So a judgment is in one numbering at most, and
/// the owner of a numbering must [`release`](Self::release) it, also when it unwinds.
///
/// New calls of one predicate get their ids in the same order as their numbers. So a last *stretch* of consecutive calls
/// has neither a list nor marks, and in many searches that is nearly all of them.
#[derive(Default)]
pub(crate) struct Numbering {
    /// Those before the stretch.
    pub(super) listed: Vec<Id>,
    /// The first call of the stretch, and how many it has.
    first: Id,
    count: u32,
}

impl Numbering {
    pub(crate) fn len(&self) -> usize {
        self.listed.len() + self.count as usize
    }

    #[inline]
    pub(crate) fn id(&self, number: u32) -> Id {
        debug_assert!((number as usize) < self.len());
        let in_stretch = || self.first.with_index(self.first.index() + (number - self.listed.len() as u32));
        self.listed.get(number as usize).copied().unwrap_or_else(in_stretch)
    }

    /// The ids from the number `first` on.
    pub(crate) fn ids_from(&self, first: usize) -> impl DoubleEndedIterator<Item = Id> + ExactSizeIterator {
        (first as u32..self.len() as u32).map(|number| self.id(number))
    }

    #[inline]
    pub(crate) fn number(&self, table: &Table, id: Id) -> Option<u32> {
        let place = id.index().wrapping_sub(self.first.index());
        if id.shares_column(self.first) && place < self.count {
            return Some(self.listed.len() as u32 + place);
        }
        table.relation(id).column(id).marks.get(id.index() as usize)?.checked_sub(1)
    }

    /// Gives the next number to a judgment that has none, or to [`Id::NONE`], which stands for nothing in the table.
    #[inline]
    pub(crate) fn push(&mut self, table: &Table, id: Id) -> u32 {
        debug_assert!(id == Id::NONE || self.number(table, id).is_none());
        let number = self.len() as u32;
        if id.is_call() {
            self.push_calls(table, id, 1);
        } else {
            self.end_stretch(table);
            self.list(table, id);
        }
        number
    }

    /// The number of an answer. If it had none, it gets the next, and that is the error.
    #[inline]
    pub(crate) fn number_answer(&mut self, table: &Table, answer: Id) -> Result<u32, u32> {
        if self.count > 0 {
            if let Some(number) = self.number(table, answer) {
                return Ok(number);
            }
            self.end_stretch(table);
        }
        let relation = &mut *table.relation_mut(answer.predicate());
        let mark = entry(&mut relation.column_mut(answer).marks, answer.index());
        mark.checked_sub(1).ok_or_else(|| {
            self.listed.push(answer);
            *mark = self.listed.len() as u32;
            *mark - 1
        })
    }

    /// The same for `count` consecutive calls.
    pub(crate) fn push_calls(&mut self, table: &Table, first: Id, count: u32) {
        if self.count == 0 || first != self.first.with_index(self.first.index() + self.count) {
            self.end_stretch(table);
            self.first = first;
        }
        self.count += count;
    }

    fn end_stretch(&mut self, table: &Table) {
        for place in 0..std::mem::take(&mut self.count) {
            self.list(table, self.first.with_index(self.first.index() + place));
        }
    }

    #[inline]
    fn list(&mut self, table: &Table, id: Id) {
        if self.listed.capacity() == 0 {
            self.listed = Vec::with_capacity(64);
        }
        self.listed.push(id);
        if id != Id::NONE {
            *entry(&mut table.relation_mut(id.predicate()).column_mut(id).marks, id.index()) = self.listed.len() as u32;
        }
    }

    /// Frees its judgments for other numberings, and starts again.
    pub(crate) fn release(&mut self, table: &Table) {
        for ids in self.listed.chunk_by(|a, &b| a.shares_column(b)).filter(|ids| ids[0] != Id::NONE) {
            let relation = &mut *table.relation_mut(ids[0].predicate());
            let marks = &mut relation.column_mut(ids[0]).marks;
            ids.iter().for_each(|id| marks[id.index() as usize] = 0);
        }
        self.listed.clear();
        self.count = 0;
    }

    /// The same, and gives its judgments in order.
    pub(crate) fn take(&mut self, table: &Table) -> Vec<Id> {
        let ids = self.ids_from(0).collect();
        self.release(table);
        ids
    }
}
