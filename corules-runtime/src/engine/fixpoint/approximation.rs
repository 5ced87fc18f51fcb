//! Verdicts from part of a graph: what holds in an under-approximation, and what fails in an over-approximation.
//!
//! Let `G` be the graph of all the rule instances, which may be infinite, and `L` the part that a search has logged.
//! Every meaning is *monotone*: more edges make more nodes hold, and more nodes bounded, since a proof that uses some
//! edges is still a proof among more. Two facts follow.
//!
//! - **Under.** `L` is part of `G`, so what holds in `L` holds in `G`, however the search goes on.
//! - **Over.** Let `L⁺` be `L` with some *supposed* edges. Say that they *cover* an instance that `L` lacks if they give
//!   its head from a subset of its premises, and nodes that hold if those do. An axiom covers all the instances of its
//!   head. If every missing instance is covered, then any proof in `G` becomes one in `L⁺`: put the covering edges in
//!   the place of each missing instance. That only removes branches, so no cycle gets worse, and what was in the bound
//!   stays so. Hence what fails in `L⁺` fails in `G`.
//!
//! The caller supplies the supposed edges. `search::verdicts` says why its edges cover all that is missing.

use super::meaning::{Meaning, Problem, Solution, Workspace, inductive};
use crate::engine::budget::Meter;
use crate::engine::graph::{Graph, Node};
use crate::rules::Undecided;

/// A question about one node.
#[derive(Clone, Copy)]
pub(crate) enum Question {
    Holds(Node),
    IsBounded(Node),
}

/// The solutions of one graph as it grows. An over-approximation needs a new one each time, since its edges come and go.
#[derive(Default)]
pub(crate) struct Approximation(Workspace);

impl Approximation {
    pub(crate) fn clear(&mut self) {
        self.0.least.clear();
    }

    pub(crate) fn solve(&mut self, meaning: Meaning, problem: Problem<'_>) -> Result<Solution<'_>, Undecided> {
        meaning(&mut self.0, problem, None)
    }

    /// Cheaper than [`solve`](Self::solve), since it stops as soon as it knows.
    pub(crate) fn answer(
        &mut self,
        meaning: Meaning,
        problem: Problem<'_>,
        about: Question,
    ) -> Result<bool, Undecided> {
        let (meaning, node) = match about {
            Question::IsBounded(node) if problem.group.has_bound() => (inductive as Meaning, node),
            Question::IsBounded(node) | Question::Holds(node) => (meaning, node),
        };
        Ok(meaning(&mut self.0, problem, Some(node))?.holds[node as usize])
    }

    /// Brings the bound up to date. All calls together take time linear in the graph.
    pub(crate) fn advance(&mut self, graph: &Graph, nodes: usize, meter: &Meter<'_>) {
        self.0.least.advance(graph, nodes, None, meter);
    }

    /// Whether `node` is in the bound, as of the last [`advance`](Self::advance).
    #[inline]
    pub(crate) fn is_derived(&self, node: Node) -> bool {
        self.0.least.derived().get(node as usize) == Some(&true)
    }

    /// The nodes of the bound, each after the premises that derived it.
    pub(crate) fn derivation_order(&self) -> &[Node] {
        self.0.least.order()
    }

    /// Frees what is needed only while the graph grows.
    pub(crate) fn finish(&mut self) {
        self.0.least.finish();
    }
}
