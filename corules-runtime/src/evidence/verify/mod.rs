//! Checks a proof by replaying each node against its rule. The solver is trusted only for negated premises, for
//! `answers`, and for whether a joined value is final.

mod claim;
mod cycles;
mod inspector;
mod matcher;
mod rules;
mod walk;

pub use claim::{CheckInd, CheckStep, Claim, Proof};
pub(super) use rules::{Verifiable, VerifyRouter};
pub(crate) use walk::verify;
