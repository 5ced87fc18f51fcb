//! Finds what is undefined for good, while other parts of the search are unfinished.
//!
//! A node is *in doubt* if the two approximations differ on it. Its value depends only on its edges that may hold, and on
//! their premises in doubt. So it is *unfinished* if such edges lead from it to an open call or a ready suspension. No search
//! can add to what any other node in doubt rests on, so that is undefined.

use super::Model;
use crate::engine::{Adjacency, Edge, Node, Problem, Solution, Status, Tree};
use crate::rules::Kind;

/// What an evaluation knows about each node of the over-approximation.
#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) statuses: &'a [Status],
    pub(super) over: &'a Solution<'a>,
}

impl<'a> Known<'a> {
    /// Only in a flexible group can the bound alone leave something undefined.
    fn is_flexible(self) -> bool {
        self.problem.group.kind == Kind::Flexible
    }

    fn may_count(self, node: Node) -> bool {
        self.over.holds[node as usize] || (self.is_flexible() && self.over.is_bounded[node as usize])
    }

    pub(super) fn is_in_doubt(self, node: Node) -> bool {
        self.may_count(node) && self.statuses.get(node as usize).is_none_or(|status| !status.is_settled())
    }

    fn may_pass(self, mut literals: impl Iterator<Item = (Node, bool)>) -> bool {
        literals.all(|(premise, is_negated)| self.is_in_doubt(premise) || self.may_count(premise) != is_negated)
    }

    /// Whether its head is in doubt, and none of its premises rules it out.
    fn is_live(self, edge: Edge<'_>) -> bool {
        self.is_in_doubt(edge.head) && (self.is_flexible() || !edge.is_corule()) && self.may_pass(edge.literals())
    }

    pub(super) fn live_edges(self) -> impl Iterator<Item = Edge<'a>> {
        self.problem.graph.edges(0..self.problem.graph.len()).filter(move |&edge| self.is_live(edge))
    }
}

impl Model {
    /// By node: whether it is unfinished. Nothing if the root is, since the rest can then wait.
    pub(super) fn unfinished(&self, known: Known<'_>) -> Option<Vec<bool>> {
        let (nodes, mut marks) = (known.problem.nodes, vec![false; known.problem.nodes]);
        let ready = self.suspensions.live().filter(|suspension| suspension.is_ready()).map(|ready| ready.prefix);
        let heads = ready.filter(|prefix| known.may_pass(prefix.literals())).map(|prefix| prefix.head());
        let waits = |&node: &Node| (self.open_calls > 0 && self.is_open(node)) || self.awaits_admission(node);
        for head in heads.chain((0..self.nodes() as Node).filter(waits)).map(|head| self.supposed_head(head)) {
            marks[head as usize] = known.is_in_doubt(head);
        }

        // The log is read from the leaves to the root, so one sweep mostly gets there.
        known.problem.meter.note_work(nodes + self.graph.len());
        for edge in self.graph.edges(0..self.graph.len()) {
            if edge.premises().any(|premise| marks[premise as usize]) && known.is_live(edge) {
                marks[edge.head as usize] = true;
            }
        }
        if marks[self.root as usize] {
            return None;
        }

        let heads = Adjacency::new(nodes, |pairs| {
            known.live_edges().for_each(|edge| edge.premises().for_each(|premise| pairs.add(premise, edge.head)));
        });
        let marked = (0..nodes as Node).filter(|&node| marks[node as usize]);
        let tree = Tree::new(nodes, marked, |premise| heads.of(premise).iter().copied());
        tree.order.iter().for_each(|&node| marks[node as usize] = true);
        (!marks[self.root as usize]).then_some(marks)
    }
}
