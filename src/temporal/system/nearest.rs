//! A shortest path to a state that a query has reached. The solver's evidence will not do: its dive may have come first.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::hash::Hash;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::explorer::Explorer;
use super::graph::{Row, StateId, impure};
use super::rules::Origin;
use crate::__private::Allowance;
use crate::{Limit, Undecided};

type Path = Result<Vec<StateId>, Undecided>;

/// If the limits end the search, it is the shortest through explored states.
pub fn shortest_path<S: Clone + Eq + Hash + Debug, A>(
    explorer: &Explorer<'_, S, A>,
    from: Origin<StateId>,
    is_end: &dyn Fn(StateId) -> bool,
) -> Path {
    let graph = explorer.graph;
    let search = |allowance: &Allowance<'_>, row_of: &dyn Fn(StateId) -> Result<Option<Row>, Undecided>| {
        let starts = if let Origin::State(state) = from { vec![state] } else { graph.initial.clone() };
        breadth_first(starts, is_end, &|state, next| {
            let Some(row) = row_of(state)? else { return Ok(()) };
            next.extend(graph.targets(row));
            allowance.spend(1 + row.len() as u64).and(allowance.keep(row.bytes() as u64))
        })
    };
    let path = explorer.allowance(|allowance| search(allowance, &|state| explorer.row(state).map(Some)));
    match path.as_ref().map_err(Undecided::limit) {
        Ok(_) | Err(None | Some(Limit::Cancelled)) => path,
        Err(Some(_)) => {
            explorer.carry_on();
            search(&Allowance::new(&explorer.evidence_limits()), &|state| Ok(graph.row(state)))
        }
    }
}

/// Adds the successors of a state to a list.
type Expand<'a> = &'a dyn Fn(StateId, &mut Vec<StateId>) -> Result<(), Undecided>;

fn breadth_first(starts: Vec<StateId>, is_end: &dyn Fn(StateId) -> bool, expand: Expand<'_>) -> Path {
    let (mut waiting, mut parents) = (VecDeque::new(), HashMap::<_, _, RandomState>::default());
    let (mut parent, mut next) = (None, starts);
    loop {
        for state in next.drain(..) {
            if parents.try_insert(state, parent).is_err() {
                continue;
            }
            if is_end(state) {
                let mut path = Vec::from_iter(std::iter::successors(Some(state), |state| parents[state]));
                path.reverse();
                return Ok(path);
            }
            waiting.push_back(state);
        }
        let state = waiting.pop_front().ok_or_else(impure)?;
        expand(state, &mut next)?;
        parent = Some(state);
    }
}
