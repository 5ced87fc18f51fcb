//! From the kind of a group to the fixed point that it stands for. A block links only those that its groups have.

use super::greatest::Greatest;
use super::least::Least;
use super::nested::{Strategy, Weight};
use super::well_founded::Value;
use super::{bounded, nested, well_founded};
use crate::engine::{Graph, Meter, Node};
use crate::rules::{GroupInfo, Kind, Outcome};

#[derive(Clone, Copy)]
pub(crate) struct Problem<'p> {
    pub(crate) group: GroupInfo,
    pub(crate) graph: &'p Graph,
    pub(crate) nodes: usize,
    /// In an over-approximation, the position at which the supposed edges start.
    pub(crate) logged: Option<usize>,
    /// Whether every node is sure to be the head of an edge. It only saves work.
    pub(crate) is_total: bool,
    /// In a mixed group, by node.
    pub(crate) weights: &'p [Weight],
    pub(crate) meter: &'p Meter<'p>,
}

/// By node. Where there are no corules, the first two are the same.
pub(crate) struct Solution<'w> {
    pub(crate) holds: &'w [bool],
    pub(crate) is_bounded: &'w [bool],
    /// Only in a mixed group. With negation it comes with the over-approximation, and has the nodes that surely hold.
    pub(crate) strategy: Option<Strategy>,
}

/// What the fixed points of one graph keep. `least` goes on from where it was, so until that is cleared the graph may only
/// grow, as an under-approximation does.
#[derive(Default)]
pub(crate) struct Approximation {
    pub(crate) least: Least,
    greatest: Greatest,
    nested: Vec<bool>,
}

/// Solves a problem. Given a goal it may stop early, and then only whether that node holds is sure to be right.
pub(crate) type Meaning = for<'w> fn(&'w mut Approximation, Problem<'_>, Option<Node>) -> Outcome<Solution<'w>>;

pub(crate) const fn meaning(kind: Kind, has_negation: bool) -> Meaning {
    match kind {
        Kind::Inductive | Kind::Joined => inductive,
        Kind::Coinductive => |Approximation { greatest, .. }, problem, goal| {
            greatest.run(problem, None, goal);
            Ok(Solution { holds: greatest.alive(), is_bounded: greatest.alive(), strategy: None })
        },
        Kind::Flexible => |Approximation { least, greatest, .. }, problem, goal| {
            bounded::run(least, greatest, problem, goal);
            Ok(Solution { holds: greatest.alive(), is_bounded: least.derived(), strategy: None })
        },
        Kind::Mixed if has_negation => with_negation,
        Kind::Mixed => mixed,
    }
}

/// A negation holds only if its premise fails in the over-approximation, so that is where both sides are worked out.
fn with_negation<'w>(work: &'w mut Approximation, problem: Problem<'_>, _: Option<Node>) -> Outcome<Solution<'w>> {
    let solved = problem.logged.map(|logged| well_founded::run(problem, logged)).transpose()?;
    let (values, strategy) = solved.unzip();
    work.nested = values.map_or_else(
        || vec![false; problem.nodes],
        |values| values.into_iter().map(|value| value != Value::Fails).collect(),
    );
    Ok(with_candidates(work, problem, strategy))
}

fn inductive<'w>(work: &'w mut Approximation, problem: Problem<'_>, goal: Option<Node>) -> Outcome<Solution<'w>> {
    let least = &mut work.least;
    least.advance(problem.graph, problem.nodes, goal, problem.meter);
    Ok(Solution { holds: least.derived(), is_bounded: least.derived(), strategy: None })
}

fn mixed<'w>(work: &'w mut Approximation, problem: Problem<'_>, goal: Option<Node>) -> Outcome<Solution<'w>> {
    let has_bound = problem.group.has_bound();
    // A finite proof will do, and is far cheaper to look for. Where there is a bound, `least` counts corules too.
    if let Some(node) = goal
        && !has_bound
        && inductive(work, problem, goal)?.holds[node as usize]
    {
        return Ok(Solution { holds: work.least.derived(), is_bounded: work.least.derived(), strategy: None });
    }
    let (holds, strategy) = nested::run(problem.graph, &problem.weights[..problem.nodes], problem.meter)?;
    work.nested = holds;
    Ok(with_candidates(work, problem, Some(strategy)))
}

/// The solution of a mixed group, given the nodes that hold.
fn with_candidates<'w>(work: &'w mut Approximation, problem: Problem<'_>, strategy: Option<Strategy>) -> Solution<'w> {
    if problem.group.has_bound() {
        work.least.advance(problem.graph, problem.nodes, None, problem.meter);
    }
    let is_bounded = if problem.group.has_bound() { work.least.derived() } else { &work.nested };
    Solution { holds: &work.nested, is_bounded, strategy }
}
