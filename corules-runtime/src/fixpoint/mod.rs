//! Fixed points of ground rule instances. Nothing here knows about users' types.

mod graph;
mod greatest;
mod least;
#[cfg(test)]
mod tests;

pub(crate) use graph::{Graph, Instance, Node};
pub(crate) use greatest::Greatest;
pub(crate) use least::Least;
