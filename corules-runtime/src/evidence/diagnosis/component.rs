//! Failed judgments whose attempts lead to each other: which of their cycles is a fault, and which attempts lead to one.

use super::failures::Failures;
use super::ways::{Node, Place};
use crate::engine::{Adjacency, Id, Status, Tree, Weight, vicious_cycle};
use crate::evidence::replay::impure;
use crate::rules::{Kind, Outcome, Priority};

/// The attempts that were tried in one strongly connected part. Its members are numbered, from the query outwards.
#[derive(Default)]
pub(super) struct Component {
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

pub(super) struct Resolution {
    /// For each member, a way that leads to a fault.
    pub(super) ways: Vec<usize>,
    /// If a cycle is a fault: its first member, and the premise that leads back to that.
    pub(super) cycle: Option<(usize, Place)>,
}

/// [`Component::cycle`]. Where all groups are coinductive, no cycle is a fault.
pub(super) type FindCycle = fn(&Component, &mut Failures<'_>, &[Node]) -> Outcome<Vec<usize>>;

impl Component {
    pub(super) fn resolve(
        &self,
        failures: &mut Failures<'_>,
        nodes: &[Node],
        find_cycle: Option<FindCycle>,
    ) -> Outcome<Resolution> {
        let first = failures.entries[nodes[0]].goal.expect("a choice is reached only through its judgment");
        // Beside other faults, a cycle is one only if there is no other support to hope for.
        let is_only_support = match failures.stage.engine.table.group(first).kind {
            Kind::Inductive | Kind::Mixed | Kind::Joined => {
                nodes.iter().all(|&node| failures.entries[node].ways.len() == 1)
            }
            Kind::Coinductive | Kind::Flexible => false,
        };
        let find_cycle = find_cycle.filter(|_| self.exits.is_empty() || is_only_support);
        let cycle = find_cycle.map_or(Ok(Vec::new()), |find| find(self, failures, nodes))?;
        if self.exits.is_empty() && cycle.is_empty() && failures.inquiry.stop().is_none() {
            return Err(failures.stage.engine.blame(impure(), first));
        }
        let ends = cycle.last().zip(cycle.first());
        let closing = self.edges.iter().find(|edge| edge.way == 0 && Some((&edge.from, &edge.to)) == ends);
        let ways = self.steer(nodes.len(), &cycle);
        Ok(Resolution { ways, cycle: closing.and_then(|edge| Some((edge.to, edge.place?))) })
    }

    /// The members of a cycle of closest attempts that no proof may have, or none.
    pub(super) fn cycle(&self, failures: &mut Failures<'_>, nodes: &[Node]) -> Outcome<Vec<usize>> {
        let closest = self.edges.iter().rev().filter(|edge| edge.way == 0);
        let premises = Adjacency::new(nodes.len(), |pairs| {
            closest.clone().for_each(|edge| pairs.add(edge.from as u32, edge.to as u32))
        });
        let engine = failures.stage.engine;
        let weight = |goal: Id| match engine.table.group(goal).kind {
            // A cycle is a proof unless it leaves the bound.
            Kind::Flexible if engine.table.status(goal).has(Status::UNBOUNDED) => Priority::Inductive(1).into(),
            Kind::Inductive | Kind::Coinductive | Kind::Flexible | Kind::Mixed | Kind::Joined => {
                engine.priority(goal).into()
            }
        };
        let weights: Vec<Weight> =
            nodes.iter().map(|&node| failures.entries[node].goal.map_or(Weight::NEUTRAL, weight)).collect();
        let cycle = loop {
            match vicious_cycle(&weights, &|member| premises.of(member), &engine.meter) {
                Ok(cycle) => break cycle.unwrap_or_default(),
                Err(undecided) => failures.inquiry.bear(engine, undecided)?,
            }
            if failures.inquiry.is_spent() {
                break Vec::new();
            }
        };
        // It starts at the nearest of the members that are to blame.
        let blamed = (0..cycle.len()).rev().max_by_key(|&place| weights[cycle[place] as usize]);
        Ok((0..cycle.len()).map(|place| cycle[(blamed.unwrap_or(0) + place) % cycle.len()] as usize).collect())
    }

    /// A search backwards from the `cycle` and the exits.
    fn steer(&self, members: usize, cycle: &[usize]) -> Vec<usize> {
        let mut ways = vec![0; members];
        if self.edges.iter().any(|edge| edge.way > 0) || self.exits.iter().any(|&(_, way)| way > 0) {
            let into = Adjacency::new(members, |pairs| {
                self.edges.iter().rev().for_each(|edge| pairs.add(edge.to as u32, (edge.from as u32, edge.way)));
            });
            let roots = cycle.iter().map(|&member| (member, 0)).chain(self.exits.iter().copied());
            let tree = Tree::new(members, roots.clone().map(|(member, _)| member as u32), |to| {
                into.of(to).iter().map(|&(from, _)| from)
            });
            // The first way of a member that is a root, or else that leads to its parent.
            roots.rev().for_each(|(member, way)| ways[member] = way);
            for edge in self.edges.iter().rev().filter(|edge| tree.parent(edge.from as u32) == Some(edge.to as u32)) {
                ways[edge.from] = edge.way;
            }
        }
        ways
    }
}
