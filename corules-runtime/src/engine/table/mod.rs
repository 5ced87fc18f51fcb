//! What a solver remembers from query to query: judgments as dense ids, and what is known about each.

mod answers;
mod calls;
mod code;
mod deferred;
mod forget;
mod found;
mod id;
mod ledger;
mod lists;
mod marks;
mod numbering;
mod slots;
mod status;
mod typed;

use std::ops::{Deref, DerefMut};

use foldhash::fast::RandomState;

pub(crate) use deferred::Deferred;
pub(crate) use found::Found;
pub(crate) use id::Id;
pub(crate) use ledger::{Answers, Ledger, Origin};
use ledger::{Column, Relation};
pub(crate) use lists::Lists;
pub(crate) use numbering::Numbering;
pub(crate) use status::Status;

use crate::rules::{GroupInfo, Kind, PredicateInfo, System, Undecided};

/// The judgments of one system: a [`Ledger`], and the values that its ids stand for.
pub(crate) struct Table<S: System> {
    ledger: Ledger,
    values: S::Values,
    hasher: RandomState,
    /// How many numberings have begun and not ended. Between queries, only a panic leaves any.
    numberings: usize,
    /// The change in its size since that was last [asked](Self::take_growth), in bytes.
    growth: i64,
}

impl<S: System> Default for Table<S> {
    #[inline]
    fn default() -> Self {
        let ledger = Ledger::new(S::PREDICATES, S::GROUPS);
        Table { ledger, values: S::no_values(), hasher: RandomState::default(), numberings: 0, growth: 0 }
    }
}

impl<S: System> Deref for Table<S> {
    type Target = Ledger;

    #[inline]
    fn deref(&self) -> &Ledger {
        &self.ledger
    }
}

impl<S: System> DerefMut for Table<S> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Ledger {
        &mut self.ledger
    }
}

impl<S: System> Table<S> {
    #[inline]
    pub(crate) fn take_growth(&mut self) -> i64 {
        std::mem::take(&mut self.growth)
    }

    #[inline]
    pub(crate) fn predicate(id: Id) -> &'static PredicateInfo {
        S::PREDICATES[id.predicate()]
    }

    #[inline]
    pub(crate) fn group(id: Id) -> GroupInfo {
        S::GROUPS[Self::predicate(id).group]
    }

    #[inline]
    pub(crate) fn is_joined(id: Id) -> bool {
        Self::group(id).kind == Kind::Joined && Self::predicate(id).has_output
    }

    /// Says that `undecided` happened at `id`, unless it names a place already.
    #[cold]
    pub(crate) fn blame(&self, undecided: Undecided, id: Id) -> Undecided {
        if undecided.predicate().is_some() {
            return undecided;
        }
        undecided.within(Self::predicate(id).name, vec![self.goal(id).to_string()])
    }
}

/// Makes room for one more item, and spares a small vector its first few doublings.
#[cfg_attr(not(debug_assertions), inline(always))]
fn make_room<T>(items: &mut Vec<T>) {
    #[cold]
    fn grow<T>(items: &mut Vec<T>) {
        items.reserve((512 / size_of::<T>()).max(1));
    }
    if items.len() == items.capacity() {
        grow(items);
    }
}

/// Gives back the memory of a vector that has lost most of its items.
fn trim<T>(items: &mut Vec<T>) {
    if 4 * items.len() + 64 < items.capacity() {
        items.shrink_to(items.len() + 64);
    }
}
