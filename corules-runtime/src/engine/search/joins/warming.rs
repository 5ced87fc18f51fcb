//! Prefetches for many calls at once, one step of their chains of pointers at a time, so that the cache misses overlap.

use crate::engine::fixpoint::Node;
use crate::engine::search::model::Model;
use crate::engine::search::region::Region;
use crate::rules::System;

/// How many calls that is.
pub(crate) const WARMED: usize = 32;

impl<S: System> Region<'_, S> {
    /// For the next turns of the agenda.
    pub(crate) fn warm_turns(&mut self) {
        let (model, nodes) = (&*self.model, &mut self.resolved);
        nodes.clear();
        nodes.extend(model.joins.agenda.upcoming().take(WARMED).inspect(|&call| prefetch_node(model, call)));
        nodes.iter().for_each(|&call| model.graph.warm(model.joins.cell(call).reads().take(1).map(|word| word as u32)));
        for turn in 0..nodes.len() {
            for edge in model.graph.words(model.joins.cell(nodes[turn]).reads()).chunks_exact(2) {
                nodes.push(edge[0]);
                prefetch_node(model, edge[0]);
            }
        }
        for &node in &*nodes {
            self.engine.table.prefetch_value(model.members.id(node), model.joins.cell(node).value());
        }
    }

    /// For comparing and committing what `calls` have grown to.
    pub(super) fn warm_values(&self, calls: &[Node]) {
        calls.iter().for_each(|&call| prefetch_node(self.model, call));
        for &call in calls {
            let cell = self.model.joins.cell(call);
            self.model.joins.prefetch_rereaders(cell);
            self.engine.table.prefetch_value(self.model.members.id(call), cell.next());
        }
    }
}

#[inline]
fn prefetch_node(model: &Model, node: Node) {
    model.joins.prefetch_cell(node);
    model.members.prefetch(node);
}
