//! Reads traces off refutations. Nothing here searches.

use std::fmt::Debug;
use std::hash::Hash;
use std::mem::discriminant;

use super::rules::{SystemGoal, SystemSolver};
use crate::temporal::explorer::Explorer;
use crate::temporal::graph::{Graph, StateId, impure};
use crate::temporal::origin::Origin;
use crate::temporal::trace::{Ending, Trace};
use crate::{Cause, Refutation, Undecided};

type Traced<S, A> = Result<Trace<S, A>, Undecided>;

/// The run that violates the query of `refutation`, which is about any operator but `invariant` and `reachable`.
pub(super) fn violation<S: Clone + Eq + Hash + Debug, A>(
    solver: &mut SystemSolver<'_, StateId>,
    explorer: &Explorer<'_, S, A>,
    refutation: Refutation<SystemGoal<StateId>>,
) -> Traced<S, A> {
    let mut states = states_along(&refutation);
    let ending = match refutation.root().goal() {
        SystemGoal::StaysReachable { .. } => Ending::GoalUnreachable,
        // The path stops at a state outside the bound, which is `inevitable`. The refutation of that goes on.
        _ if refutation.root().is_bounded() == Some(false) => {
            let escape = Origin::State(states.pop().ok_or_else(impure)?);
            drop(refutation);
            explorer.carry_on();
            let rest = solver.inevitable(escape).prove()?.into_result().err().ok_or_else(impure)?;
            states.extend(states_along(&rest));
            end_run(&mut states, &rest)
        }
        _ => end_run(&mut states, &refutation),
    };
    label(explorer.graph, &states, ending)
}

/// Completes a run whose last states are those of `refutation`, by closing its cycle if it has one.
fn end_run(states: &mut Vec<StateId>, refutation: &Refutation<SystemGoal<StateId>>) -> Ending {
    let Cause::CircularSupport { .. } = refutation.cause() else { return Ending::Deadlock };
    let start = states.len() - refutation.cycle().len();
    states.push(states[start]);
    Ending::Cycle { start }
}

fn states_along(refutation: &Refutation<SystemGoal<StateId>>) -> Vec<StateId> {
    let mut states = Vec::with_capacity(refutation.path().len() + 1);
    let mut predicate = discriminant(refutation.query().goal());
    for failure in refutation.path() {
        // The rules between `leads_to` and `pending` stay at one state; all others take a transition.
        let previous = std::mem::replace(&mut predicate, discriminant(failure.goal()));
        if previous == predicate {
            states.extend(state_of(failure.goal()).copied());
        }
    }
    states
}

fn state_of(goal: &SystemGoal<StateId>) -> Option<&StateId> {
    match goal {
        SystemGoal::Invariant { from }
        | SystemGoal::Reachable { from }
        | SystemGoal::Inevitable { from }
        | SystemGoal::InfinitelyOften { from }
        | SystemGoal::LeadsTo { from }
        | SystemGoal::StaysReachable { from } => state_at(from),
        SystemGoal::Pending { state } => Some(state),
    }
}

fn state_at(origin: &Origin<StateId>) -> Option<&StateId> {
    match origin {
        Origin::Initial => None,
        Origin::State(state) => Some(state),
    }
}

/// Gives each step the action of the first transition that makes it.
pub(super) fn label<S: Clone + Eq + Hash, A>(
    graph: &Graph<'_, S, A>,
    states: &[StateId],
    ending: Ending,
) -> Traced<S, A> {
    let steps = states.windows(2).map(|pair| graph.transition(pair[0], pair[1], |_| true));
    Ok(Trace::new(graph.state(*states.first().ok_or_else(impure)?), steps.collect::<Result<_, _>>()?, ending))
}
