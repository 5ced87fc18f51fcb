//! Why a judgment does not hold.

mod analysis;
mod path;
mod refutation;
mod web;

pub(crate) use analysis::Analysis;
pub(crate) use path::explain;
pub use refutation::{Attempt, Cause, Failure, Item, Obstacle, Refutation};
