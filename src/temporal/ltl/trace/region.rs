//! The points that a solver has found to lead to a violation, as a graph.

use crate::__private::{Allowance, settled};
use crate::Undecided;
use crate::temporal::ltl::product::{Move, PointId, ProductModel};
use crate::temporal::ltl::rules::FormulaSolver;
use crate::temporal::origin::Origin;
use crate::temporal::search::BreadthFirst;

/// A move, from the node with this number.
pub type Step = (usize, Move);

pub struct Region {
    /// It numbers the nodes, nearest first, and knows the way to each from an initial point.
    pub points: BreadthFirst<PointId, Move>,
    /// By node: its moves to fair nodes, with their numbers. `None` if it is not fair itself.
    pub edges: Vec<Option<Vec<(Move, usize)>>>,
    /// A node that violates the formula already. If there is one, the rest is not explored.
    pub violated: Option<usize>,
}

impl Region {
    /// Starts no query, since what the verdict did not need may be endless.
    pub fn explore(
        product: &dyn ProductModel,
        solver: &mut FormulaSolver<'_, PointId>,
        allowance: &Allowance<'_>,
    ) -> Result<Self, Undecided> {
        let mut region = Region { points: BreadthFirst::new(), edges: Vec::new(), violated: None };
        product.initial().into_iter().for_each(|point| _ = region.reach(solver, point, None));
        while let Some((from, point)) = region.points.visit() {
            if product.is_violated(point) {
                region.violated = Some(from);
                break;
            }
            for step in product.moves(point)? {
                allowance.spend(1)?;
                let to = region.reach(solver, step.to, Some(step)).filter(|&to| region.edges[to].is_some());
                if let (Some(edges), Some(to)) = (&mut region.edges[from], to) {
                    edges.push((step, to));
                }
            }
        }
        Ok(region)
    }

    /// The number of `point`, unless it lies outside.
    fn reach(&mut self, solver: &mut FormulaSolver<'_, PointId>, point: PointId, step: Option<Move>) -> Option<usize> {
        self.points.number(point).or_else(|| {
            let is_fair = settled(solver.unfair(point)) == Some(false);
            if !is_fair && settled(solver.safe(Origin::State(point))) != Some(false) {
                return None;
            }
            self.edges.push(is_fair.then(Vec::new));
            self.points.reach(point, step)
        })
    }
}
