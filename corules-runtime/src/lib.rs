//! The runtime of `corules`: one generic checker for induction, coinduction and bounded
//! coinduction, with proofs, refutations, proof principles and [`Colist`].
//!
//! Most users depend on `corules`, which re-exports all of this beside the macro. This crate also works with just
//! `corules-macros`, and on its own through [`dynamic`].

mod budget;
pub mod colist;
mod contract;
pub mod dynamic;
mod engine;
mod explain;
mod extract;
mod fixpoint;
mod info;
mod observe;
mod principles;
mod proof;
mod query;
mod render;
mod replay;
mod solve;
mod solver;
mod table;
mod text;
mod value;
mod verdict;
mod verify;

pub use budget::{CancelToken, Limit, Limits, Progress, Undecided};
pub use colist::Colist;
pub use explain::{Attempt, Cause, Failure, Item, Obstacle, Refutation};
pub use info::Source;
pub use observe::Observe;
pub use principles::{Checked, Counterexample, Principles, Specification};
pub use proof::{
    CoinductiveJudgment, Derivable, Derivation, FlexibleJudgment, HasOutput, Invalid, Judgment, Unfoldable, Witness,
};
pub use query::Query;
pub use solver::Solver;
pub use verdict::Verdict;
pub use verify::Proof;

/// What a program that writes rules and asks about them needs, apart from the macro.
pub mod prelude {
    pub use crate::colist::View::{Cons, Nil};
    pub use crate::{Colist, Derivation, Limits, Observe, Principles as _, Solver as _, Undecided, Verdict, Witness};
}

/// What only generated code uses. None of it is a promise.
#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
