//! The proof principles, as checks of a specification on given inputs.

mod audit;
mod bounded;
mod check;
mod counterexample;
mod lazy;
mod specification;

pub(crate) use bounded::witnesses;
pub(crate) use check::{Check, each_input};
pub use counterexample::{Checked, Counterexample};
pub(crate) use lazy::witness;
pub use specification::Specification;
