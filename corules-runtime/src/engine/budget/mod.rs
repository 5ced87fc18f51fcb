//! What a query may spend.

mod limits;
mod memory;
mod meter;
pub(crate) mod outside;
mod timer;
mod tuning;
mod weight;

pub use limits::{CancelToken, Limits, Progress};
pub(crate) use meter::Meter;
pub use tuning::{Activity, Tuning};
pub use weight::owned_bytes;
