//! Finds, for each undefined judgment, a cycle through a negation that it rests on. Linear in the graph.
//!
//! Each node [in doubt](super::finished) that is finished has an edge that may hold with a premise in doubt, or
//! is a stand-in. One that has such a negated premise takes that as its *next* node, and any other takes a premise that is
//! nearer to one of those. So each way along next nodes ends at a stand-in, or in a cycle that passes a negation.

use std::num::NonZero;

use super::Model;
use super::finished::Known;
use crate::engine::{Adjacency, Id, Node, Reason, Table, Tree};

/// A next node, and whether it is negated. It is one word, since a search may have millions.
#[derive(Clone, Copy)]
struct Next(NonZero<u32>);

impl Next {
    fn new(node: Node, is_negated: bool) -> Option<Self> {
        NonZero::new(node << 1 | u32::from(is_negated)).map(Next)
    }

    fn node(self) -> Node {
        self.0.get() >> 1
    }

    fn is_negated(self) -> bool {
        self.0.get() & 1 == 1
    }
}

/// Writes the reasons to the table, for all in doubt that `is_finished`.
pub(super) fn explain(model: &Model, table: &Table, known: &Known<'_>, is_finished: impl Fn(Node) -> bool) {
    if known.any_is_in_doubt() {
        follow(model, table, &next_nodes(model, known, is_finished));
    }
}

/// By node.
fn next_nodes(model: &Model, known: &Known<'_>, is_finished: impl Fn(Node) -> bool) -> Vec<Option<Next>> {
    let problem = known.problem;
    let (mut next, mut positive) = (vec![None; problem.nodes], Vec::new());
    for edge in problem.graph.edges(0..problem.graph.len()) {
        if next[edge.head as usize].is_some() || !is_finished(edge.head) || !known.is_live(edge) {
            continue;
        }
        for (premise, is_negated) in edge.literals().filter(|&(premise, _)| known.is_in_doubt(premise)) {
            if is_negated {
                next[edge.head as usize] = Next::new(premise, true)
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
            next[node as usize] =
                next[node as usize].or(tree.parent(node).and_then(|premise| Next::new(premise, false)))
        });
    }
    next
}

/// A visit is one of these, or the place of the judgment that its node [rests on](Reason::RestsOn).
const UNSEEN: u32 = 0;
const ON_PATH: u32 = 1;

/// Goes along the next nodes from each, and gives the judgments on the way their reasons.
fn follow(model: &Model, table: &Table, next: &[Option<Next>]) {
    let judgment = |node: Node| ((node as usize) < model.nodes()).then(|| model.members.id(node)).and_then(Id::some);
    let (mut visits, mut path) = (vec![UNSEEN; next.len()], Vec::new());
    let mut sources = vec![None; 2];
    for &(node, id, _) in &model.doubts.stand_ins {
        let is_own = table.predicate(id).group == model.group_index;
        visits[node as usize] = sources.len() as u32;
        sources.push(if is_own { table.source_of(id) } else { Some(id) });
    }
    // An answer may have been found undefined before its call was complete. It keeps its cycle, so no new one may cross it.
    for (node, _) in model.roles.answers().filter(|&(node, _)| next[node as usize].is_some()) {
        if let Some(source) = table.source_of(model.members.id(node)) {
            visits[node as usize] = sources.len() as u32;
            sources.push(Some(source));
        }
    }

    for start in (0..next.len() as Node).filter(|&node| next[node as usize].is_some()) {
        let mut at = Some(start);
        while let Some(node) = at.filter(|&node| visits[node as usize] == UNSEEN) {
            visits[node as usize] = ON_PATH;
            path.push(node);
            at = next[node as usize].map(Next::node);
        }

        let source = match at.map(|end| (end, visits[end as usize])) {
            Some((_, source)) if source != ON_PATH => source,
            end => {
                let start = end.and_then(|(end, _)| path.iter().rposition(|&node| node == end));
                sources.push(start.and_then(|start| close(table, &path[start..], next, judgment)));
                sources.len() as u32 - 1
            }
        };
        for node in path.drain(..) {
            visits[node as usize] = source;
            if let Some((id, first)) = judgment(node).zip(sources[source as usize]) {
                table.set_reason(id, Reason::RestsOn(first));
            }
        }
    }

    // A call that holds may still have further outputs that are undefined. Its shadow says why.
    for (node, &source) in (0..).zip(&visits[model.nodes()..]) {
        if let Some((call, first)) = judgment(node).zip(sources[source as usize]) {
            table.set_reason(call, Reason::RestsOn(first));
        }
    }
}

/// Gives the judgments of a cycle their reasons, and gives the first of them.
fn close(table: &Table, cycle: &[Node], next: &[Option<Next>], judgment: impl Fn(Node) -> Option<Id>) -> Option<Id> {
    // Backwards from the first judgment, so that each finds the one after it.
    let split = cycle.iter().position(|&node| judgment(node).is_some())?;
    let (mut later, mut is_negated) = (judgment(cycle[split])?, false);
    for &node in cycle[split..].iter().chain(&cycle[..split]).rev() {
        is_negated |= next[node as usize].is_some_and(Next::is_negated);
        if let Some(id) = judgment(node) {
            let (next, is_negated) = (std::mem::replace(&mut later, id), std::mem::take(&mut is_negated));
            table.set_reason(id, Reason::Needs { next, is_negated });
        }
    }
    Some(later)
}
