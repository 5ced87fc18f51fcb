//! The alternatives of each node, read off the log in written order.

use super::{Probe, Side};
use crate::engine::Node;
use crate::engine::search::model::{Model, Role};

/// One alternative of a node.
#[derive(Clone, Copy)]
pub(super) enum Way {
    /// The edge at this position of the log.
    Edge(u32),
    /// This suspension, which may make more edges.
    Wait(u32),
}

impl Probe {
    /// Puts the ways from the new runs of `call` before the others of their nodes, in written order.
    pub(super) fn list_ways(&mut self, model: &Model, call: Node) {
        let since = std::mem::replace(&mut self.notes(call).listed, model.runs.latest(call));
        for run in model.runs.of(call).take_while(|&run| run > since) {
            let suspension = |index: u32| &model.suspensions[index];
            let mut waits = model.suspensions.of_runs(run..run + 1).rev().peekable();
            for edge in model.graph.edges(model.runs.words(run..run + 1)).map(Some).chain([None]) {
                let is_later = |&index: &u32| edge.is_none_or(|edge| suspension(index).position > edge.position);
                while let Some(index) = waits.next_if(is_later) {
                    let prefix = suspension(index).prefix;
                    self.add_way(model, prefix.head(), prefix.is_corule(), Way::Wait(index));
                }
                // The edges of a producer say only that each of its answers will do.
                if let Some(edge) = edge.filter(|edge| model.roles.of(edge.head) != Role::Producer) {
                    self.share.spent += 1;
                    self.add_way(model, edge.head, edge.is_corule(), Way::Edge(edge.position));
                }
            }
        }
    }

    #[inline(never)]
    fn add_way(&mut self, model: &Model, head: Node, is_corule: bool, way: Way) {
        let node = model.roles.owner(head);
        if model.group.has_bound() {
            self.push_way(node, Side::Bound, way);
        }
        if model.group.kind.has_steps() && !is_corule {
            self.push_way(node, Side::Step, way);
        }
    }

    pub(super) fn ways(&self, first: Option<u32>) -> impl Iterator<Item = Way> {
        std::iter::successors(first, |&place| self.ways[place as usize].1).map(|place| self.ways[place as usize].0)
    }

    pub(super) fn push_way(&mut self, node: Node, side: Side, way: Way) {
        let place = self.ways.len() as u32;
        let rest = self.visit(node, side).untried.replace(place);
        self.ways.push((way, rest));
    }
}

/// What has to hold for a way to go on is a list in written order. This is the premise at `place`.
pub(super) fn premise(model: &Model, way: Way, place: usize) -> Option<Node> {
    match way {
        Way::Edge(position) => model.graph.edge(position).premises().nth(place),
        Way::Wait(index) => model.suspensions[index].prefix.premises().nth(place),
    }
}

/// How many open calls are spared by leaving a way after `passed` of its premises.
#[inline(never)]
pub(super) fn spared(model: &Model, way: Way, mut passed: usize) -> u64 {
    // What a rule calls after a gate is not known yet.
    let is_open = |node: Node| model.is_open(model.roles.owner(node)) || matches!(model.roles.of(node), Role::Gate);
    let mut count = u64::from(matches!(way, Way::Wait(index) if is_open(model.suspensions[index].stream)));
    while let Some(node) = premise(model, way, passed) {
        (count, passed) = (count + u64::from(is_open(node)), passed + 1);
    }
    count
}
