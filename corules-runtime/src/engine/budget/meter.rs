use std::cell::Cell;

use super::memory::Memory;
use super::timer::{Timer, WATCH_INTERVAL};
use super::{CancelToken, Limits, Progress, Tuning};
use crate::rules::{Limit, Outcome, Undecided};

const PROGRESS_INTERVAL: u64 = 1 << 16;

/// Counts what one query spends against its [`Limits`].
pub(crate) struct Meter<'l> {
    limits: &'l Limits,
    /// The count of steps at which it polls, and how far off that is. A rule then spends in one instruction.
    next_poll: Cell<u64>,
    until_poll: Cell<i64>,
    judgments: Cell<u64>,
    /// The counts beyond which it stops.
    last_step: Cell<u64>,
    last_judgment: Cell<u64>,
    memory: Memory,
    timer: Option<Timer>,
    next_report: Cell<u64>,
    /// What the keys and outputs that are new in this query take.
    key_bytes: Cell<u64>,
    /// The engine's own [work](super::Activity::Work), which no limit counts.
    overhead: Cell<u64>,
}

/// What a query has spent at some point.
#[derive(Clone, Copy)]
pub(crate) struct Usage {
    pub(crate) steps: u64,
    pub(crate) judgments: u64,
}

impl<'l> Meter<'l> {
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn new(limits: &'l Limits) -> Self {
        let meter = Meter {
            limits,
            next_poll: Cell::new(0),
            until_poll: Cell::new(0),
            judgments: Cell::new(0),
            last_step: Cell::new(limits.steps),
            last_judgment: Cell::new(limits.judgments),
            memory: Memory::new(limits),
            timer: limits.timeout.map(Timer::start),
            next_report: Cell::new(PROGRESS_INTERVAL),
            key_bytes: Cell::new(0),
            overhead: Cell::new(0),
        };
        if !meter.is_watched() {
            meter.poll_after(PROGRESS_INTERVAL.min(limits.steps));
        }
        meter
    }

    pub(crate) fn steps(&self) -> u64 {
        self.next_poll.get().wrapping_sub(self.until_poll.get() as u64)
    }

    pub(crate) fn tuning(&self) -> &'static Tuning {
        self.limits.tuning
    }

    pub(crate) fn usage(&self) -> Usage {
        Usage { steps: self.steps(), judgments: self.judgments.get() }
    }

    /// Takes back the charge for work that is about to be done again.
    pub(crate) fn refund(&self, steps: u64, judgments: u64) {
        self.last_step.update(|last| last.saturating_add(steps));
        self.last_judgment.update(|last| last.saturating_add(judgments));
    }

    /// Notes that the engine has passed over so many nodes or words.
    pub(crate) fn note_work(&self, count: usize) {
        self.overhead.update(|overhead| overhead + count as u64);
    }

    pub(crate) fn work(&self) -> u64 {
        self.steps() + self.overhead.get()
    }

    pub(crate) fn count_keys(&self, bytes: usize) {
        self.key_bytes.update(|so_far| so_far + bytes as u64);
    }
    pub(crate) fn key_bytes(&self) -> u64 {
        self.key_bytes.get()
    }

    pub(crate) fn max_depth(&self) -> Option<u64> {
        self.limits.depth
    }

    #[inline]
    pub(crate) fn spend(&self, steps: u64) -> Outcome {
        self.until_poll.update(|left| left - steps as i64);
        if self.until_poll.get() < 0 { self.poll() } else { Ok(()) }
    }

    pub(crate) fn count_judgments(&self, count: usize) {
        self.judgments.update(|judgments| judgments + count as u64);
    }

    /// The steps or the judgments that are left, whichever are fewer. With outside charges, any step may have used them up.
    pub(crate) fn headroom(&self) -> u64 {
        if self.limits.charges.is_some() { 0 } else { self.left().0.min(self.left().1) }
    }

    /// The steps and the judgments that are left.
    fn left(&self) -> (u64, u64) {
        (
            self.last_step.get().saturating_sub(self.steps()),
            self.last_judgment.get().saturating_sub(self.judgments.get()),
        )
    }

    /// Memory that was taken, or given back if negative.
    pub(crate) fn count_bytes(&self, bytes: i64) {
        self.memory.add(bytes);
    }

    /// Checks the judgments and the bytes that have been counted.
    #[inline]
    pub(crate) fn check_size(&self) -> Outcome {
        if self.judgments.get() > self.last_judgment.get() {
            return Err(Undecided::at(Limit::Judgments(self.limits.judgments)));
        }
        if let Some(charges) = &self.limits.charges {
            let [steps, bytes] = charges.clear();
            self.memory.add(bytes as i64);
            self.spend(steps)?;
        }
        self.memory.check(self.limits, self.key_bytes.get() as i64)
    }

    /// Counts steps, judgments and memory afresh.
    pub(crate) fn renew(&self) {
        self.renew_times(1);
    }

    /// The same, with a multiple of the steps and the judgments.
    pub(crate) fn renew_times(&self, factor: u64) {
        self.allow(self.limits.steps.saturating_mul(factor), self.limits.judgments.saturating_mul(factor));
        self.memory.renew(self.limits, self.key_bytes.get() as i64);
    }

    /// Counts steps afresh, and allows `at_least` so many, whatever the limit.
    pub(crate) fn renew_steps(&self, at_least: u64) {
        self.last_step.set(self.steps().saturating_add(at_least.max(self.limits.steps)));
    }

    pub(crate) fn restart_clock(&self) {
        self.timer.iter().for_each(Timer::restart);
    }

    /// Lets `work` take at most `steps` steps. Neither they nor its judgments count against the rest of the query.
    pub(crate) fn on_the_side<T>(&self, steps: u64, work: impl FnOnce() -> T) -> T {
        let (steps_left, judgments_left) = self.left();
        self.allow(steps.min(self.limits.steps), self.limits.judgments);
        let result = work();
        self.allow(steps_left, judgments_left);
        result
    }

    /// Allows exactly this much from now on.
    fn allow(&self, steps: u64, judgments: u64) {
        self.last_step.set(self.steps().saturating_add(steps));
        self.last_judgment.set(self.judgments.get().saturating_add(judgments));
        self.poll_after(0);
    }

    fn poll_after(&self, steps: u64) {
        self.next_poll.set(self.steps() + steps);
        self.until_poll.set(steps as i64);
    }

    fn is_watched(&self) -> bool {
        self.timer.is_some() || self.limits.cancel.is_some()
    }

    #[cold]
    fn poll(&self) -> Outcome {
        let (steps, allowed) = (self.steps(), self.last_step.get());
        if steps > allowed {
            return Err(Undecided::at(Limit::Steps(self.limits.steps)));
        }
        if let Some(report) = &self.limits.progress
            && steps >= self.next_report.get()
        {
            self.next_report.set(steps + PROGRESS_INTERVAL);
            report(Progress { judgments: self.judgments.get(), steps });
        }
        if self.limits.cancel.as_ref().is_some_and(CancelToken::is_cancelled) {
            return Err(Undecided::at(Limit::Cancelled));
        }
        let interval = match &self.timer {
            Some(timer) => timer.check()?,
            None if self.is_watched() => WATCH_INTERVAL,
            None => PROGRESS_INTERVAL,
        };
        self.poll_after(interval.min(allowed - steps));
        Ok(())
    }
}
