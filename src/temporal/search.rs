//! Breadth-first search, for the paths of traces. The caller drives it, so it may stop early or fail.

use std::hash::Hash;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

/// Numbers nodes `N` in the order in which they are reached, and remembers the edge `E` that first led to each.
pub struct BreadthFirst<N, E> {
    nodes: Vec<(N, Option<(u32, E)>)>,
    numbers: HashMap<N, u32, RandomState>,
    /// The nodes from this number on are the queue.
    visited: usize,
}

impl<N: Copy + Eq + Hash, E: Copy> BreadthFirst<N, E> {
    pub fn new() -> Self {
        BreadthFirst { nodes: Vec::new(), numbers: HashMap::default(), visited: 0 }
    }

    /// Queues `node` and gives its number, if it is new. Its `edge` is from the node visited last; a root has none.
    pub fn reach(&mut self, node: N, edge: Option<E>) -> Option<usize> {
        let number = self.nodes.len();
        self.numbers.try_insert(node, number as u32).ok()?;
        self.nodes.push((node, edge.map(|edge| (self.visited as u32 - 1, edge))));
        Some(number)
    }

    /// Takes the nearest node off the queue, and gives it with its number.
    pub fn visit(&mut self) -> Option<(usize, N)> {
        let (node, _) = *self.nodes.get(self.visited)?;
        self.visited += 1;
        Some((self.visited - 1, node))
    }

    pub fn number(&self, node: N) -> Option<usize> {
        self.numbers.get(&node).map(|&number| number as usize)
    }

    pub fn node(&self, number: usize) -> N {
        self.nodes[number].0
    }

    /// A shortest path from a root: each edge, with the number of the node that it leaves.
    pub fn path_to(&self, number: usize) -> Vec<(usize, E)> {
        let parent = |number: usize| self.nodes[number].1.map(|(from, edge)| (from as usize, edge));
        let mut path = Vec::from_iter(std::iter::successors(parent(number), |&(from, _)| parent(from)));
        path.reverse();
        path
    }
}
