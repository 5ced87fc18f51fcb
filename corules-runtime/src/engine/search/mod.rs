//! Decides a judgment by a search in its group, which asks earlier groups as it goes.

mod ask;
mod batch;
mod blame;
mod circular;
mod costs;
mod course;
mod debt;
mod depth;
mod dive;
mod engine;
mod expand;
mod forall;
mod frontier;
mod joins;
mod looks;
mod model;
mod need;
mod premises;
mod region;
mod rerun;
mod role;
mod rounds;
mod runs;
mod scratch;
mod sink;
mod snapshot;
mod streams;
mod turns;
mod visits;

pub(crate) use engine::{Engine, History};
pub(crate) use need::Need;
