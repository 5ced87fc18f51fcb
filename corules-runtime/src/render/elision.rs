//! Leaving out the middle of a long sequence.

use std::ops::Range;

use super::line::Length;

/// How many items a short form keeps at each end.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub(super) head: usize,
    pub(super) tail: usize,
}

impl Ends {
    /// The indices to show, in order.
    pub(super) fn of(self, items: Range<usize>, length: Length) -> impl Iterator<Item = usize> {
        // The note that stands for a gap takes a line itself.
        let is_long = length == Length::Short && items.len() > self.head + self.tail + 1;
        let gap = if is_long { items.start + self.head..items.end - self.tail } else { items.end..items.end };
        (items.start..gap.start).chain(gap.end..items.end)
    }
}

/// Pairs each of the increasing indices with the number of those that are left out just before it.
pub(super) fn with_gaps(kept: impl IntoIterator<Item = usize>) -> impl Iterator<Item = (usize, usize)> {
    kept.into_iter().scan(0, |next, index| Some((index - std::mem::replace(next, index + 1), index)))
}

/// A count with its noun: `1 line`, `2 lines`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
