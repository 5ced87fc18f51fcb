//! What a graph of rule instances means, with one file for each meaning. Nothing here knows about users' types.

mod agenda;
mod approximation;
mod bitset;
mod bounded;
mod cycle;
mod greatest;
mod least;
mod meaning;
mod nested;
#[cfg(test)]
mod tests;

pub(super) use agenda::Agenda;

pub(super) use bitset::Bitset;
pub(crate) use cycle::vicious_cycle;
pub(super) use meaning::{Approximation, Meaning, Problem, meaning};
pub(super) use nested::Strategy;
pub(crate) use nested::Weight;
