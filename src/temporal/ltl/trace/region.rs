//! The points that a solver has found to lead to a violation, as a graph.

use std::fmt::Debug;
use std::hash::Hash;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use crate::__private::{Allowance, settled};
use crate::Undecided;
use crate::temporal::ltl::product::{Move, PointId, Product};
use crate::temporal::ltl::rules::FormulaSolver;
use crate::temporal::system::rules::Origin;

/// A move, from the node with this number.
pub type Step = (usize, Move);

pub struct Node {
    pub point: PointId,
    pub is_fair: bool,
    /// The last step of a shortest path from an initial point.
    parent: Option<Step>,
    /// For a fair node: its moves to fair nodes, with their numbers.
    pub edges: Vec<(Move, usize)>,
}

#[derive(Default)]
pub struct Region {
    /// Nearest first.
    pub nodes: Vec<Node>,
    /// A node that violates the formula already. If there is one, the rest is not explored.
    pub violated: Option<usize>,
    /// `None` for a point outside.
    numbers: HashMap<PointId, Option<usize>, RandomState>,
}

impl Region {
    /// Starts no search, since what the verdict did not need may be endless.
    pub fn explore<S: Clone + Eq + Hash + Debug, A>(
        product: &Product<'_, S, A>,
        solver: &mut FormulaSolver<'_, PointId>,
        allowance: &Allowance<'_>,
    ) -> Result<Self, Undecided> {
        let mut region = Region::default();
        product.initial().for_each(|point| _ = region.reach(solver, point, None));
        let mut from = 0;
        while let Some(&Node { point, is_fair, .. }) = region.nodes.get(from) {
            if product.is_violated(point) {
                region.violated = Some(from);
                break;
            }
            for step in product.moves(point)? {
                allowance.spend(1)?;
                let to = region.reach(solver, step.to, Some((from, step)));
                let to = to.filter(|&to| is_fair && region.nodes[to].is_fair);
                region.nodes[from].edges.extend(to.map(|to| (step, to)));
            }
            from += 1;
        }
        Ok(region)
    }

    /// A shortest path from an initial point.
    pub fn path_to(&self, node: usize) -> Vec<Step> {
        let mut path = Vec::from_iter(std::iter::successors(self.nodes[node].parent, |step| self.nodes[step.0].parent));
        path.reverse();
        path
    }

    fn reach(
        &mut self,
        solver: &mut FormulaSolver<'_, PointId>,
        point: PointId,
        parent: Option<Step>,
    ) -> Option<usize> {
        *self.numbers.entry(point).or_insert_with(|| {
            let is_fair = settled(solver.unfair(point)) == Some(false);
            (is_fair || settled(solver.safe(Origin::State(point))) == Some(false)).then(|| {
                self.nodes.push(Node { point, is_fair, parent, edges: Vec::new() });
                self.nodes.len() - 1
            })
        })
    }
}
