use std::cell::OnceCell;
use std::ops::Range;

use super::{Adjacency, Graph, Node};

/// Marks the last premise of an edge.
const LAST: u32 = 1 << 31;

/// The rules of a graph by head and, once that is asked for, by premise. An edge is the place of its first premise.
pub(crate) struct Index {
    premises: Adjacency,
    /// The head and the edge of each use.
    uses: OnceCell<Adjacency<(Node, u32)>>,
}

impl Index {
    pub(crate) fn new(graph: &Graph, nodes: usize) -> Self {
        let premises = Adjacency::new(nodes, |pairs| {
            for edge in graph.edges(0..graph.len()).filter(|edge| !edge.is_corule()) {
                let mut mark = LAST;
                edge.premises().rev().for_each(|premise| pairs.add(edge.head, premise | std::mem::take(&mut mark)));
            }
        });
        Index { premises, uses: OnceCell::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.premises.items().len()
    }

    /// Where the edges of `head` lie.
    pub(crate) fn edges(&self, head: Node) -> Range<u32> {
        self.premises.places(head)
    }

    /// The premise at this place, and whether it ends its edge.
    pub(crate) fn premise(&self, place: u32) -> (Node, bool) {
        let word = self.premises.items()[place as usize];
        (word & !LAST, word & LAST != 0)
    }

    /// Folds the premises of `edge`, and also gives the next edge.
    pub(crate) fn fold<T>(&self, mut edge: u32, mut value: T, add: impl Fn(T, Node) -> T) -> (T, u32) {
        loop {
            let (premise, is_last) = self.premise(edge);
            (value, edge) = (add(value, premise), edge + 1);
            if is_last {
                return (value, edge);
            }
        }
    }

    /// The edges that have this premise, each with its head.
    pub(crate) fn uses(&self, premise: Node) -> &[(Node, u32)] {
        let nodes = self.premises.keys();
        let list = || {
            Adjacency::new(nodes, |pairs| {
                for head in 0..nodes as Node {
                    let mut edge = self.edges(head).start;
                    for place in self.edges(head) {
                        let (premise, is_last) = self.premise(place);
                        pairs.add(premise, (head, edge));
                        edge = if is_last { place + 1 } else { edge };
                    }
                }
            })
        };
        self.uses.get_or_init(list).of(premise)
    }
}
