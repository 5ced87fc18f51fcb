use foldhash::fast::RandomState;
use hashbrown::HashSet;

use super::model::Model;
use super::role::Role;
use crate::engine::fixpoint::Node;
use crate::engine::table::{Id, Status};

/// How many fingerprints stand for what one search left unsettled.
const SAMPLE: usize = 8;

/// Keeps many queries linear, although each stops as soon as it has its answer.
///
/// A search that stops early forgets what it did not settle, so that it cannot slow a later one; the price is that the
/// next search may walk the same judgments again. Those steps are counted here. Once they add up, a search that has its
/// answer goes on for as many steps again. On finite demand it soon reaches the end, which settles the region for
/// good. On infinite demand the threshold grows geometrically, so the extra work is a constant share of the rest.
#[derive(Default)]
pub(super) struct Debt {
    /// The least few fingerprints of each search. Two searches that have much in common likely share one.
    forgotten: HashSet<u64, RandomState>,
    repeated: u64,
    longest: u64,
}

impl Debt {
    /// Notes a search that stopped early, by the calls that it expanded in vain. Gives the steps that it should go on for.
    pub(super) fn incur(&mut self, steps: u64, model: &Model, fingerprint: &dyn Fn(Id) -> u64) -> Option<u64> {
        let is_done = |node: Node| {
            let status = model.statuses[node as usize];
            status.is_settled() && (model.streams.role(node) != Role::Producer || status.has(Status::COMPLETE))
        };
        let in_vain = (0..model.nodes() as Node).filter(|&node| model.runs.is_expanded(node) && !is_done(node));
        let mut least = [u64::MAX; SAMPLE];
        for fingerprint in in_vain.map(|node| fingerprint(model.members.id(node))) {
            if fingerprint < least[SAMPLE - 1] {
                least[SAMPLE - 1] = fingerprint;
                least.sort_unstable();
            }
        }
        let sample = least.into_iter().filter(|&fingerprint| fingerprint != u64::MAX);
        if sample.filter(|&fingerprint| !self.forgotten.insert(fingerprint)).count() == 0 {
            return None;
        }
        self.repeated += steps;
        self.longest = self.longest.max(steps);
        (self.repeated / 4 >= self.longest).then_some(self.repeated)
    }

    /// Going on did not reach the end.
    pub(super) fn postpone(&mut self) {
        self.longest = self.repeated;
    }
}
