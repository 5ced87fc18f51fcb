use std::time::Instant;

use super::{CancelToken, Limit, Limits, Progress, Undecided};

const PROGRESS_INTERVAL: u64 = 1 << 16;

/// Short, because a step runs a user's expression, which may be slow.
const WATCH_INTERVAL: u64 = 32;

/// Counts what one query spends against its [`Limits`].
pub(crate) struct Meter<'l> {
    limits: &'l Limits,
    steps: u64,
    judgments: u64,
    allowance: Allowance,
    deadline: Option<Instant>,
    next_poll: u64,
    next_report: u64,
}

/// The counts at which a meter stops, or what is left until then.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    steps: u64,
    judgments: u64,
}

impl<'l> Meter<'l> {
    pub(crate) fn new(limits: &'l Limits) -> Self {
        Meter {
            limits,
            steps: 0,
            judgments: 0,
            allowance: Allowance { steps: limits.steps, judgments: limits.judgments },
            deadline: limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            next_poll: 0,
            next_report: PROGRESS_INTERVAL,
        }
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: u64) -> Result<(), Undecided> {
        self.steps += steps;
        if self.steps > self.next_poll { self.poll() } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn count_judgment(&mut self) {
        self.judgments += 1;
    }

    #[inline]
    pub(crate) fn check_judgments(&self) -> Result<(), Undecided> {
        if self.judgments > self.allowance.judgments {
            return Err(Undecided::at(Limit::Judgments(self.limits.judgments)));
        }
        Ok(())
    }

    /// Opens a separate account of at most `steps` steps, and gives what was left of the old one.
    pub(crate) fn open_account(&mut self, steps: u64) -> Allowance {
        let left = Allowance {
            steps: self.allowance.steps.saturating_sub(self.steps),
            judgments: self.allowance.judgments.saturating_sub(self.judgments),
        };
        self.allow(Allowance { steps: steps.min(self.limits.steps), judgments: self.limits.judgments });
        left
    }

    /// Allows exactly this much from now on.
    pub(crate) fn allow(&mut self, more: Allowance) {
        self.allowance = Allowance {
            steps: self.steps.saturating_add(more.steps),
            judgments: self.judgments.saturating_add(more.judgments),
        };
        self.next_poll = self.steps;
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Undecided> {
        if self.steps > self.allowance.steps {
            return Err(Undecided::at(Limit::Steps(self.limits.steps)));
        }
        if let Some(report) = &self.limits.progress
            && self.steps >= self.next_report
        {
            self.next_report = self.steps + PROGRESS_INTERVAL;
            report(Progress { judgments: self.judgments, steps: self.steps });
        }
        if self.limits.cancel.as_ref().is_some_and(CancelToken::is_cancelled) {
            return Err(Undecided::at(Limit::Cancelled));
        }
        if let (Some(deadline), Some(timeout)) = (self.deadline, self.limits.timeout)
            && Instant::now() >= deadline
        {
            return Err(Undecided::at(Limit::Timeout(timeout)));
        }
        let watched = self.deadline.is_some() || self.limits.cancel.is_some();
        let interval = if watched { WATCH_INTERVAL } else { PROGRESS_INTERVAL };
        self.next_poll = (self.steps + interval).min(self.allowance.steps);
        Ok(())
    }
}
