//! Finds the failed judgments that have no cause but a cycle, so that a refutation need not look for another.
//!
//! Such a judgment's failed premises are all of the same sort. A call that has no instance, or one that a premise of an
//! earlier group stopped, has an edge from [`Graph::FALSE`], which is not.

use super::Model;
use crate::engine::{Graph, Node, Status};
use crate::rules::Kind;

/// If so many sweeps do not tell, it is left to the refutation.
const SWEEPS: usize = 4;

impl Model {
    pub(crate) fn notes_circular(&self) -> bool {
        match self.group.kind {
            Kind::Inductive | Kind::Mixed => !self.group.has_outputs && !self.group.has_negation,
            Kind::Coinductive | Kind::Flexible | Kind::Joined => false,
        }
    }

    /// Adds [`Status::CIRCULAR`] to the statuses.
    pub(super) fn note_circular(&mut self) {
        let (is_wanted, Model { graph, statuses, .. }) = (self.notes_circular(), self);
        if !is_wanted || !statuses[Graph::CONSTANTS..].iter().any(|status| status.has(Status::FAILS)) {
            return;
        }
        statuses.iter_mut().for_each(|status| *status |= Status::CIRCULAR.when(status.has(Status::FAILS)));
        statuses[Graph::FALSE as usize] = Status::EXCLUDED;
        let is_harmless = |status: &Status| status.has(Status::HOLDS | Status::CIRCULAR);
        if !graph.mentions(0, Graph::FALSE..Graph::FALSE + 1) && statuses[Graph::CONSTANTS..].iter().all(is_harmless) {
            return;
        }
        for _ in 0..SWEEPS {
            let mut is_stable = true;
            for edge in graph.edges(0..graph.len()) {
                let head = edge.head as usize;
                let is_harmless = |premise: Node| is_harmless(&statuses[premise as usize]);
                if statuses[head].has(Status::CIRCULAR) && !edge.premises().all(is_harmless) {
                    (statuses[head], is_stable) = (statuses[head].without(Status::CIRCULAR), false);
                }
            }
            if is_stable {
                return;
            }
        }
        statuses.iter_mut().for_each(|status| *status = status.without(Status::CIRCULAR));
    }
}
