//! The sinks of a search, which log each rule instance as an edge: a [`Writer`], and around it a [`Waiter`] for rules
//! that wait for outputs.

mod forall;
mod lemmas;
mod waiter;
mod waiting;
mod writer;

pub(super) use lemmas::{Answered, Searching};
pub(super) use waiter::{Delivery, Waiter};
pub(super) use waiting::{Cursor, Waiting};
pub(super) use writer::Writer;
