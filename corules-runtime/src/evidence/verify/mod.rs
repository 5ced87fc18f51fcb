//! Checks a proof by replaying each node against its rule. No table is trusted, except for negated premises.

mod claim;
mod cycles;
mod inspector;
mod matcher;
mod rules;
mod walk;

pub use claim::{CheckInd, CheckStep, Claim, Proof};
pub(crate) use walk::verify;
