//! Finds what is undefined for good, while other parts of the search are unfinished.
//!
//! A node is *in doubt* if the two approximations differ on it. Its value depends only on its edges that may hold, and on
//! their premises in doubt. So it is *unfinished* if such edges lead from it to an open call or a ready suspension. No search
//! can add to what any other node in doubt rests on, so that is undefined.

use super::Model;
use crate::engine::{Adjacency, Edge, Node, Problem, Solution, Status, Tree};
use crate::rules::Kind;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    RuledOut,
    InDoubt,
    Sure,
}

/// What an evaluation knows about each node of the over-approximation.
pub(super) struct Known<'a> {
    pub(super) problem: Problem<'a>,
    standings: Vec<Standing>,
    /// Only in a flexible group can the bound alone leave something undefined.
    counts_bound: bool,
}

impl<'a> Known<'a> {
    pub(super) fn new(problem: Problem<'a>, statuses: &[Status], over: &Solution<'_>) -> Self {
        let counts_bound = problem.group.kind == Kind::Flexible;
        let possible = if counts_bound { over.is_bounded } else { over.holds };
        let standing = |(node, &is_possible): (usize, &bool)| match statuses.get(node) {
            _ if !is_possible => Standing::RuledOut,
            Some(status) if status.is_settled() => Standing::Sure,
            _ => Standing::InDoubt,
        };
        Known { problem, standings: possible.iter().enumerate().map(standing).collect(), counts_bound }
    }

    pub(super) fn any_is_in_doubt(&self) -> bool {
        self.standings.contains(&Standing::InDoubt)
    }

    pub(super) fn is_in_doubt(&self, node: Node) -> bool {
        self.standings[node as usize] == Standing::InDoubt
    }

    fn may_pass(&self, mut literals: impl Iterator<Item = (Node, bool)>) -> bool {
        let bar = |is_negated| if is_negated { Standing::Sure } else { Standing::RuledOut };
        literals.all(|(premise, is_negated)| self.standings[premise as usize] != bar(is_negated))
    }

    /// Whether its head is in doubt, and none of its premises rules it out.
    #[inline]
    pub(super) fn is_live(&self, edge: Edge<'_>) -> bool {
        self.is_in_doubt(edge.head) && (self.counts_bound || !edge.is_corule()) && self.may_pass(edge.literals())
    }

    fn live_edges(&self) -> impl Iterator<Item = Edge<'a>> {
        self.problem.graph.edges(0..self.problem.graph.len()).filter(move |&edge| self.is_live(edge))
    }
}

impl Model {
    /// By node: whether it is unfinished. Nothing if the root is, since the rest can then wait.
    pub(super) fn unfinished(&self, known: &Known<'_>) -> Option<Vec<bool>> {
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
            if !marks[edge.head as usize]
                && edge.premises().any(|premise| marks[premise as usize])
                && known.is_live(edge)
            {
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
