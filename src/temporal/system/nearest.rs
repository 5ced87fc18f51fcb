//! A shortest path to a state that a query has reached. The solver's evidence will not do: its dive may have come first.

use std::fmt::Debug;
use std::hash::Hash;

use crate::__private::Allowance;
use crate::temporal::explorer::Explorer;
use crate::temporal::graph::{Row, StateId, impure};
use crate::temporal::origin::Origin;
use crate::temporal::search::BreadthFirst;
use crate::{Limit, Undecided};

/// If the limits end the search, it is the shortest through explored states.
pub fn shortest_path<S: Clone + Eq + Hash + Debug, A>(
    explorer: &Explorer<'_, S, A>,
    from: Origin<StateId>,
    is_end: &dyn Fn(StateId) -> bool,
) -> Result<Vec<StateId>, Undecided> {
    let graph = explorer.graph;
    let search = |allowance: &Allowance<'_>, row_of: &dyn Fn(StateId) -> Result<Option<Row>, Undecided>| {
        let mut next = if let Origin::State(state) = from { vec![state] } else { graph.initial.clone() };
        let (mut search, mut edge) = (BreadthFirst::new(), None);
        loop {
            if let Some(end) = next.drain(..).find_map(|to| search.reach(to, edge).filter(|_| is_end(to))) {
                let numbers = search.path_to(end).into_iter().map(|(from, ())| from).chain([end]);
                return Ok(numbers.map(|number| search.node(number)).collect());
            }
            let (_, state) = search.visit().ok_or_else(impure)?;
            edge = Some(());
            if let Some(row) = row_of(state)? {
                next.extend(graph.targets(row));
                allowance.spend(1 + row.len() as u64).and(allowance.keep(row.bytes() as u64))?;
            }
        }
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
