//! A spanning tree of the states that one query reaches.
//!
//! `invariant` and `reachable` ask only which states are reached, so one transition into each state gives the same
//! verdict as all of them, and takes far less memory. What the solver settles about the other states on the way is
//! right too if the query had to reach them all. Otherwise it must be forgotten.

use crate::temporal::graph::{StateId, make_room};

#[derive(Default)]
pub struct Tree {
    /// By state.
    parents: Vec<Option<StateId>>,
}

impl Tree {
    /// Whether the tree has this transition. It does unless another state has led to `to` before.
    #[inline]
    pub fn claims(&mut self, from: StateId, to: StateId) -> bool {
        if self.parents.len() <= to.index() {
            make_room(&mut self.parents, to.index() + 1);
            self.parents.resize(to.index() + 1, None);
        }
        from != to && *self.parents[to.index()].get_or_insert(from) == from
    }
}
