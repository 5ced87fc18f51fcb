/// A call, or an answer: a call together with one output. Each predicate has a column for each of the two.
///
/// It is good until its query ends.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id {
    column: u32,
    index: u32,
}

impl Id {
    /// The first call of the first predicate. It is all zeros, and so the cheapest to fill an array with.
    pub(crate) const FIRST: Id = Id { column: 0, index: 0 };
    /// Is in no table, and is not a call.
    pub(crate) const NONE: Id = Id { column: u32::MAX, index: u32::MAX };

    pub(crate) fn call(predicate: usize, index: u32) -> Self {
        Id { column: 2 * predicate as u32, index }
    }

    pub(crate) fn answer(predicate: usize, index: u32) -> Self {
        Id { column: 2 * predicate as u32 + 1, index }
    }

    pub(super) fn shares_column(self, other: Self) -> bool {
        self.column == other.column
    }

    pub(crate) fn index(self) -> u32 {
        self.index
    }

    pub(super) fn with_index(self, index: u32) -> Self {
        Id { index, ..self }
    }

    pub(crate) fn some(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }

    pub(crate) fn is_call(self) -> bool {
        self.column & 1 == 0
    }

    pub(crate) fn predicate(self) -> usize {
        self.column as usize / 2
    }
}
