use std::collections::VecDeque;

use super::model::{Model, Turn};
use crate::engine::fixpoint::Node;

/// How many premises lie between the root and each call, by the shortest way that is known so far.
pub(super) struct Depths {
    limit: u64,
    by_node: Vec<u32>,
    /// Calls with a run that is to be read, or with none if all of their runs are to be read again.
    queue: VecDeque<(Node, Option<u32>)>,
}

impl Depths {
    pub(super) fn new(limit: u64, root_call: Node) -> Self {
        let mut by_node = vec![u32::MAX; root_call as usize + 1];
        by_node[root_call as usize] = 0;
        Depths { limit, by_node, queue: VecDeque::new() }
    }

    /// A call that no instance has as a premise is at no depth, and nothing needs it.
    pub(super) fn allows(&self, call: Node) -> bool {
        self.by_node.get(call as usize).is_some_and(|&depth| depth != u32::MAX && u64::from(depth) <= self.limit)
    }

    pub(super) fn ran(&mut self, call: Node, run: u32) {
        self.queue.push_back((call, Some(run)));
    }

    pub(super) fn expanded(&mut self, turns: &[Turn], first_run: u32) {
        (first_run..).zip(turns).for_each(|(run, turn)| self.ran(turn.call, run));
    }

    /// Takes in the new runs, and tells of each open call that has come within the limit. Gives how many runs it read again.
    pub(super) fn update(&mut self, model: &Model, allowed: &mut dyn FnMut(Node)) -> u64 {
        self.by_node.resize(model.nodes(), u32::MAX);
        let mut read_again = 0;
        while let Some((caller, new_run)) = self.queue.pop_front() {
            let depth = self.by_node[caller as usize] + 1;
            for run in new_run.into_iter().chain(model.runs.of(caller).take_while(|_| new_run.is_none())) {
                read_again += u64::from(new_run.is_none());
                model.for_each_demand(run..run + 1, |call| {
                    if !model.members.id(call).is_call() || self.by_node[call as usize] <= depth {
                        return;
                    }
                    let was_allowed = self.allows(call);
                    self.by_node[call as usize] = depth;
                    if model.runs.is_expanded(call) {
                        self.queue.push_back((call, None));
                    } else if !was_allowed && self.allows(call) {
                        allowed(call);
                    }
                });
            }
        }
        read_again
    }
}
