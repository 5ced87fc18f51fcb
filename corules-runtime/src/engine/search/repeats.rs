//! Keeps many queries linear, although each stops as soon as it has its answer.
//!
//! A search that stops early forgets what it did not settle, so that it cannot slow a later one. The price is that the
//! next search may walk the same judgments again. Those steps are counted here. Once they add up, a search that has its
//! answer goes on for as many steps again. On finite demand it soon reaches the end, which settles those judgments for
//! good. On infinite demand the threshold grows geometrically, so the extra work is a constant share of the rest.

use super::Engine;
use super::model::{Model, Role};
use crate::engine::{Node, Status};
use crate::rules::HashSet;

/// How many fingerprints stand for what one search left unsettled.
const SAMPLE: usize = 8;
/// A search goes on once the repeated steps are this many times those of the longest that repeated any.
const TOLERANCE: u64 = 4;

/// The searches of one group that stopped early.
#[derive(Default)]
pub(super) struct Repeats {
    /// The least few fingerprints of each search. Two searches that have much in common likely share one.
    forgotten: HashSet<u64>,
    repeated: u64,
    longest: u64,
}

impl Engine<'_> {
    /// Runs `change` on those of the group of `model`.
    pub(super) fn repeats<T>(&self, model: &Model, change: impl FnOnce(&mut Repeats) -> T) -> T {
        let all = &mut *self.history.repeats.borrow_mut();
        all.resize_with(all.len().max(model.group_index + 1), Repeats::default);
        change(&mut all[model.group_index])
    }
}

impl Repeats {
    /// Notes a search of so many steps, by the calls that it expanded in vain. Gives the steps that it should go on for.
    pub(super) fn note(&mut self, engine: &Engine<'_>, model: &Model, steps: u64) -> Option<u64> {
        let is_done = |node: Node| {
            let status = model.statuses[node as usize];
            status.is_settled() && (model.roles.of(node) != Role::Producer || status.has(Status::COMPLETE))
        };
        let in_vain = (0..model.nodes() as Node).filter(|&node| model.runs.is_expanded(node) && !is_done(node));
        let mut least = [u64::MAX; SAMPLE];
        for fingerprint in in_vain.map(|node| engine.rules.fingerprint(model.members.id(node))) {
            if let Some(place) = least.iter().position(|&other| fingerprint < other) {
                least.copy_within(place..SAMPLE - 1, place + 1);
                least[place] = fingerprint;
            }
        }
        let sample = least.into_iter().filter(|&fingerprint| fingerprint != u64::MAX);
        if sample.filter(|&fingerprint| !self.forgotten.insert(fingerprint)).count() == 0 {
            return None;
        }
        self.repeated += steps;
        self.longest = self.longest.max(steps);
        (self.repeated / TOLERANCE >= self.longest).then_some(self.repeated)
    }

    /// Going on did not reach the end.
    pub(super) fn postpone(&mut self) {
        self.longest = self.repeated;
    }
}
