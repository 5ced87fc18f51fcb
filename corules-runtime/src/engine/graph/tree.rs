const UNREACHED: u32 = u32::MAX;

/// The shortest paths from some roots, by breadth-first search. Linear in the nodes and in the edges that it reaches.
pub(crate) struct Tree {
    /// By node. A root is its own parent.
    parents: Vec<u32>,
    /// The nodes that were reached, nearest first.
    pub(crate) order: Vec<u32>,
}

impl Tree {
    pub(crate) fn new<I: IntoIterator<Item = u32>>(
        nodes: usize,
        roots: impl IntoIterator<Item = u32>,
        mut successors: impl FnMut(u32) -> I,
    ) -> Self {
        let (mut tree, mut next) = (Tree { parents: vec![UNREACHED; nodes], order: Vec::new() }, 0);
        roots.into_iter().for_each(|root| tree.reach(root, root));
        while let Some(&node) = tree.order.get(next) {
            successors(node).into_iter().for_each(|successor| tree.reach(successor, node));
            next += 1;
        }
        tree
    }

    fn reach(&mut self, node: u32, parent: u32) {
        if self.parents[node as usize] == UNREACHED {
            self.parents[node as usize] = parent;
            self.order.push(node);
        }
    }

    /// None for a root, and for a node that was not reached.
    pub(crate) fn parent(&self, node: u32) -> Option<u32> {
        Some(self.parents[node as usize]).filter(|&parent| parent != node && parent != UNREACHED)
    }

    /// The nodes from a root to `node`.
    pub(crate) fn path_to(&self, node: u32) -> Vec<u32> {
        let mut path = Vec::from_iter(std::iter::successors(Some(node), |&node| self.parent(node)));
        path.reverse();
        path
    }
}
