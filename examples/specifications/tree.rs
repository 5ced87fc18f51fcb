//! Infinite binary trees that have finitely many subtrees.

use corules::Observe;

const NODES: usize = 3;

/// The tree that unfolds from `root`, where each node is a label and the places of its two children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tree {
    nodes: [(u32, usize, usize); NODES],
    root: usize,
}

impl Tree {
    /// Every tree of three nodes with the labels 0 and 1.
    pub fn all() -> impl Iterator<Item = Tree> {
        const CHOICES: usize = 2 * NODES * NODES;
        let node = |choice: usize| (u32::from(choice % 2 == 1), choice / 2 % NODES, choice / 2 / NODES);
        (0..CHOICES.pow(NODES as u32)).map(move |code| Tree {
            nodes: std::array::from_fn(|place| node(code / CHOICES.pow(place as u32) % CHOICES)),
            root: 0,
        })
    }

    /// The labels of the first levels, which hold every label of the tree.
    pub fn labels(self) -> Vec<u32> {
        let (mut labels, mut level) = (Vec::new(), vec![self]);
        for _ in 0..NODES {
            for (label, left, right) in std::mem::take(&mut level).iter().map(Tree::observe) {
                labels.push(label);
                level.extend([left, right]);
            }
        }
        labels
    }
}

impl Observe for Tree {
    type View = (u32, Tree, Tree);

    fn observe(&self) -> Self::View {
        let (label, left, right) = self.nodes[self.root];
        (label, Tree { root: left, ..*self }, Tree { root: right, ..*self })
    }
}
