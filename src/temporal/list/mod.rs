//! The operators on lists.

mod property;
mod relation;
pub(super) mod rules;

use std::fmt::Debug;
use std::hash::Hash;

pub use self::property::ListProperty;
pub use self::relation::ListRelation;
use self::rules::{Always, Eventually, EventuallyAlways, InfinitelyOften, LeadsTo, Until};
use super::operator::operator;

/// Some element is `wanted`. It is false of the empty list.
pub fn eventually<'a, T: Clone + Eq + Hash + Debug>(
    wanted: impl Fn(&T) -> bool + 'a,
) -> ListProperty<'a, T, Eventually<T>> {
    ListProperty::new(operator!(eventually), |_| true, wanted)
}

/// Every element is `wanted`. It is true of the empty list.
pub fn always<'a, T: Clone + Eq + Hash + Debug>(wanted: impl Fn(&T) -> bool + 'a) -> ListProperty<'a, T, Always<T>> {
    ListProperty::new(operator!(always), |_| true, wanted)
}

/// Infinitely many elements are `wanted`. It is false of every finite list.
pub fn infinitely_often<'a, T: Clone + Eq + Hash + Debug>(
    wanted: impl Fn(&T) -> bool + 'a,
) -> ListProperty<'a, T, InfinitelyOften<T>> {
    ListProperty::new(operator!(infinitely_often), |_| true, wanted)
}

/// All but finitely many elements are `wanted`. It is **true of every finite list**, whatever its last element.
///
/// That makes it the exact opposite of [`infinitely_often`] with the condition negated.
pub fn eventually_always<'a, T: Clone + Eq + Hash + Debug>(
    wanted: impl Fn(&T) -> bool + 'a,
) -> ListProperty<'a, T, EventuallyAlways<T>> {
    ListProperty::new(operator!(eventually_always), |_| true, wanted)
}

/// Some element is `wanted`, and all before it satisfy `meanwhile`. It is false of a list that ends before that.
pub fn until<'a, T: Clone + Eq + Hash + Debug>(
    meanwhile: impl Fn(&T) -> bool + 'a,
    wanted: impl Fn(&T) -> bool + 'a,
) -> ListProperty<'a, T, Until<T>> {
    ListProperty::new(operator!(until), meanwhile, wanted)
}

/// Each `trigger` element is a `response` itself, or has one after it. It is false of a list that ends before that.
///
/// One response answers all the triggers before it.
pub fn leads_to<'a, T: Clone + Eq + Hash + Debug>(
    trigger: impl Fn(&T) -> bool + 'a,
    response: impl Fn(&T) -> bool + 'a,
) -> ListProperty<'a, T, LeadsTo<T>> {
    ListProperty::new(operator!(leads_to), trigger, response)
}

/// Two lists have `related` elements at each position. They must end together, or both be infinite.
///
/// ```
/// use corules::{Colist, temporal};
///
/// let mut below = temporal::pointwise(|x, y| x < y);
/// assert!(below.holds(&Colist::cycle([1, 2]), &Colist::cycle([3, 4, 5]))?);
/// assert!(!below.holds(&Colist::from([1, 2]), &Colist::cycle([3, 4, 5]))?);
/// # Ok::<(), corules::Undecided>(())
/// ```
pub fn pointwise<'a, T: Clone + Eq + Hash + Debug, U: Clone + Eq + Hash + Debug>(
    related: impl Fn(&T, &U) -> bool + 'a,
) -> ListRelation<'a, T, U> {
    ListRelation::new(related)
}
