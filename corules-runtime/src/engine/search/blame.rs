//! Says where a query became undecided.

use super::Engine;
use crate::engine::{Id, Numbering};
use crate::rules::Undecided;

/// How many of a search's latest judgments tell which predicate grew, and how many of those are named.
const SAMPLE: usize = 256;
const NAMED: usize = 3;

impl Engine<'_> {
    /// Says that `undecided` happened at `id`, unless it names a place already.
    #[cold]
    pub(crate) fn blame(&self, undecided: Undecided, id: Id) -> Undecided {
        self.blame_all(undecided, &[id])
    }

    /// The same for the predicate that grew most of late.
    pub(super) fn blame_growth(&self, undecided: Undecided, members: &Numbering) -> Undecided {
        let mut latest = Vec::from_iter(members.ids_from(0).rev().filter(|&id| id != Id::NONE).take(SAMPLE));
        let count = |predicate: &usize| latest.iter().filter(|id| id.predicate() == *predicate).count();
        let grown = (0..self.table.predicates.len()).max_by_key(count);
        latest.retain(|id| Some(id.predicate()) == grown);
        latest.truncate(NAMED);
        latest.reverse();
        self.blame_all(undecided, &latest)
    }

    fn blame_all(&self, undecided: Undecided, ids: &[Id]) -> Undecided {
        let (None, Some(&first)) = (undecided.predicate(), ids.first()) else { return undecided };
        undecided.within(self.table.predicate(first).name, ids.iter().map(|&id| self.describe(id)).collect())
    }
}
