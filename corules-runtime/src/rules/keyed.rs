//! Inputs that are compared and hashed by a key: those with `#[by_address]` or `#[key(…)]`.

use std::fmt::Debug;
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

use super::{Duplicate, Show};

/// As [`Value`](super::Value), for an input whose own `Eq` and `Hash` are not used.
pub trait Keyed: Clone + Debug {
    #[inline]
    fn apply<O: KeyedOperation<Self>>(operation: O) -> O::Result {
        operation.run()
    }
}

impl<T: Clone + Debug> Keyed for T {}

pub trait KeyedOperation<T> {
    type Result;

    fn run(self) -> Self::Result
    where
        T: Keyed;
}

impl<T> KeyedOperation<T> for Duplicate<'_, T> {
    type Result = T;

    #[inline]
    fn run(self) -> T
    where
        T: Keyed,
    {
        self.0.clone()
    }
}

impl<'a, T> KeyedOperation<T> for Show<'a, T> {
    type Result = &'a dyn Debug;

    #[inline]
    fn run(self) -> &'a dyn Debug
    where
        T: Keyed,
    {
        self.0
    }
}

/// Gives the user's `#[key(…)]` the type of its parameter. The key may borrow from the input.
#[inline]
pub fn key<'a, T, K: Comparable>(input: &'a T, function: impl Fn(&'a T) -> K) -> impl Eq + Hash {
    function(input).comparable()
}

/// What `#[key(…)]` may give. It has no supertraits, so that a type which lacks both is one error.
#[diagnostic::on_unimplemented(
    message = "a key must be `Eq + Hash`, and `{Self}` is not",
    label = "gives a `{Self}`",
    note = "derive `PartialEq`, `Eq` and `Hash` for it, or give another value, such as `to_bits()` of a float"
)]
pub trait Comparable {
    fn comparable(self) -> impl Eq + Hash;
}

#[diagnostic::do_not_recommend]
impl<K: Eq + Hash> Comparable for K {
    #[inline]
    fn comparable(self) -> impl Eq + Hash {
        self
    }
}

/// What `#[by_address]` may stand on: a pointer whose clones share its target, and keep it from being freed.
#[diagnostic::on_unimplemented(
    message = "`#[by_address]` needs a `&T`, an `Rc<T>` or an `Arc<T>`, and this is a `{Self}`",
    label = "its clones have no address in common",
    note = "take a reference to it, or say what identifies it with `#[key(|input| …)]`"
)]
pub trait Pointer {
    /// It includes the length of a slice and the vtable of a trait object: a whole and its first part start at one
    /// address, and are different inputs.
    fn address(&self) -> impl Eq + Hash;
}

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized> Pointer for $pointer {
            #[inline]
            fn address(&self) -> impl Eq + Hash {
                std::ptr::from_ref::<T>(self)
            }
        }
    )*};
}

pointers!(&T, Rc<T>, Arc<T>);
