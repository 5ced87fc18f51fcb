use std::fmt::{Debug, Display};
use std::hash::Hash;

use super::{Flow, GroupInfo, Kind, Outbox, PredicateInfo, Priority, Sink, Tasks};

/// The rules of one `corules!` block.
pub trait System: Sized {
    /// A call of any predicate with an optional output, as users see it.
    type Goal: Clone + Eq + Hash + Debug + Display;
    /// One [`Values`] for each predicate, so that each keeps its keys at their own size.
    type Values;
    /// One [`Outbox`] for each predicate.
    type Outboxes;

    const PREDICATES: &'static [&'static PredicateInfo];
    const GROUPS: &'static [GroupInfo];
    /// Behind a test of this, code is not even compiled for a block that has no use for it.
    const HAS_JOINS: bool = has_group(Self::GROUPS, Kind::Joined);
    const HAS_MIXED: bool = has_group(Self::GROUPS, Kind::Mixed);

    fn no_values() -> Self::Values;

    fn no_outboxes() -> Self::Outboxes;

    fn predicate(goal: &Self::Goal) -> &'static PredicateInfo;

    /// The goal in the `#[notation]` of its predicate, if that has one.
    fn notation(&self, _goal: &Self::Goal) -> Option<String> {
        None
    }

    /// The same for the text after the declaration's `else`.
    fn message(&self, _goal: &Self::Goal) -> Option<String> {
        None
    }

    /// Tells `visitor` the type of the calls of the predicate with this index.
    fn visit<V: Visitor<Self>>(predicate: usize, visitor: V) -> V::Result;
}

const fn has_group(groups: &[GroupInfo], kind: Kind) -> bool {
    let mut group = 0;
    while group < groups.len() && groups[group].kind as u8 != kind as u8 {
        group += 1;
    }
    group < groups.len()
}

/// One predicate of `S` with its inputs.
pub trait Call<S: System>: Clone + Eq + Hash {
    /// `Infallible` for a predicate without an output.
    type Output: Clone + Eq + Hash;

    const INFO: &'static PredicateInfo;
    /// About its group. Behind a test of these, code is compiled only for the predicates that have a use for it.
    const AMONG_OUTPUTS: bool = S::GROUPS[Self::INFO.group].has_outputs;
    const AMONG_JOINS: bool = matches!(S::GROUPS[Self::INFO.group].kind, Kind::Joined);
    /// Whether some rule that cannot wait may read it, so that it can be looked up with others.
    const IS_DEFERRED: bool = !Self::AMONG_OUTPUTS || (Self::AMONG_JOINS && Self::INFO.has_output);

    fn values(all: &S::Values) -> &Values<Self, Self::Output>;

    fn values_mut(all: &mut S::Values) -> &mut Values<Self, Self::Output>;

    fn outbox(all: &S::Outboxes) -> &Outbox<Self>;

    /// Runs its rules, and then its corules. One that may wait for an output is started in `tasks`.
    fn expand<'r, K: Sink<S>>(self, system: &'r S, sink: &'r K, tasks: &mut Tasks<'r>) -> Flow;

    #[inline]
    fn priority(&self, _system: &S) -> Priority {
        Self::INFO.priority
    }

    /// Only called for a joined output.
    #[inline]
    fn join(_system: &S, known: Self::Output, _offered: Self::Output) -> Self::Output {
        known
    }

    fn into_goal(self, output: Option<Self::Output>) -> S::Goal;

    /// Panics on a goal of another predicate.
    fn from_goal(goal: S::Goal) -> (Self, Option<Self::Output>);
}

/// Something to do with a predicate that is known only by its index.
pub trait Visitor<S: System> {
    type Result;

    fn visit<C: Call<S>>(self) -> Self::Result;
}

/// Room for the calls and the outputs of one predicate.
pub struct Values<C, O> {
    pub(crate) calls: Vec<Entry<C>>,
    pub(crate) outputs: Vec<Entry<O>>,
    /// Joined values on the way.
    pub(crate) slots: Vec<O>,
}

/// A value with one word for the engine beside it, so that one cache miss fetches both.
pub(crate) struct Entry<T> {
    pub(crate) value: T,
    pub(crate) mark: u32,
}

impl<C, O> Default for Values<C, O> {
    fn default() -> Self {
        Values { calls: Vec::new(), outputs: Vec::new(), slots: Vec::new() }
    }
}

/// The goal in its predicate's notation, or else as it displays.
pub(crate) fn in_notation<S: System>(system: &S, goal: &S::Goal) -> String {
    system.notation(goal).unwrap_or_else(|| goal.to_string())
}
