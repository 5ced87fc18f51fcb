//! The checker. It is tabled resolution, followed by a fixed point over the rule instances that it has met.
//!
//! `docs/internals.md` has the glossary, and follows one query through these modules. Each uses only those before it:
//!
//! | module | holds |
//! |---|---|
//! | [`budget`] | limits, the meter that counts against them, and the heuristics |
//! | [`graph`] | rule instances as hyperedges, and algorithms on plain graphs |
//! | [`fixpoint`] | what a graph means, for each kind of group |
//! | [`table`] | judgments as dense ids, and what is settled about each |
//! | [`store`] | from users' values to ids, and back |
//! | [`search`] | runs rules until a query is decided |
//!
//! Only `store`, what is implemented for a [`Block`], and the sinks' methods that take a user's value are generic. The
//! rest is compiled once.

mod budget;
mod fixpoint;
mod graph;
mod on_demand;
mod search;
mod store;
mod table;

pub use budget::{Activity, CancelToken, Limits, Progress, Tuning, owned_bytes};
pub(crate) use budget::{Meter, outside};
use fixpoint::{Agenda, Approximation, Bitset, Least, Meaning, Problem, Solution, Strategy, meaning};
pub(crate) use fixpoint::{Weight, vicious_cycle};
pub(crate) use graph::{Adjacency, Components, Tree};
use graph::{Edge, Graph, Index, Instance, Node, Word};
pub(crate) use on_demand::OnDemand;
pub use search::Block;
pub(crate) use search::{Engine, History, Need, Objection, Predicates, SearchRouter, router, with_predicate};
pub(crate) use store::{BATCH, Batch, Store};
pub(crate) use table::{Answers, Id, Numbering, Origin, Reason, Renumbering, Status, Table};
use table::{Lists, Read, Seen, Selection};
