//! The runtime of `corules`: one generic checker for induction, coinduction and bounded
//! coinduction, with proofs, refutations, proof principles and [`Colist`].
//!
//! Most users depend on `corules`, which re-exports all of this beside the macro. This crate also works with just
//! `corules-macros`, and on its own through [`dynamic`].

pub mod colist;
pub mod dynamic;
mod engine;
mod evidence;
mod principles;
mod query;
mod render;
mod rules;
mod solver;

pub use colist::Colist;
pub use engine::{CancelToken, Limits, Progress};
pub use evidence::Verdict;
pub use evidence::diagnosis::{Diagnosis, Fault};
pub use evidence::principles::{Checked, Counterexample, Specification};
pub use evidence::proof::{
    CoinductiveJudgment, Derivable, Derivation, FactJudgment, FlexibleJudgment, HasOutput, Invalid, Judgment, Subproof,
    Subproofs, Unfoldable, Witness,
};
pub use evidence::refutation::{Attempt, Cause, Failure, Item, Obstacle, Refutation};
pub use evidence::verify::Proof;
pub use principles::Principles;
pub use query::Query;
pub use render::{Evidence, Shown};
pub use rules::{Limit, Observe, Source, Undecided};
pub use solver::Solver;

/// What a program that writes rules and asks about them needs, apart from the macro.
pub mod prelude {
    pub use crate::colist::View::{Cons, Nil};
    pub use crate::{Colist, Derivation, Limits, Observe, Principles as _, Solver as _, Undecided, Verdict, Witness};
}

/// What only generated code uses. None of it is a promise.
#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
