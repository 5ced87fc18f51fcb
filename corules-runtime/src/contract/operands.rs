//! What a rule does to users' values, each in one call, so that a type that does not fit is reported once.

use crate::observe::Observe;

/// The value under a `~`.
pub struct Observed<'a, T: ?Sized>(pub &'a T);

impl<T: ?Sized> Observed<'_, T> {
    #[inline]
    pub fn __corules_observe<V>(self) -> V
    where
        T: Observe<View = V>,
    {
        self.0.observe()
    }
}

/// The items of an `exists` or a `forall`.
#[inline]
pub fn items<I: Iterator>(items: impl IntoIterator<IntoIter = I>) -> I {
    items.into_iter()
}
