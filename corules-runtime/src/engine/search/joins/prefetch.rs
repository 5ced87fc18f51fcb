//! Prefetches for many calls at once, one step of their chains of pointers at a time, so that the cache misses overlap.

use prefetch_index::prefetch_index;

use super::Context;
use super::cells::Cells;
use crate::engine::Node;
use crate::engine::search::model::Model;

/// How many calls that is.
pub(super) const CALLS: usize = 32;

impl Context<'_> {
    /// For the next turns of the agenda.
    pub(super) fn prefetch_turns(self, model: &Model) {
        let (cells, mut calls, mut len) = (&*self.cells.borrow(), [0; CALLS], 0);
        for (place, call) in calls.iter_mut().zip(cells.agenda.upcoming()) {
            prefetch_node(model, cells, call);
            (*place, len) = (call, len + 1);
        }
        let calls = &calls[..len];
        calls.iter().for_each(|&call| prefetch_index(&cells.reads, cells.cell(call).reads().start));
        let reads = || calls.iter().flat_map(|&call| cells.reads_of(call));
        reads().for_each(|&read| prefetch_node(model, cells, read));
        calls.iter().chain(reads()).for_each(|&node| self.prefetch_value(model, node, cells.cell(node).value()));
    }

    /// For comparing and committing what `calls` have grown to.
    pub(super) fn prefetch_values(self, model: &Model, cells: &Cells, calls: &[Node]) {
        calls.iter().for_each(|&call| prefetch_node(model, cells, call));
        for &call in calls {
            cells.prefetch_restarters(cells.cell(call));
            self.prefetch_value(model, call, cells.cell(call).next());
        }
    }

    fn prefetch_value(self, model: &Model, node: Node, slot: Option<u32>) {
        if let Some(call) = model.members.id(node).some() {
            self.rules.prefetch(call, slot.unwrap_or(0));
        }
    }
}

fn prefetch_node(model: &Model, cells: &Cells, node: Node) {
    cells.prefetch_cell(node);
    model.members.prefetch(node);
}
