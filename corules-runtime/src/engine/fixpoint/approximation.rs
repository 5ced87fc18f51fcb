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
//! Negation through recursion is not monotone, and [`well_founded`](super::well_founded) has its own argument.
//!
//! The caller supplies the supposed edges. `search::model::verdicts` says why its edges cover all that is missing.

use super::meaning::{Approximation, Meaning, Problem};
use crate::engine::Node;
use crate::rules::Outcome;

impl Approximation {
    /// Whether `node` holds. Cheaper than a whole solution, since it stops as soon as it knows.
    pub(crate) fn holds(&mut self, meaning: Meaning, problem: Problem<'_>, node: Node) -> Outcome<bool> {
        Ok(meaning(self, problem, Some(node))?.holds[node as usize])
    }
}
