//! Inputs that are compared and hashed by a key: those with `#[by_address]` or `#[key(…)]`.

use std::fmt::Debug;
use std::hash::{Hash, Hasher};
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
pub fn key<'a, T, K>(input: &'a T, function: impl Fn(&'a T) -> K) -> K {
    function(input)
}

/// A key. `Eq` and `Hash` are no supertraits, so that a type which lacks both is one error.
#[diagnostic::on_unimplemented(
    message = "a key must be `Eq + Hash`, and `{Self}` is not",
    label = "the key is a `{Self}`",
    note = "derive `PartialEq`, `Eq` and `Hash` for it, or give another value, such as `to_bits()` of a float"
)]
pub trait Comparable {
    fn same(self, other: Self) -> bool;

    fn feed(self, state: &mut impl Hasher);
}

#[diagnostic::do_not_recommend]
impl<K: Eq + Hash> Comparable for K {
    #[inline]
    fn same(self, other: K) -> bool {
        self == other
    }

    #[inline]
    fn feed(self, state: &mut impl Hasher) {
        self.hash(state);
    }
}

/// What `#[by_address]` may stand on: a pointer whose clones share its target, and keep it from being freed.
#[diagnostic::on_unimplemented(
    message = "`#[by_address]` needs a `&T`, an `Rc<T>` or an `Arc<T>`, and this is a `{Self}`",
    label = "its clones have no address in common",
    note = "take a reference to it, or say what identifies it with `#[key(|input| …)]`"
)]
pub trait SharedPointer<T: ?Sized> {
    /// It includes the length of a slice and the vtable of a trait object: a whole and its first part start at one
    /// address, and are different inputs.
    fn address(&self) -> *const T;
}

macro_rules! shared_pointers {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: ?Sized> SharedPointer<T> for $pointer {
            #[inline]
            fn address(&self) -> *const T {
                std::ptr::from_ref::<T>(self)
            }
        }
    )*};
}

shared_pointers!(&T, Rc<T>, Arc<T>);
