//! A proof as a list of rows, in the order in which one reads its tree.

use std::fmt::Display;

use super::graph::{Drawable, Graph, Reason};
use super::indent::Indent;

/// One occurrence of a node. Only the first has rows for its premises.
pub(super) struct Row {
    node: usize,
    /// The row that this is a premise of. None at the root of the proof, and at that of a bound.
    pub(super) parent: Option<usize>,
    pub(super) indent: Indent,
    pub(super) repeat: Option<Repeat>,
}

/// A later occurrence of a node.
#[derive(Clone, Copy)]
pub(super) struct Repeat {
    /// The row of its first occurrence.
    pub(super) first: usize,
    /// Whether that row is an ancestor of this one.
    pub(super) is_cycle: bool,
}

/// The tree of a proof, and after it those bounds of its flexible nodes that are not part of an earlier one.
pub(super) struct Outline<'a> {
    graph: Graph<'a>,
    pub(super) rows: Vec<Row>,
    /// The first row of the bounds.
    pub(super) bounds_start: usize,
    /// By node.
    first_rows: Vec<Option<usize>>,
}

impl<'a> Outline<'a> {
    pub(super) fn new(proof: &'a dyn Drawable, lazy_steps: usize) -> Self {
        let graph = proof.graph(lazy_steps);
        let mut is_ancestor = vec![false; graph.nodes.len()];
        let mut outline =
            Outline { first_rows: vec![None; graph.nodes.len()], graph, rows: Vec::new(), bounds_start: 0 };
        outline.add_tree(0, &mut is_ancestor);
        outline.bounds_start = outline.rows.len();
        // A bound may rest on a flexible witness of an earlier group, so the rows of bounds are looked at too.
        let mut next = 0;
        while let Some(row) = outline.rows.get(next) {
            if let Some(bound) = outline.graph.nodes[row.node].bound
                && outline.first_rows[bound].is_none()
            {
                outline.add_tree(bound, &mut is_ancestor);
            }
            next += 1;
        }
        outline
    }

    pub(super) fn judgment(&self, row: usize) -> &dyn Display {
        &self.graph.judgments[self.rows[row].node]
    }

    pub(super) fn reason(&self, row: usize) -> &Reason {
        &self.graph.nodes[self.rows[row].node].reason
    }

    /// For a flexible witness, the first row of its bound.
    pub(super) fn bound(&self, row: usize) -> Option<usize> {
        self.first_rows[self.graph.nodes[self.rows[row].node].bound?]
    }

    pub(super) fn is_cut(&self) -> bool {
        self.graph.nodes.iter().any(|node| matches!(node.reason, Reason::Cut))
    }

    fn add_tree(&mut self, root: usize, is_ancestor: &mut [bool]) {
        self.first_rows[root] = Some(self.rows.len());
        is_ancestor[root] = true;
        let mut open = vec![(self.rows.len(), self.graph.nodes[root].premises.clone())];
        self.rows.push(Row { node: root, parent: None, indent: Indent::default(), repeat: None });
        while let Some((parent, premises)) = open.last_mut() {
            let parent = *parent;
            let Some(node) = premises.next().map(|premise| self.graph.premises[premise]) else {
                is_ancestor[self.rows[parent].node] = false;
                open.pop();
                continue;
            };
            let indent = self.rows[parent].indent.child(premises.start < premises.end);
            let repeat = self.first_rows[node].map(|first| Repeat { first, is_cycle: is_ancestor[node] });
            if repeat.is_none() {
                self.first_rows[node] = Some(self.rows.len());
                is_ancestor[node] = true;
                open.push((self.rows.len(), self.graph.nodes[node].premises.clone()));
            }
            self.rows.push(Row { node, parent: Some(parent), indent, repeat });
        }
    }
}
