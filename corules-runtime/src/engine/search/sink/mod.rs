//! The sink of a search, which logs each rule instance as an edge.
//!
//! Its [`Writer`] is the same for every evaluator. What differs is the [`Delivery`] of the group's own outputs.

mod forall;
mod immediate;
mod lemmas;
mod negation;
mod premises;
mod waiting;
mod writer;

pub(super) use immediate::Immediate;
pub(super) use lemmas::{Answered, Searching};
pub(super) use premises::{Cursor, Delivery, Logger};
pub(super) use writer::Writer;
