use std::fmt::{Debug, Display};
use std::hash::Hash;

use super::{Facts, Flow, GroupInfo, Kind, Place, PredicateInfo, Priority, Sink, Tasks, Text, Uses, ValuesOf};

/// The rules of one `corules!` block.
pub trait System: Sized {
    /// A call of any predicate with an optional output, as users see it.
    type Goal: Clone + Eq + Hash + Debug + Display;
    /// One [`Values`](super::Values) for each predicate, and the values of each block that it imports.
    type Values;
    /// What the author's messages are kept as, and the steps of trails.
    type Fault: Display + 'static;
    type Segment: Display + 'static;

    /// Its own, without those that it imports.
    const PREDICATES: &'static [PredicateInfo];
    const GROUPS: &'static [GroupInfo];

    fn no_values(at: Place) -> Self::Values;

    /// Trades the facts that two sets of values store.
    fn swap_facts(_ours: &mut Self::Values, _theirs: &mut Self::Values) {}

    /// The index of the predicate of one of its own goals.
    fn predicate(goal: &Self::Goal) -> usize;

    /// The goal in the `#[notation]` of its predicate, if that has one.
    fn notation(&self, _goal: &Self::Goal) -> Option<String> {
        None
    }

    /// The same for the text after the declaration's `else`.
    fn message(&self, _goal: &Self::Goal) -> Option<Text> {
        None
    }

    /// Through these, a type that is not `Display` is one error, and not one for each text.
    fn fault_text(value: Self::Fault) -> Text {
        Box::new(value)
    }

    fn segment_text(value: Self::Segment) -> Text {
        Box::new(value)
    }

    /// Tells `visitor` the type of the calls of the predicate with this index.
    fn visit<V: Visitor<Self>>(predicate: usize, visitor: V) -> V::Result;
}

/// One predicate with its inputs, as far as storing it goes.
pub trait Key: Clone + Eq + Hash {
    /// `Infallible` for a predicate without an output.
    type Output: Clone + Eq + Hash;

    const INFO: &'static PredicateInfo;

    /// The same inputs, as a *strict* call or not. For a strict one a `warn!` fails, in its rules and below them.
    ///
    /// Only a call that may warn has both forms. Users' judgments and goals stand for the one that is not strict.
    fn strict(self, _is_strict: bool) -> Self {
        self
    }
}

/// One predicate of `S` with its inputs, and its rules.
pub trait Call<S: System>: Key {
    /// About its group. Behind a test of these, code is compiled only for the predicates that have a use for it.
    const GROUP: &'static GroupInfo = &S::GROUPS[Self::INFO.group];
    const AMONG_OUTPUTS: bool = Self::GROUP.has_outputs;
    const AMONG_JOINS: bool = matches!(Self::GROUP.kind, Kind::Joined);
    const RESTS_ON: Uses = Self::GROUP.rests_on;

    fn values(all: &S::Values) -> &ValuesOf<Self>;

    /// Only called for a fact.
    fn facts(_all: &S::Values) -> &Facts<Self> {
        unreachable!("only a fact has stored judgments")
    }

    /// Runs its rules, and then its corules. One that may wait for an output is started in `tasks`.
    fn expand<'r, K: Sink>(self, system: &'r S, values: &'r S::Values, sink: &'r K, tasks: &mut Tasks<'r>) -> Flow;

    fn priority(&self, _system: &S) -> Priority {
        Self::INFO.priority
    }

    /// Only called for a joined output.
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
