//! The dependency graph of a search, and the algorithms on plain graphs that the whole runtime shares.

mod adjacency;
mod components;
mod index;
mod log;
mod tree;

pub(crate) use adjacency::Adjacency;
pub(crate) use components::Components;
pub(super) use index::Index;
pub(super) use log::{Edge, Graph, Instance, Node, Word};
pub(crate) use tree::Tree;
