use std::collections::VecDeque;

use crate::engine::search::evaluator::Evaluator;
use crate::engine::search::model::Model;
use crate::engine::{Graph, Node};

/// How many premises lie between the root and each call, by the shortest way that is known so far.
pub(crate) struct Depths {
    limit: u64,
    by_node: Vec<u32>,
}

impl Depths {
    pub(super) fn new(limit: u64) -> Self {
        let mut by_node = vec![u32::MAX; Graph::CONSTANTS];
        // The root's call.
        by_node.push(0);
        Depths { limit, by_node }
    }

    /// A call that no instance has as a premise is at no depth, and nothing needs it.
    pub(crate) fn allows(&self, call: Node) -> bool {
        self.by_node.get(call as usize).is_some_and(|&depth| depth != u32::MAX && u64::from(depth) <= self.limit)
    }

    /// Takes in new runs, and tells of each open call that has come within the limit. Gives how many runs it read again.
    pub(super) fn update(
        &mut self,
        model: &Model,
        evaluator: &dyn Evaluator,
        runs: Vec<(Node, u32)>,
        allowed: &mut dyn FnMut(Node),
    ) -> u64 {
        self.by_node.resize(model.nodes(), u32::MAX);
        let (mut queue, mut read_again) = (VecDeque::from(runs), 0);
        while let Some((caller, run)) = queue.pop_front() {
            let depth = self.by_node[caller as usize] + 1;
            let mut reach = |call: Node| {
                if !model.members.id(call).is_call() || self.by_node[call as usize] <= depth {
                    return;
                }
                let was_allowed = self.allows(call);
                self.by_node[call as usize] = depth;
                // A shorter way to a call is also one to all that it demands.
                read_again += model.runs.of(call).count() as u64;
                queue.extend(model.runs.of(call).map(|run| (call, run)));
                if !model.runs.is_expanded(call) && !was_allowed && self.allows(call) {
                    allowed(call);
                }
            };
            model.for_each_demand(run..run + 1, &mut reach);
            evaluator.for_each_read(caller, &mut reach);
        }
        read_again
    }
}
