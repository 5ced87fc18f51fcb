//! Failed judgments whose attempts lead to each other: which of their cycles is a fault, and which attempts lead to one.

use std::collections::VecDeque;

use super::ways::{Node, Place};
use super::web::Web;
use crate::engine::{Id, Status, Table, Weight, vicious_cycle};
use crate::evidence::replay::impure;
use crate::rules::{Kind, Priority, System, Undecided};

/// The attempts that were tried in one strongly connected part. Its members are numbered, from the query outwards.
#[derive(Default)]
pub(super) struct Knot {
    pub(super) edges: Vec<Edge>,
    /// The members and ways that have a fault, or lead out of the part.
    pub(super) exits: Vec<(usize, usize)>,
}

pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) way: usize,
    pub(super) to: usize,
    /// None on the way to a choice.
    pub(super) place: Option<Place>,
}

pub(super) struct Untied {
    /// For each member, a way that leads to a fault.
    pub(super) ways: Vec<usize>,
    /// If a cycle is a fault: its first member, and the premise that leads back to that.
    pub(super) cycle: Option<(usize, Place)>,
}

impl Knot {
    pub(super) fn untie<S: System>(&self, web: &mut Web<'_, S>, nodes: &[Node]) -> Result<Untied, Undecided> {
        let first = web.entries[nodes[0]].goal.expect("a choice is reached only through its judgment");
        // Beside other faults, a cycle is one only if there is no other support to hope for.
        let is_only_support = match Table::<S>::group(first).kind {
            Kind::Inductive | Kind::Mixed | Kind::Joined => nodes.iter().all(|&node| web.entries[node].ways.len() == 1),
            Kind::Coinductive | Kind::Flexible => false,
        };
        let cycle = if self.exits.is_empty() || is_only_support { self.cycle(web, nodes)? } else { Vec::new() };
        if self.exits.is_empty() && cycle.is_empty() {
            return Err(web.stage.table().blame(impure(), first));
        }
        let ends = cycle.last().zip(cycle.first());
        let closing = self.edges.iter().find(|edge| edge.way == 0 && Some((&edge.from, &edge.to)) == ends);
        let ways = self.steer(nodes.len(), &cycle);
        Ok(Untied { ways, cycle: closing.and_then(|edge| Some((edge.to, edge.place?))) })
    }

    /// The members of a cycle of closest attempts that no proof may have, or none.
    fn cycle<S: System>(&self, web: &mut Web<'_, S>, nodes: &[Node]) -> Result<Vec<usize>, Undecided> {
        let mut premises = vec![Vec::new(); nodes.len()];
        self.edges.iter().filter(|edge| edge.way == 0).for_each(|edge| premises[edge.from].push(edge.to as u32));
        let engine = web.stage.solver();
        let weight = |goal: Id| match Table::<S>::group(goal).kind {
            // A cycle is a proof unless it leaves the bound.
            Kind::Flexible if engine.table.status(goal).has(Status::UNBOUNDED) => Priority::Inductive(1).into(),
            Kind::Inductive | Kind::Coinductive | Kind::Flexible | Kind::Mixed | Kind::Joined => {
                engine.table.priority(engine.system, goal).into()
            }
        };
        let weights: Vec<Weight> =
            nodes.iter().map(|&node| web.entries[node].goal.map_or(Weight::NEUTRAL, weight)).collect();
        let mut cycle =
            vicious_cycle(&weights, &|member| &premises[member as usize], engine.meter)?.unwrap_or_default();
        // It starts at the nearest of the members that are to blame.
        let blamed = (0..cycle.len()).rev().max_by_key(|&place| weights[cycle[place] as usize]);
        cycle.rotate_left(blamed.unwrap_or(0));
        Ok(cycle.into_iter().map(|member| member as usize).collect())
    }

    /// A search backwards from the `cycle` and the exits.
    fn steer(&self, members: usize, cycle: &[usize]) -> Vec<usize> {
        let mut ways = vec![None; members];
        if self.edges.iter().any(|edge| edge.way > 0) || self.exits.iter().any(|&(_, way)| way > 0) {
            let mut ways_into = vec![Vec::new(); members];
            self.edges.iter().for_each(|edge| ways_into[edge.to].push((edge.from, edge.way)));
            let mut queue: VecDeque<_> =
                cycle.iter().map(|&member| (member, 0)).chain(self.exits.iter().copied()).collect();
            while let Some((member, way)) = queue.pop_front() {
                ways[member].get_or_insert(way);
                queue.extend(std::mem::take(&mut ways_into[member]));
            }
        }
        ways.into_iter().map(Option::unwrap_or_default).collect()
    }
}
