//! Recursive checks on cyclic and infinite data, without a hand-written visited set.
//!
//! Write inference rules inline with [`corules!`]. It generates a solver that decides them in linear time, with a typed
//! proof, or with every fault in your own words.
//!
//! ```
//! use corules::prelude::*;
//!
//! corules! {
//!     struct Packages { needs: Vec<Vec<usize>>, broken: usize }
//!
//!     // `coinductive` lets packages need each other.
//!     coinductive installable(p: usize);
//!     rule install: installable(p) where
//!         check!(p != self.broken, "it is broken"),
//!         forall &q in &self.needs[p] { installable(q) at "/{q}" };
//! }
//!
//! let mut packages = Packages { needs: vec![vec![1], vec![0], vec![0, 3], vec![]], broken: 3 }.solver();
//! assert!(packages.installable(0).holds()?);
//! assert_eq!(packages.installable(2).diagnose()?.to_string(), "/3: it is broken");
//! # Ok::<(), Undecided>(())
//! ```
//!
//! Where only some cycles should count as proofs, a [corule](manual::guide#3-writing-corules) says which.
//!
//! Start with the [guide](manual::guide). The [manual] lists every feature, example and limit.
//!
//! | to | read | API |
//! |---|---|---|
//! | write rules | the [reference](manual::language), with [`match`](manual::language#rules), [`~` on ids](manual::language#patterns), and [`answers` and `yield`](manual::language#collecting) | [`corules!`], [`Observe`], [`Colist`] |
//! | solve a common problem | [recipes](manual::recipes) | |
//! | mix induction and coinduction, negate, or merge values, on a cycle | [mixed groups](manual::language#mixed-groups), [negation](manual::language#negation-through-recursion), [joins](manual::language#joined-outputs) | |
//! | ask, and change the data between queries | [queries, `edit` and `grow`](manual::language#asking), [facts](manual::language#facts), [limits](manual::language#limits), [promises](manual::language#what-every-query-promises) | [`Query`], [`Solver`], [`Limits`], [`Undecided`] |
//! | use the evidence | [proofs](manual::proofs), [pictures](manual::proofs#pictures), [HTML](manual::proofs#web-pages) | [`Derivation`], [`Witness`], [`Refutation`] |
//! | tell your users what is wrong | [diagnosis](manual::diagnosis) | [`Diagnosis`] |
//! | split rules across modules and crates | [large programs](manual::large_programs) | |
//! | check rules against a specification | [principles](manual::principles) | [`Principles`] |
//! | check safety and liveness | [temporal operators](manual::temporal), [LTL with fairness](manual::temporal#formulas-and-fairness), [threads, symmetry and simulation](manual::temporal#larger-models) | [`temporal`] |
//! | use rules that are known only at run time | | [`dynamic`] |
//! | see whole programs | [examples](manual::examples) | |
//!
//! The feature `rayon` adds `temporal::TransitionSystem::parallel`, and the feature `proptest` adds `colist::strategy`.

pub mod temporal;

pub use corules_runtime::*;

/// Turns inference rules and corules into proof types and a solver.
///
/// A block has a struct, which rules reach as `self`, and then predicates and rules in any order:
///
/// ```text
/// struct NAME { … }
/// KIND PREDICATE(INPUT: Type, …) [-> Type];
/// rule NAME: PREDICATE(PATTERN, …) [-> EXPR] [where PREMISE, …];
/// corule NAME: …;
/// ```
///
/// For `struct Lists`, `Lists.solver()` then gives a [`Solver`] with a method for each predicate, which gives a [`Query`].
///
/// | for | see |
/// |---|---|
/// | `inductive`, `coinductive` and `flexible` | [predicates](manual::language#predicates) |
/// | `#[by_address]` and `#[key(EXPR)]` | [keys](manual::language#keys) |
/// | `p(…) -> PAT`, `!p(…)`, `if`, `let`, `exists`, `forall` and `match` | [rules](manual::language#rules) |
/// | `~PAT`, and a variable that is repeated | [patterns](manual::language#patterns) |
/// | `?`, and when a variable is cloned | [expressions](manual::language#expressions) |
/// | `#[priority(n)]` | [mixed groups](manual::language#mixed-groups) |
/// | `#[well_founded]` | [negation through recursion](manual::language#negation-through-recursion) |
/// | `#[join(EXPR)]` | [joined outputs](manual::language#joined-outputs) |
/// | `answers` and `yield` | [collecting](manual::language#collecting) |
/// | `fact` | [facts](manual::language#facts) |
/// | `extern` | [predicates of another block](manual::language#predicates-of-another-block) |
/// | `else`, `at`, `check!`, `fail!`, `warn!`, `type Fault`, `type Segment` and `#[notation]` | [diagnosis](manual::diagnosis#texts) |
/// | each predicate's [`Judgment`], and the enums in a [`Derivation`], a [`Witness`] and a [`Refutation`] | [generated items](manual::language#generated-items) |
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

#[cfg(any(doc, doctest))]
corules_macros::__manual!();
