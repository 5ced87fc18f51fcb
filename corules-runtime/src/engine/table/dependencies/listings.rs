//! The answers that a complete call had, as its readers saw them. All the readers of one generation share a listing.

use std::num::NonZero;

use crate::engine::table::{Answers, Id, Table};
use crate::rules::Uses;

/// The position after the word that has its length.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Listing(NonZero<u32>);

impl Listing {
    /// At most the [length](Listings::len) of all listings.
    pub(super) fn position(self) -> usize {
        self.0.get() as usize
    }
}

/// A word is the index of an answer, with this bit if that is undefined.
const UNDEFINED: u32 = 1 << 31;
/// Or it says that the call may have further outputs.
const OPEN_ENDED: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Listings(Vec<u32>);

impl Listings {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn add(&mut self, table: &Table, call: Id) -> Listing {
        let first = table.rests_on(call, Uses::NEGATION).then(|| table.undefined_after(call, None)).flatten();
        let undefined = std::iter::successors(first, |&seen| table.undefined_after(call, Some(seen)));
        let holding = table.answers(call, Answers::Holding).map(Id::index);
        let end = table.status(call).is_open_ended().then_some(OPEN_ENDED);
        self.push(holding.chain(undefined.map(|answer| answer.index() | UNDEFINED)).chain(end))
    }

    fn push(&mut self, words: impl Iterator<Item = u32>) -> Listing {
        let start = self.0.len();
        self.0.push(0);
        self.0.extend(words);
        self.0[start] = (self.0.len() - start - 1) as u32;
        Listing(NonZero::<u32>::MIN.saturating_add(start as u32))
    }

    fn words(&self, listing: Listing) -> &[u32] {
        let (before, rest) = self.0.split_at(listing.position());
        &rest[..before[before.len() - 1] as usize]
    }

    pub(super) fn are_equal(&self, first: Listing, second: Listing) -> bool {
        self.words(first) == self.words(second)
    }

    pub(super) fn are_permutations(&self, first: Listing, second: Listing) -> bool {
        let sorted = |listing| {
            let mut words = self.words(listing).to_vec();
            words.sort_unstable();
            words
        };
        self.words(first).len() == self.words(second).len() && sorted(first) == sorted(second)
    }

    /// The answers in a listing of `call`.
    pub(super) fn answers(&self, call: Id, listing: Listing) -> impl Iterator<Item = Id> {
        let words = self.words(listing).iter().filter(|&&word| word != OPEN_ENDED);
        words.map(move |word| Id::answer(call.predicate(), word & !UNDEFINED))
    }

    /// Copies a listing of `call` from `old`, with other ids for its answers.
    pub(super) fn copy(&mut self, old: &Self, call: Id, listing: Listing, renumber: impl Fn(Id) -> Id) -> Listing {
        self.push(old.words(listing).iter().map(|&word| match word {
            OPEN_ENDED => word,
            _ => renumber(Id::answer(call.predicate(), word & !UNDEFINED)).index() | word & UNDEFINED,
        }))
    }
}
