//! Bounded coinduction: the greatest consistent set among the judgments that rules and corules derive finitely.

use super::greatest::Greatest;
use super::least::Least;
use super::meaning::Problem;
use crate::engine::Node;

/// Leaves the bound in `least` and what holds in `greatest`. It may stop once `goal` is known to fail.
pub(super) fn run(least: &mut Least, greatest: &mut Greatest, problem: Problem<'_>, goal: Option<Node>) {
    // What fails even without a bound spares the bound its index.
    if let Some(node) = goal {
        greatest.run(problem, None, goal);
        if !greatest.alive()[node as usize] {
            return;
        }
    }
    least.advance(problem.graph, problem.nodes, None, problem.meter);
    greatest.run(problem, Some(least.derived()), goal);
}
