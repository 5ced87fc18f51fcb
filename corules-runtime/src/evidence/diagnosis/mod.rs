//! Every fault and every warning of a query, in the words of the rules' author.
//!
//! [`ways`] reads the attempts at one judgment off its replay, [`failures`] keeps them and ranks them by how close they
//! come, and [`choice`] takes one for each judgment, with [`component`] where they form cycles. [`faults`] words what is
//! wrong in those, and [`warnings`] finds what warns, with [`notes`] for one judgment. Each gives a graph of [`findings`],
//! which [`listing`] puts in order, and [`diagnose`] gives the types of the block.

mod choice;
mod component;
mod diagnose;
mod failures;
mod fault;
mod faults;
mod findings;
mod listing;
mod notes;
mod warnings;
mod ways;

pub(crate) use diagnose::diagnose;
pub(crate) use fault::Report;
pub use fault::{Diagnosis, Fault};
pub(crate) use listing::Line;
