use std::ops::Range;

use prefetch_index::prefetch_index;

use super::{Id, make_room};

/// Judgments in the order in which they were met. A judgment is in one numbering at most.
///
/// New calls of one predicate get their ids in the same order as their numbers. So a first *stretch* of consecutive ids
/// is not stored, and in many searches that is all of them.
pub(crate) struct Numbering {
    /// The numbers before it stand for nothing.
    stretch: Range<u32>,
    /// The id that would lengthen the stretch.
    next: Id,
    rest: Vec<Id>,
}

impl Default for Numbering {
    #[inline]
    fn default() -> Self {
        Numbering { stretch: 0..0, next: Id::NONE, rest: Vec::new() }
    }
}

impl Numbering {
    /// Starts again, with so many numbers that stand for nothing.
    #[inline]
    pub(crate) fn restart(&mut self, skipped: u32) {
        (self.stretch, self.next) = (skipped..skipped, Id::NONE);
        self.rest.clear();
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.stretch.end as usize + self.rest.len()
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub(crate) fn id(&self, number: u32) -> Id {
        match number.checked_sub(self.stretch.end) {
            Some(place) => self.rest[place as usize],
            None if number < self.stretch.start => Id::NONE,
            None => self.next.with_index(self.next.index - (self.stretch.end - number)),
        }
    }

    /// The ids from the number `first` on.
    #[inline]
    pub(crate) fn ids_from(&self, first: usize) -> impl DoubleEndedIterator<Item = Id> + ExactSizeIterator {
        (first as u32..self.len() as u32).map(|number| self.id(number))
    }

    #[inline]
    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = Id> + ExactSizeIterator {
        self.ids_from(0)
    }

    #[inline]
    pub(crate) fn prefetch(&self, number: u32) {
        prefetch_index(&self.rest, number.saturating_sub(self.stretch.end) as usize);
    }

    /// Takes up the next number, for nothing in the table.
    #[inline]
    pub(crate) fn skip(&mut self) -> u32 {
        self.push(Id::NONE)
    }

    /// Gives the number of `id`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push(&mut self, id: Id) -> u32 {
        let number = self.len() as u32;
        if self.rest.is_empty() && id.is_call() && (id == self.next || self.stretch.is_empty()) {
            (self.stretch.end, self.next) = (number + 1, id.with_index(id.index + 1));
        } else {
            make_room(&mut self.rest);
            self.rest.push(id);
        }
        number
    }

    /// The numbers of the stretch with its first call, unless it is empty.
    #[inline]
    pub(super) fn stretch(&self) -> Option<(Range<usize>, Id)> {
        let Range { start, end } = self.stretch;
        (start < end).then(|| (start as usize..end as usize, self.id(start)))
    }

    /// The ids after the stretch.
    #[inline]
    pub(super) fn rest(&self) -> &[Id] {
        &self.rest
    }

    /// Its judgments, to give them other ids.
    pub(super) fn ids_mut(&mut self) -> &mut [Id] {
        if let Some((numbers, first)) = self.stretch() {
            self.rest
                .splice(..0, (first.index..first.index + numbers.len() as u32).map(|index| first.with_index(index)));
            self.stretch.end = self.stretch.start;
        }
        &mut self.rest
    }
}

#[cfg(test)]
mod tests {
    use super::{Id, Numbering};

    #[test]
    fn it_lists_what_was_pushed() {
        let rng = &mut fastrand::Rng::with_seed(0);
        let mut numbering = Numbering::default();
        for _ in 0..2000 {
            let mut pushed = vec![Id::NONE; rng.usize(..3)];
            numbering.restart(pushed.len() as u32);
            let first = rng.u32(..3);
            for index in first..first + rng.u32(..12) {
                let others = [Id::NONE, Id::call(1, index), Id::answer(0, index), Id::call(0, index + 1)];
                let id = others.get(rng.usize(..24)).copied().unwrap_or(Id::call(0, index));
                assert_eq!(numbering.push(id) as usize, pushed.len());
                pushed.push(id);
            }
            assert!(numbering.ids().eq(pushed.iter().copied()));

            let gone = rng.u32(..12);
            let change = |id: Id| if id.index == gone { Id::NONE } else { id };
            numbering.ids_mut().iter_mut().for_each(|id| *id = change(*id));
            assert!(numbering.ids().eq(pushed.into_iter().map(change)));
        }
    }
}
