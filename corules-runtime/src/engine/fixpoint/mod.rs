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
mod well_founded;

pub(super) use agenda::Agenda;
pub(super) use bitset::Bitset;
pub(crate) use cycle::vicious_cycle;
pub(super) use least::Least;
pub(super) use meaning::{Approximation, Meaning, Problem, Solution, meaning};
pub(super) use nested::Strategy;
pub(crate) use nested::Weight;
