//! Puts a violating run together from what the solver has settled. A refutation will not do: it follows one debt.

mod cycle;
mod region;

use std::fmt::Debug;
use std::hash::Hash;

use self::cycle::Tour;
use self::region::{Region, Step};
use super::product::{PointId, Product};
use super::rules::FormulaSolver;
use crate::__private::Allowance;
use crate::Undecided;
use crate::temporal::graph::StateId;
use crate::temporal::{Ending, Trace};

/// A step of the system alone.
#[derive(Clone, Copy, PartialEq)]
struct Transition {
    from: StateId,
    place: u32,
    to: StateId,
}

/// For a `solver` that has found the property to fail.
pub fn violation<S: Clone + Eq + Hash + Debug, A>(
    product: &Product<'_, S, A>,
    solver: &mut FormulaSolver<'_, PointId>,
) -> Result<Trace<S, A>, Undecided> {
    let limits = product.explorer.evidence_limits();
    let allowance = &Allowance::new(&limits);
    let region = &Region::explore(product, solver, allowance)?;
    let (end, cycle) = match region.violated {
        Some(end) => (end, Vec::new()),
        None => Tour { product, region, allowance }.find().map(|cycle| (cycle[0].0, cycle))?,
    };
    let prefix = region.points.path_to(end);
    let start = region.points.node(prefix.first().map_or(end, |step| step.0)).state;
    let (transitions, ending) = project(region, &prefix, &cycle);

    let graph = product.explorer.graph;
    let steps = transitions.iter().map(|step| {
        allowance.spend(1)?;
        graph.transition(step.from, step.to, |place| place == step.place as usize)
    });
    let trace = Trace::new(graph.state(start), steps.collect::<Result<_, _>>()?, ending);
    Ok(trace.with_atoms(|state, action| product.atoms_of(state, action)))
}

/// What the system does on a run of the product.
fn project(region: &Region, prefix: &[Step], cycle: &[Step]) -> (Vec<Transition>, Ending) {
    let transition = |&(from, step): &Step| {
        Some(Transition { from: region.points.node(from).state, place: step.transition?, to: step.to.state })
    };
    let mut run: Vec<_> = prefix.iter().chain(cycle).map_while(transition).collect();
    if run.len() < prefix.len() + cycle.len() {
        return (run, Ending::Deadlock);
    }
    if cycle.is_empty() {
        return (run, Ending::BadState);
    }
    // The system may have entered its cycle before the automaton did.
    let mut start = prefix.len();
    while start > 0 && run.last() == Some(&run[start - 1]) {
        run.pop();
        start -= 1;
    }
    (run, Ending::Cycle { start })
}
