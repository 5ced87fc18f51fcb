//! A spanning tree of the states that one query reaches.
//!
//! `invariant` and `reachable` ask only which states are reached, so one transition into each state gives the same
//! verdict as all of them, and takes far less memory. What the solver settles about the other states on the way is
//! right too if the query had to reach them all. Otherwise it must be forgotten.

use crate::temporal::graph::{StateId, Targets, make_room};

#[derive(Default)]
pub struct Tree {
    /// By state.
    parents: Vec<Option<StateId>>,
}

impl Tree {
    /// Adds to `children` the `targets` of `from` to which no other state has led before. The graph has so many `states`.
    pub fn claim(&mut self, from: StateId, targets: Targets<'_>, states: usize, children: &mut Vec<StateId>) {
        make_room(&mut self.parents, states);
        let parents = self.parents.as_mut_slice();
        for to in targets {
            let parent = &mut parents[to.index()];
            // One branch, since neither test is predictable.
            if (parent.unwrap_or(from) == from) & (to != from) {
                *parent = Some(from);
                children.push(to);
            }
        }
    }
}
