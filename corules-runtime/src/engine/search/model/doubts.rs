//! Premises that are undefined. They are what an open call is, for good: false in the under-approximation, and true in the
//! over-approximation. A node that is between the two when nothing is left to explore is undefined itself.

use super::Model;
use crate::engine::{Engine, Graph, Id, Instance, Least, Node, Status};
use crate::rules::{GroupInfo, Kind, Uses};

#[derive(Default)]
pub(crate) struct Doubts {
    /// Hidden nodes, each with the undefined judgment that it stands for, and whether it is only its bound that is undefined.
    pub(super) stand_ins: Vec<(Node, Id, bool)>,
    /// Instances that cannot go on, since they need all the outputs of a call, and those are undefined. Each is a node for
    /// its premises so far, and its head.
    pub(crate) abandoned: Vec<(Node, Node)>,
    /// In a group with outputs: the bound if the stand-ins are in it. Consumers get its answers, since some may be undefined.
    pub(super) candidates: Option<Least>,
}

impl Doubts {
    pub(super) fn new(group: &GroupInfo) -> Self {
        // A joined value takes no offer that is in doubt.
        let has_candidates = group.rests_on.has(Uses::NEGATION) && group.has_outputs && group.kind != Kind::Joined;
        Doubts { candidates: has_candidates.then(Least::default), ..Doubts::default() }
    }
}

impl Model {
    /// A node for `id`, of which nothing can be known beyond `status`.
    #[cold]
    pub(crate) fn stand_in(&mut self, engine: &Engine<'_>, id: Id, status: Status) -> Node {
        let node = self.members.push(engine.table, Id::NONE);
        self.graph.push(Instance::implication(Graph::FALSE, node));
        if status.has(Status::BOUNDED) {
            self.graph.push(Instance::new(node, true));
        }
        self.doubts.candidates.iter_mut().for_each(|least| least.assume(node));
        self.doubts.stand_ins.push((node, id, status.has(Status::FAILS)));
        node
    }

    /// Adds their edges to the over-approximation.
    pub(super) fn suppose_doubts(&mut self) {
        for &(node, _, is_only_bound) in &self.doubts.stand_ins {
            self.graph.push(Instance::new(node, is_only_bound));
        }
        for &(premises, head) in &self.doubts.abandoned {
            self.graph.push(Instance::implication(premises, self.supposed_head(head)));
        }
    }
}
