//! Corules.

pub mod temporal;

pub use corules_runtime::*;

/// Turns inference rules and corules into proof types and a solver.
#[macro_export]
macro_rules! corules {
    ($($block:tt)*) => {
        $crate::__private::expand! { @through($crate) $($block)* }
    };
}

/// What a program that writes rules and asks about them needs.
pub mod prelude {
    pub use corules_runtime::prelude::*;

    pub use crate::corules;
}

/// What only generated code uses. None of it is a promise.
#[doc(hidden)]
pub mod __private {
    pub use corules_macros::corules as expand;
    pub use corules_runtime::__private::*;
}
