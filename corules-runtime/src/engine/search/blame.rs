//! Says where a query became undecided.

use super::Engine;
use crate::engine::{Id, Numbering, Reason};
use crate::rules::Undecided;

/// How many of a search's latest judgments tell which predicate grew, and how many of those are named.
const SAMPLE: usize = 256;
const NAMED: usize = 3;
/// How many steps of a cycle through a negation are named.
const CYCLE_SHOWN: usize = 16;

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

    /// The error for a judgment that is undefined, or for a call whose outputs are.
    #[cold]
    pub(crate) fn undefined(&self, id: Id) -> Undecided {
        let (first, mut text) = (self.table.cycle_of(id), self.describe(id));
        text += if first == Some(id) {
            " depends on its own negation"
        } else {
            " rests on a judgment that depends on its own negation"
        };
        if let Some(first) = first {
            text += ", through the cycle ";
            text += &self.describe(first);
            let step = |&(at, _): &(Id, bool)| match self.table.reason(at)? {
                Reason::Needs { next, is_negated } => Some((next, is_negated)),
                Reason::RestsOn(_) => None,
            };
            for (place, (next, is_negated)) in std::iter::successors(step(&(first, false)), step).enumerate() {
                if place == CYCLE_SHOWN {
                    text += " → …";
                    break;
                }
                text += if is_negated { " → !" } else { " → " };
                text += &self.describe(next);
                if next == first {
                    break;
                }
            }
        }
        Undecided::undefined().within(self.table.predicate(id).name, text)
    }

    fn blame_all(&self, undecided: Undecided, ids: &[Id]) -> Undecided {
        let (None, Some(&first)) = (undecided.predicate(), ids.first()) else { return undecided };
        let mut latest = self.describe(first);
        for &id in &ids[1..] {
            latest += ", ";
            latest += &self.describe(id);
        }
        undecided.within(self.table.predicate(first).name, latest)
    }
}
