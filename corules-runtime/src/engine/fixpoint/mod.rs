//! Fixed points of ground rule instances, one file for each meaning. Nothing here knows about users' types.

mod bounded;
mod components;
mod cycle;
mod graph;
mod greatest;
mod index;
mod joined;
mod ladder;
mod least;
mod nested;
mod reading;
#[cfg(test)]
mod tests;

pub(crate) use cycle::vicious_cycle;
pub(super) use graph::{Graph, Header, Instance, Node};
pub(super) use joined::Agenda;
pub(super) use nested::Strategy;
pub(crate) use nested::Weight;
pub(super) use reading::{Problem, Question, Reading};
