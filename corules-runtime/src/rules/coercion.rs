//! Lets the clone of a rule's variable coerce as the variable would.
//!
//! In `f(Clone::clone(&x))`, rustc takes the type to clone from the parameter of `f`. So a `&String` is accepted for a
//! `String`, which rules rely on, but not for a `&str`. To accept both, generated code first finds out which type to
//! clone: the expected one if `x` dereferences to it, and else that of `x`, whose clone is then coerced.
//!
//! All of this stands under `if false`. It guides type inference, and is never run or compiled to code.

use std::marker::PhantomData;
use std::ops::Deref;

/// The type that is expected where a variable is used.
pub struct Expected<E>(PhantomData<E>);

impl<E> Expected<E> {
    pub const UNKNOWN: Self = Expected(PhantomData);

    /// In the place of the variable, it tells rustc what `E` is.
    pub fn value(&self) -> E {
        only_for_types()
    }

    pub fn search<T>(&self, _variable: &T) -> Search<T, E, 0> {
        only_for_types()
    }
}

/// Has the method `source` if `DEPTH` dereferences lead from `T` to `E`. Method resolution tries each depth in turn.
pub struct Search<T, E, const DEPTH: u8>(PhantomData<(T, E)>);

macro_rules! depths {
    ($($depth:literal: impl[$($parameters:tt)*] $variable:ty => $source:ty;)*) => {$(
        impl<$($parameters)*> Search<$variable, E, $depth> {
            /// A reference to what is to be cloned.
            pub fn source<'a>(&self) -> &'a $source {
                only_for_types()
            }
        }

        impl<T, E> Deref for Search<T, E, $depth> {
            type Target = Search<T, E, { $depth + 1 }>;

            fn deref(&self) -> &Self::Target {
                only_for_types()
            }
        }
    )*};
}

depths! {
    0: impl[E] E => E;
    1: impl[E, T: Deref<Target = E>] T => E;
    2: impl[E, T: Deref<Target: Deref<Target = E>>] T => E;
    3: impl[E, T: Deref<Target: Deref<Target: Deref<Target = E>>>] T => E;
    4: impl[E, T: Deref<Target: Deref<Target: Deref<Target: Deref<Target = E>>>>] T => E;
    5: impl[E, T] T => T;
}

fn only_for_types() -> ! {
    unreachable!("generated code calls this only under `if false`")
}
