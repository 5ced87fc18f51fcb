//! Finds, for each undefined judgment, a cycle through a negation that it rests on. Linear in the graph.
//!
//! Each node [in doubt](super::finished) that is finished has an edge that may hold with a premise in doubt, or
//! is a stand-in. One that has such a negated premise takes that as its *next* node, and any other takes a premise that is
//! nearer to one of those. So each way along next nodes ends at a stand-in, or in a cycle that passes a negation.

use super::Model;
use super::finished::Known;
use crate::engine::{Adjacency, Id, Node, Reason, Table, Tree};

/// Writes the reasons to the table, for all in doubt that `is_finished`.
pub(super) fn explain(model: &Model, table: &Table, known: Known<'_>, is_finished: &dyn Fn(Node) -> bool) {
    if (0..known.problem.nodes as Node).any(|node| known.is_in_doubt(node)) {
        follow(model, table, &next_nodes(model, known, is_finished));
    }
}

/// By node: its next node, and whether that is negated.
fn next_nodes(model: &Model, known: Known<'_>, is_finished: &dyn Fn(Node) -> bool) -> Vec<Option<(Node, bool)>> {
    let problem = known.problem;
    let (mut next, mut positive) = (vec![None; problem.nodes], Vec::new());
    for edge in known.live_edges().filter(|edge| is_finished(edge.head)) {
        for (premise, is_negated) in edge.literals().filter(|&(premise, _)| known.is_in_doubt(premise)) {
            if is_negated {
                next[edge.head as usize] = Some((premise, true))
            } else {
                positive.push((premise, edge.head))
            }
        }
    }
    if !positive.is_empty() {
        let heads = Adjacency::new(problem.nodes, |pairs| {
            positive.iter().for_each(|&(premise, head)| pairs.add(premise, head))
        });
        let negating = (0..problem.nodes as Node).filter(|&node| next[node as usize].is_some());
        let roots = negating.chain(model.doubts.stand_ins.iter().map(|&(node, ..)| node));
        let tree = Tree::new(problem.nodes, roots, |premise| heads.of(premise).iter().copied());
        tree.order.iter().for_each(|&node| {
            next[node as usize] = next[node as usize].or(tree.parent(node).map(|premise| (premise, false)))
        });
    }
    next
}

#[derive(Clone, Copy)]
enum Visit {
    Unseen,
    OnPath,
    /// The judgment that it [rests on](Reason::RestsOn).
    Done(Option<Id>),
}

/// Goes along the next nodes from each, and gives the judgments on the way their reasons.
fn follow(model: &Model, table: &Table, next: &[Option<(Node, bool)>]) {
    let judgment = |node: Node| ((node as usize) < model.nodes()).then(|| model.members.id(node)).and_then(Id::some);
    let (mut visits, mut path) = (vec![Visit::Unseen; next.len()], Vec::new());
    for &(node, id, _) in &model.doubts.stand_ins {
        let is_own = table.predicate(id).group == model.group_index;
        visits[node as usize] = Visit::Done(if is_own { table.source_of(id) } else { Some(id) });
    }

    for start in (0..next.len() as Node).filter(|&node| next[node as usize].is_some()) {
        let mut at = Some(start);
        while let Some(node) = at.filter(|&node| matches!(visits[node as usize], Visit::Unseen)) {
            visits[node as usize] = Visit::OnPath;
            path.push(node);
            at = next[node as usize].map(|(premise, _)| premise);
        }

        let first = at.and_then(|end| match visits[end as usize] {
            Visit::Done(first) => first,
            _ => {
                // Backwards from the first judgment of the cycle, so that each finds the one after it.
                let cycle = &path[path.iter().rposition(|&node| node == end)?..];
                let split = cycle.iter().position(|&node| judgment(node).is_some())?;
                let (mut later, mut is_negated) = (judgment(cycle[split])?, false);
                for &node in cycle[split..].iter().chain(&cycle[..split]).rev() {
                    is_negated |= next[node as usize].is_some_and(|(_, is_negated)| is_negated);
                    if let Some(id) = judgment(node) {
                        let (next, is_negated) = (std::mem::replace(&mut later, id), std::mem::take(&mut is_negated));
                        table.set_reason(id, Reason::Needs { next, is_negated });
                    }
                }
                Some(later)
            }
        });
        for node in path.drain(..) {
            visits[node as usize] = Visit::Done(first);
            judgment(node).zip(first).into_iter().for_each(|(id, first)| table.set_reason(id, Reason::RestsOn(first)));
        }
    }

    // A call that holds may still have further outputs that are undefined. Its shadow says why.
    for (node, visit) in (0..).zip(&visits[model.nodes()..]) {
        if let (Some(call), &Visit::Done(Some(first))) = (judgment(node), visit) {
            table.set_reason(call, Reason::RestsOn(first));
        }
    }
}
