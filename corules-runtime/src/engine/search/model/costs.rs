//! Holds a search to its limits: what its log, its nodes and its waiting rules cost.

use super::Model;
use crate::engine::{Graph, Meter};
use crate::rules::{Limit, Outcome, Undecided};

/// What a node, a word of the log and a suspension take, with their share of an evaluation.
const NODE_BYTES: usize = 56;
const NODE_BYTES_WITH_OUTPUTS: usize = 128;
const WORD_BYTES: usize = 10;
const SUSPENSION_BYTES: usize = 112;

#[derive(Default)]
pub(crate) struct Costs {
    /// What the futures of waiting rules take, with the values that they keep.
    pub(crate) waiting_bytes: usize,
    /// How many words of the log, and how many bytes of the model, the meter knows of.
    paid_words: usize,
    counted_bytes: i64,
    /// The meter's count of the bytes of keys when the search began.
    earlier_key_bytes: u64,
}

impl Costs {
    pub(super) fn new(meter: &Meter<'_>) -> Self {
        Costs { earlier_key_bytes: meter.key_bytes(), ..Costs::default() }
    }

    pub(super) fn key_bytes(&self, meter: &Meter<'_>) -> u64 {
        meter.key_bytes() - self.earlier_key_bytes
    }

    pub(super) fn release(&mut self, meter: &Meter<'_>) {
        meter.count_bytes(-std::mem::take(&mut self.counted_bytes));
    }
}

impl Model {
    /// Tells the meter how the model has grown, and checks the limits. A word of the log costs a step.
    pub(crate) fn pay(&mut self, meter: &Meter<'_>) -> Outcome {
        let Model { group, graph, suspensions, members, costs, .. } = self;
        meter.spend((graph.len() - std::mem::replace(&mut costs.paid_words, graph.len())) as u64)?;
        if members.len() > Graph::MAX_NODES || graph.is_full() {
            return Err(Undecided::at(Limit::Capacity));
        }
        graph.reserve(1 << 12);
        let node_bytes = if group.has_outputs { NODE_BYTES_WITH_OUTPUTS } else { NODE_BYTES };
        let parts = [(node_bytes, members.len()), (WORD_BYTES, graph.len()), (SUSPENSION_BYTES, suspensions.all.len())];
        let bytes =
            parts.iter().fold(costs.waiting_bytes as i64, |sum, &(each, count)| sum + each as i64 * count as i64);
        meter.count_bytes(bytes - std::mem::replace(&mut costs.counted_bytes, bytes));
        meter.check_size()
    }
}
