//! The contract between rule bodies and the runtime.
//!
//! Each rule is compiled once, to code that walks its instances from left to right and tells a [`Sink`] what it meets.
//! Solving, replaying and verifying are three sinks for the same code.

mod operands;
mod sink;
mod tasks;

use std::fmt::{Debug, Display};
use std::hash::Hash;

pub use operands::{KnownOutput, Operand, Spare};
pub use sink::{Fallible, Flow, Halt, Sink, Want};
pub(crate) use tasks::Frame;
pub use tasks::{Moved, Router, Tasks};

use crate::info::{GroupInfo, PredicateInfo};

/// The rules of one `corules!` block.
pub trait System: Sized {
    /// A predicate with its inputs.
    type Call: Clone + Eq + Hash;
    /// An output of any predicate.
    type Output: Clone + Eq + Hash;
    /// A call with an optional output, as users see it.
    type Goal: Clone + Debug + Display;

    const PREDICATES: &'static [&'static PredicateInfo];
    const GROUPS: &'static [GroupInfo];

    fn predicate(call: &Self::Call) -> &'static PredicateInfo;

    fn goal(call: Self::Call, output: Option<Self::Output>) -> Self::Goal;

    /// Runs the rules of `call`, and then its corules. One that may wait for an output is started in `tasks`.
    fn expand<'r, K: Sink<Self>>(&'r self, call: Self::Call, sink: &'r K, tasks: &mut Tasks<'r>) -> Flow;
}

/// Runs every rule of `call` that the sink wants to see.
#[inline]
pub(crate) fn expand<'r, S: System, K: Sink<S>>(
    system: &'r S,
    call: S::Call,
    sink: &'r K,
    tasks: &mut Tasks<'r>,
) -> Result<(), crate::budget::Undecided> {
    match system.expand(call, sink, tasks) {
        Ok(()) | Err(Halt::Enough) => Ok(()),
        Err(Halt::Undecided(undecided)) => Err(undecided),
    }
}
