//! Temporal operators on [`Colist`](crate::Colist)s and on transition systems.
//!
//! An operator takes closures and gives a *property*, which is then asked. Every decision is made by rules written
//! with [`corules!`](crate::corules), whose proof types are in [`list_proofs`], [`system_proofs`] and
//! [`formula_proofs`]. For operators that nest, and for fairness, see [`Formula`].
//!
//! ```
//! use corules::Colist;
//! use corules::temporal::{self, Ending, TransitionSystem};
//!
//! let mut pings_are_answered = temporal::leads_to(|&x| x == "ping", |&x| x == "pong");
//! assert!(pings_are_answered.holds(&Colist::cycle(["ping", "idle", "pong"]))?);
//! assert!(!pings_are_answered.holds(&Colist::lasso(["ping"], ["idle"]))?);
//!
//! // A counter that may be reset before it ever gets to 3.
//! let counter = TransitionSystem::new([0], |&n| [("up", 3.min(n + 1)), ("reset", 0)]);
//! assert!(counter.stays_reachable(|&n| n == 3).holds()?);
//! let trace = counter.inevitable(|&n| n == 3).trace()?.expect("a violation");
//! assert_eq!(trace.steps(), [("reset", 0)]);
//! assert_eq!(trace.ending(), Ending::Cycle { start: 0 });
//! # Ok::<(), corules::Undecided>(())
//! ```
//!
//! Closures may borrow. They must be pure, since they may run more than once on one value.

mod explorer;
mod graph;
mod list;
mod ltl;
mod operator;
mod origin;
mod progress;
mod search;
mod system;
mod trace;
mod view;

pub use graph::Explored;
pub use list::{
    ListProperty, ListRelation, always, eventually, eventually_always, infinitely_often, leads_to, pointwise, until,
};
pub use ltl::{Formula, FormulaProperty};
pub use system::{Quotient, SystemProperty, TransitionSystem};
pub use trace::{Ending, Trace};

/// The types that the proofs and refutations about lists are made of. Each judgment's page shows its rules.
pub mod list_proofs {
    pub use super::list::rules::{
        Always, AlwaysStep, Eventually, EventuallyAlways, EventuallyAlwaysInd, EventuallyInd, InfinitelyOften,
        InfinitelyOftenInd, InfinitelyOftenStep, LeadsTo, LeadsToStep, ListGoal, PairGoal, Pointwise, PointwiseStep,
        Until, UntilInd,
    };
}

/// The types that the proofs and refutations about transition systems are made of. Each judgment's page shows its rules.
pub mod system_proofs {
    pub use super::origin::Origin;
    pub use super::system::rules::{
        Inevitable, InevitableInd, InfinitelyOften, InfinitelyOftenInd, InfinitelyOftenStep, Invariant, InvariantStep,
        LeadsTo, LeadsToInd, LeadsToStep, Pending, PendingInd, PendingStep, Reachable, ReachableInd, StaysReachable,
        StaysReachableInd, StaysReachableStep, SystemGoal,
    };
}

/// The types that the proofs and refutations of a [`Formula`] are made of. Each judgment's page shows its rules.
pub mod formula_proofs {
    pub use super::ltl::rules::{
        FormulaGoal, Safe, SafeStep, Satisfied, SatisfiedStep, Unfair, UnfairInd, Unpaid, UnpaidStep,
    };
    pub use super::ltl::{Debt, Point};
}
