//! Decides a judgment by a search in its group, which asks earlier groups as it goes.
//!
//! [`Engine::ask`] is the way in. It has the [`block`] choose the evaluator for the group: [`plain`] without outputs,
//! [`tabling`] with outputs, or [`joins`]. The [`driver`] gives that the work which the [`schedule`] and the [`probe`]
//! pick. The evaluator runs rules against a [`sink`], which writes their instances to the [`model`], and the model gives
//! the verdicts. A [`small`] query skips all that but the sink, and [`retry`] sees to it that no error comes too early.
//! Where facts change, [`refresh`] checks what was settled before its rules run again, and [`direct`] lists the outputs
//! of a call that is not recursive.

mod blame;
mod block;
mod direct;
mod dispatch;
mod driver;
mod engine;
mod evaluator;
mod given;
mod joins;
mod model;
mod need;
mod plain;
mod probe;
mod refresh;
mod repeats;
mod retry;
mod router;
mod schedule;
mod sink;
mod small;
mod tabling;

pub use block::Block;
pub(crate) use dispatch::with_predicate;
pub(crate) use engine::{Engine, History, Objection, Predicates};
pub(crate) use need::Need;
pub(crate) use router::{SearchRouter, router};
