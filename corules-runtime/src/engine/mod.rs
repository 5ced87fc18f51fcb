//! The checker: a budget, a table of what is known, the search that fills it, and the fixed points that give verdicts.

mod budget;
mod fixpoint;
mod search;
mod table;

pub(crate) use budget::Meter;
pub(crate) use budget::outside;
pub use budget::{CancelToken, Limits, Progress, owned_bytes};
pub(crate) use fixpoint::{Weight, vicious_cycle};
pub(crate) use search::{Engine, History, Need};
pub(crate) use table::{Answers, Deferred, Id, Ledger, Numbering, Origin, Status, Table};
