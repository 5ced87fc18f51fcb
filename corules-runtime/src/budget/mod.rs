//! What a query may spend, and what it says when that is not enough.

mod limits;
mod meter;
mod undecided;

pub use limits::{CancelToken, Limits, Progress};
pub(crate) use meter::Meter;
pub use undecided::{Limit, Undecided};
