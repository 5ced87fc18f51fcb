//! Which nodes reach a marked one, in a graph whose edges come and go.

use std::ops::Range;

use anyhow::Result;
use corules::prelude::*;
use fastrand::Rng;
use hashbrown::{HashMap, HashSet};

use super::{Database, Job, Side};

/// Edges stay within a cluster, so that a change has a small part of the graph behind it.
const CLUSTER: u32 = 50;
const DEGREE: usize = 4;

corules! {
    struct Marks;

    fact edge(from: u32) -> u32;
    fact marked(node: u32);

    inductive reaches(node: u32);
    rule here: reaches(n) where marked(n);
    rule step: reaches(n) where edge(n) -> m, reaches(m);
}

pub struct Network {
    nodes: u32,
    edges: Vec<(u32, u32)>,
    marked: Vec<u32>,
    /// Edges between any two nodes. Each is inserted by one edit, and removed by a later one.
    bridges: Vec<(u32, u32)>,
}

impl Network {
    pub fn random(nodes: u32, rng: &mut Rng) -> Self {
        let mut edges = Vec::new();
        for from in 0..nodes {
            let start = from / CLUSTER * CLUSTER;
            edges.extend(rng.choose_multiple(start..nodes.min(start + CLUSTER), DEGREE).iter().map(|&to| (from, to)));
        }
        let marked = (0..nodes).filter(|_| rng.u32(..CLUSTER) == 0).collect();
        Network { nodes, edges, marked, bridges: (0..10).map(|_| (rng.u32(..nodes), rng.u32(..nodes))).collect() }
    }

    /// The edge of an edit, and whether it is inserted.
    fn change(&self, number: usize) -> ((u32, u32), bool) {
        (self.bridges[number % self.bridges.len()], number < self.bridges.len())
    }
}

impl Job for Network {
    fn load(&self, side: Side) -> Box<dyn Database + '_> {
        if side == Side::Peer {
            let mut sources = HashMap::<_, Vec<_>>::new();
            self.edges.iter().for_each(|&(from, to)| sources.entry(to).or_default().push(from));
            return Box::new(ByHand { network: self, sources });
        }
        let mut solver = Marks.solver();
        self.edges.iter().for_each(|&(from, to)| _ = solver.insert(Edge::new(from, to)));
        self.marked.iter().for_each(|&node| _ = solver.insert(Marked::new(node)));
        Box::new(ByRules { network: self, solver })
    }

    fn edits(&self) -> Vec<(&'static str, Range<usize>)> {
        let count = self.bridges.len();
        vec![("an edge is inserted", 0..count), ("it is removed", count..2 * count)]
    }
}

struct ByRules<'a> {
    network: &'a Network,
    solver: MarksSolver,
}

impl Database for ByRules<'_> {
    fn edit(&mut self, number: usize) {
        match self.network.change(number) {
            ((from, to), true) => self.solver.insert(Edge::new(from, to)),
            ((from, to), false) => self.solver.remove(&Edge::new(from, to)),
        };
    }

    fn ask_all(&mut self) -> Result<Vec<u32>> {
        (0..self.network.nodes).map(|node| Ok(self.solver.reaches(node).holds()?.into())).collect()
    }
}

/// Searches backwards from the marks, and keeps nothing but the edges from one round to the next.
struct ByHand<'a> {
    network: &'a Network,
    sources: HashMap<u32, Vec<u32>>,
}

impl Database for ByHand<'_> {
    fn edit(&mut self, number: usize) {
        let ((from, to), is_inserted) = self.network.change(number);
        let sources = self.sources.entry(to).or_default();
        sources.retain(|&other| other != from);
        sources.extend(is_inserted.then_some(from));
    }

    fn ask_all(&mut self) -> Result<Vec<u32>> {
        let mut pending = self.network.marked.clone();
        let mut reached = HashSet::<_>::from_iter(pending.iter().copied());
        while let Some(node) = pending.pop() {
            pending.extend(self.sources.get(&node).into_iter().flatten().filter(|&&from| reached.insert(from)));
        }
        Ok((0..self.network.nodes).map(|node| reached.contains(&node).into()).collect())
    }
}
