//! Every fault of a failed query, in the words of the rules' author.
//!
//! [`ways`] reads the attempts at one judgment off its replay, [`failures`] keeps them and ranks them by how close they come,
//! [`choice`] takes one for each judgment, with [`component`] where they form cycles, and [`trails`] follows those from the
//! query to the faults.

mod choice;
mod component;
mod failures;
mod fault;
mod trails;
mod ways;

pub use fault::{Diagnosis, Fault};
pub(crate) use trails::diagnose;
