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

/// What has to hold for a way to go on, in written order.
pub(super) fn premises(model: &Model, way: Way) -> impl Iterator<Item = Node> {
    let (logged, waiting) = match way {
        Way::Edge(position) => (Some(model.graph.edge(position)), None),
        Way::Wait(index) => (None, Some(model.suspensions[index].prefix)),
    };
    logged.into_iter().flat_map(|edge| edge.premises()).chain(waiting.into_iter().flat_map(|prefix| prefix.premises()))
}

/// How many open calls are spared by leaving a way after `passed` of its premises.
pub(super) fn spared(model: &Model, way: Way, passed: usize) -> u64 {
    let stream = match way {
        Way::Edge(_) => None,
        Way::Wait(index) => Some(model.suspensions[index].stream),
    };
    // What a rule calls after a gate is not known yet.
    let is_open = |&node: &Node| model.is_open(model.roles.owner(node)) || matches!(model.roles.of(node), Role::Gate);
    let open = premises(model, way).skip(passed).chain(stream).filter(is_open);
    open.count() as u64
}
