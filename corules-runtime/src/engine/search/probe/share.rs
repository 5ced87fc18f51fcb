//! How much of a search's work the probe may take.
//!
//! It has a head start, and then a small share. It earns more by sparing the rounds work: an open call that it *passes
//! by* lies behind a premise that fails or an alternative that holds, so a left-to-right prover would never expand it.
//! One that it *puts off* is a later alternative or premise, which it may yet come back to.

use crate::engine::Tuning;

/// Each such call earns it this many moves of average cost.
const MOVES_FOR_A_CALL: u64 = 4;
/// Calls that it puts off earn it at most one part in this many of what the rounds have spent.
const SHARE_FOR_PUTTING_OFF: u64 = 8;
/// What it pays for a call that the rounds have expanded, whose instances are no longer cached.
pub(super) const REVISIT: u64 = 32;
/// New keys cost a step for so many bytes, so that it does not run after a key that doubles.
const BYTES_FOR_A_STEP: u64 = 64;

#[derive(Default)]
pub(super) struct Share {
    head_start: u64,
    divisor: u64,
    pub(super) spent: u64,
    moves: u64,
    /// Counts of open calls.
    pub(super) passed_by: u64,
    pub(super) put_off: u64,
}

impl Share {
    pub(super) fn new(tuning: &Tuning) -> Self {
        Share { head_start: tuning.probe_head_start, divisor: tuning.probe_share, ..Share::default() }
    }

    /// Notes what a move took.
    pub(super) fn pay(&mut self, steps: u64, bytes: u64) {
        self.moves += 1;
        self.spent += steps + bytes / BYTES_FOR_A_STEP;
    }

    /// What it may have spent when the rounds have taken `breadth` steps. It is never more than they have.
    pub(super) fn allowance(&self, breadth: u64) -> u64 {
        let worth = |calls: u64| calls.saturating_mul(MOVES_FOR_A_CALL * self.spent / self.moves.max(1));
        let earned = worth(self.passed_by).saturating_add(worth(self.put_off).min(breadth / SHARE_FOR_PUTTING_OFF));
        breadth.min(earned.saturating_add(self.head_start + breadth / self.divisor))
    }
}
