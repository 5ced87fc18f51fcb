//! Why a judgment does not hold.

mod analysis;
mod attempt;
mod attempts;
mod chain;
mod failure;
mod path;

pub use attempt::{Attempt, Item, Obstacle};
pub(super) use attempts::items_around;
pub use failure::{Cause, Failure, Refutation};
pub(super) use path::{explain, failure};
