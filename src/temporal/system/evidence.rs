//! Reads traces off proofs and refutations. Nothing here searches.

use std::fmt::Debug;
use std::hash::Hash;
use std::mem::discriminant;

use super::graph::Graph;
use super::rules::{Origin, ReachableInd, SystemGoal, SystemSolver};
use super::trace::{Ending, Trace};
use crate::{Cause, Refutation, Solver, Undecided};

type Traced<S, A> = Result<Trace<S, A>, Undecided>;

/// The path that a derivation of `reachable`, which holds, takes.
pub(super) fn path_to_goal<S: Clone + Eq + Hash + Debug, A>(
    solver: &mut SystemSolver<'_, S, A>,
    from: Origin<S>,
) -> Traced<S, A> {
    let proof = solver.reachable(from).prove()?.into_result().map_err(|_| impure())?;
    let nodes = std::iter::successors(Some(proof), |node| match node.rule() {
        ReachableInd::Initially(rest) | ReachableInd::Later(rest) => Some(rest.clone()),
        ReachableInd::Now => None,
    });
    let states = nodes.filter_map(|node| state_at(&node.judgment().from).cloned()).collect();
    label(solver.as_system().graph, states, Ending::Goal)
}

/// The run that violates the query of `refutation`, which is about any operator but `reachable`.
pub(super) fn violation<S: Clone + Eq + Hash + Debug, A>(
    solver: &mut SystemSolver<'_, S, A>,
    refutation: Refutation<SystemGoal<S>>,
) -> Traced<S, A> {
    let mut states = states_along(&refutation);
    let ending = match refutation.root().goal() {
        SystemGoal::Invariant { .. } => Ending::BadState,
        SystemGoal::StaysReachable { .. } => Ending::GoalUnreachable,
        // The path stops at a state outside the bound, which is `inevitable`. The refutation of that goes on.
        _ if refutation.root().is_bounded() == Some(false) => {
            let escape = Origin::State(states.pop().ok_or_else(impure)?);
            drop(refutation);
            let rest = solver.inevitable(escape).prove()?.into_result().err().ok_or_else(impure)?;
            states.extend(states_along(&rest));
            end_run(&mut states, &rest)
        }
        _ => end_run(&mut states, &refutation),
    };
    label(solver.as_system().graph, states, ending)
}

/// Completes a run whose last states are those of `refutation`, by closing its cycle if it has one.
fn end_run<S: Clone + Eq + Hash + Debug>(states: &mut Vec<S>, refutation: &Refutation<SystemGoal<S>>) -> Ending {
    let Cause::CircularSupport { .. } = refutation.cause() else { return Ending::Deadlock };
    let start = states.len() - refutation.cycle().len();
    states.push(states[start].clone());
    Ending::Cycle { start }
}

fn states_along<S: Clone + Eq + Hash + Debug>(refutation: &Refutation<SystemGoal<S>>) -> Vec<S> {
    let mut states = Vec::with_capacity(refutation.path().len() + 1);
    let mut predicate = discriminant(refutation.query().goal());
    for failure in refutation.path() {
        // The rules between `leads_to` and `pending` stay at one state; all others take a transition.
        let previous = std::mem::replace(&mut predicate, discriminant(failure.goal()));
        if previous == predicate {
            states.extend(state_of(failure.goal()).cloned());
        }
    }
    states
}

fn state_of<S: Clone + Eq + Hash + Debug>(goal: &SystemGoal<S>) -> Option<&S> {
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

fn state_at<S>(origin: &Origin<S>) -> Option<&S> {
    match origin {
        Origin::Initial => None,
        Origin::State(state) => Some(state),
    }
}

/// Gives each step the action of the first transition that makes it.
fn label<S: Eq, A>(graph: &Graph<'_, S, A>, states: Vec<S>, ending: Ending) -> Traced<S, A> {
    let steps = states.windows(2).map(|pair| graph.successors(&pair[0]).find(|(_, next)| *next == pair[1]));
    let steps = steps.collect::<Option<_>>().ok_or_else(impure)?;
    Ok(Trace::new(states.into_iter().next().ok_or_else(impure)?, steps, ending))
}

fn impure() -> Undecided {
    Undecided::other("the successor function or a condition gave another result when it ran again; it must be pure")
}
