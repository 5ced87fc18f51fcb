use std::fmt::{self, Debug};
use std::hash::Hash;

use super::evidence;
use super::rules::{Origin, SystemGoal, SystemSolver};
use super::trace::Trace;
use crate::temporal::operator::Operator;
use crate::{Invalid, Judgment, Limits, Refutation, Solver, Undecided, Verdict};

/// An operator on a [`TransitionSystem`](super::TransitionSystem) with its conditions. `J` is the judgment that it proves.
///
/// A query takes time linear in the states and transitions that it reaches, from all initial states together. The
/// property remembers what it has settled, so [`holds_from`](Self::holds_from) every state costs about as much as one
/// query that reaches them all. Traces and proofs are worked out anew for each call.
///
/// A query is [`Undecided`] if it reaches its [`Limits`]. On an infinite state space that is the result unless a finite
/// part of the space settles the question.
#[must_use = "a property does nothing until it is asked: call `.holds()`, `.trace()` or `.prove()`"]
pub struct SystemProperty<'a, S: Clone + Eq + Hash + Debug, A, J: Judgment> {
    pub(super) solver: SystemSolver<'a, S, A>,
    pub(super) operator: SystemOperator<'a, S, A, J>,
    pub(super) traced: Traced,
}

pub(super) type SystemOperator<'a, S, A, J> = Operator<SystemSolver<'a, S, A>, Origin<S>, J, SystemGoal<S>>;

/// Which verdict a single run can show.
#[derive(Clone, Copy)]
pub(super) enum Traced {
    Violation,
    PathToGoal,
}

impl<S: Clone + Eq + Hash + Debug, A, J: Judgment> SystemProperty<'_, S, A, J> {
    /// This property, with other limits for each query from now on. It keeps what it has settled.
    ///
    /// A state counts as one judgment, and for `leads_to` as up to two.
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.solver.set_limits(limits);
        self
    }

    /// Whether the property holds of the system.
    pub fn holds(&mut self) -> Result<bool, Undecided> {
        (self.operator.holds)(&mut self.solver, Origin::Initial)
    }

    /// Whether the property would hold if `state` were the only initial state.
    pub fn holds_from(&mut self, state: S) -> Result<bool, Undecided> {
        (self.operator.holds)(&mut self.solver, Origin::State(state))
    }

    /// A violation, or `None` if the property holds.
    ///
    /// For [`reachable`](super::TransitionSystem::reachable) it is the other way round: a path to the goal, or `None`
    /// if there is none. The limits count afresh for deciding, for finding a cycle and for reading off the trace.
    pub fn trace(&mut self) -> Result<Option<Trace<S, A>>, Undecided> {
        self.trace_at(Origin::Initial)
    }

    /// As [`trace`](Self::trace), if `state` were the only initial state.
    pub fn trace_from(&mut self, state: S) -> Result<Option<Trace<S, A>>, Undecided> {
        self.trace_at(Origin::State(state))
    }

    /// A proof that the property holds of the system, or the reason why it does not, in terms of its rules.
    pub fn prove(&mut self) -> Result<Verdict<J::Proof, Refutation<SystemGoal<S>>>, Undecided> {
        (self.operator.prove)(&mut self.solver, Origin::Initial)
    }

    /// As [`prove`](Self::prove), if `state` were the only initial state.
    pub fn prove_from(&mut self, state: S) -> Result<Verdict<J::Proof, Refutation<SystemGoal<S>>>, Undecided> {
        (self.operator.prove)(&mut self.solver, Origin::State(state))
    }

    /// Checks that `proof` establishes its own judgment for this system and these conditions; see [`Solver::verify`].
    pub fn verify(&mut self, proof: &J::Proof) -> Result<(), Invalid> {
        (self.operator.verify)(&mut self.solver, proof)
    }

    fn trace_at(&mut self, from: Origin<S>) -> Result<Option<Trace<S, A>>, Undecided> {
        // Deciding first saves building evidence for the verdict that has no trace.
        match (self.traced, (self.operator.holds)(&mut self.solver, from.clone())?) {
            (Traced::PathToGoal, true) => evidence::path_to_goal(&mut self.solver, from).map(Some),
            (Traced::Violation, false) => {
                let refutation = (self.operator.prove)(&mut self.solver, from)?.into_result().err();
                refutation.map(|refutation| evidence::violation(&mut self.solver, refutation)).transpose()
            }
            _ => Ok(None),
        }
    }
}

impl<S: Clone + Eq + Hash + Debug, A, J: Judgment> Debug for SystemProperty<'_, S, A, J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SystemProperty").finish_non_exhaustive()
    }
}
