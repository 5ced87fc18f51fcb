use super::Status;

/// A call, or an answer: a call together with one output.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Id(pub(super) u32);

impl Id {
    pub(super) const ANSWER: u32 = 1 << 31;

    /// Is in no table, and is not a call.
    pub(crate) const NONE: Id = Id(u32::MAX);

    #[inline]
    pub(crate) fn is_call(self) -> bool {
        self.0 & Self::ANSWER == 0
    }

    /// Whether it is one of the first `count` calls of its table.
    pub(crate) fn is_call_before(self, count: u32) -> bool {
        self.0 < count
    }

    #[inline]
    pub(super) fn index(self) -> u32 {
        self.0 & !Self::ANSWER
    }
}

/// A judgment's status in the low bits, and its mark above them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Record(pub(super) u32);

impl Record {
    #[inline]
    pub(crate) fn status(self) -> Status {
        Status::from_bits(self.0)
    }

    /// The number that the running search or traversal gave this judgment, if any.
    #[inline]
    pub(crate) fn mark(self) -> Option<u32> {
        (self.0 >> Status::BITS).checked_sub(1)
    }
}

/// A judgment that has been looked up, and may be marked.
pub(crate) struct Found<'a> {
    pub(crate) id: Id,
    pub(crate) record: &'a mut Record,
    pub(super) marked: &'a mut Vec<Id>,
}

impl Found<'_> {
    /// Gives it the next mark.
    #[inline(always)]
    pub(crate) fn mark(self) -> u32 {
        let mark = self.marked.len() as u32;
        self.mark_as(mark);
        mark
    }

    #[inline(always)]
    pub(super) fn mark_as(self, mark: u32) {
        self.marked.push(self.id);
        self.record.0 |= (mark + 1) << Status::BITS;
    }
}
