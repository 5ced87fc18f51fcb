//! One call of a property may take several queries. Its reports of progress should not start again with each.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Progress;

#[derive(Default)]
pub struct Odometer(Mutex<Counts>);

#[derive(Default)]
struct Counts {
    judgments: u64,
    /// Of the queries before the running one, and of that one, as far as they were reported.
    earlier_steps: u64,
    steps: u64,
}

impl Odometer {
    /// Starts a call of a property that has already reached so many `states`.
    pub fn restart(&self, states: u64) {
        *self.counts() = Counts { judgments: states, ..Counts::default() };
    }

    /// Starts another query of the same call.
    pub fn carry(&self, states: u64) {
        let mut counts = self.counts();
        counts.judgments = counts.judgments.max(states);
        counts.earlier_steps += std::mem::take(&mut counts.steps);
    }

    pub fn amend(&self, mut progress: Progress) -> Progress {
        let mut counts = self.counts();
        counts.judgments = counts.judgments.max(progress.judgments).max(1);
        counts.steps = counts.steps.max(progress.steps);
        (progress.judgments, progress.steps) = (counts.judgments, counts.earlier_steps + counts.steps);
        progress
    }

    fn counts(&self) -> MutexGuard<'_, Counts> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
