use std::cell::Cell;
use std::time::{Duration, Instant};

use super::{CancelToken, Limit, Limits, Progress, Undecided};

const PROGRESS_INTERVAL: u64 = 1 << 16;

/// Short, because a step runs a user's expression, which may be slow.
const WATCH_INTERVAL: u64 = 32;

/// Once the steps between two readings of the clock take this long, it is read after every step.
const SLOW: Duration = Duration::from_millis(1);

/// Counts what one query spends against its [`Limits`].
pub(crate) struct Meter<'l> {
    limits: &'l Limits,
    steps: Cell<u64>,
    judgments: Cell<u64>,
    allowance: Cell<Allowance>,
    timer: Option<Timer>,
    next_poll: Cell<u64>,
    next_report: Cell<u64>,
}

/// The counts at which a meter stops, or what is left until then.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    steps: u64,
    judgments: u64,
}

impl<'l> Meter<'l> {
    pub(crate) fn new(limits: &'l Limits) -> Self {
        let meter = Meter {
            limits,
            steps: Cell::new(0),
            judgments: Cell::new(0),
            allowance: Cell::new(Allowance { steps: limits.steps, judgments: limits.judgments }),
            timer: limits.timeout.map(Timer::start),
            next_poll: Cell::new(0),
            next_report: Cell::new(PROGRESS_INTERVAL),
        };
        if !meter.is_watched() {
            meter.next_poll.set(PROGRESS_INTERVAL.min(limits.steps));
        }
        meter
    }

    #[inline]
    pub(crate) fn steps(&self) -> u64 {
        self.steps.get()
    }

    #[inline(always)]
    pub(crate) fn spend(&self, steps: u64) -> Result<(), Undecided> {
        let steps = self.steps.get() + steps;
        self.steps.set(steps);
        if steps > self.next_poll.get() { self.poll() } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn count_judgment(&self) {
        self.judgments.update(|judgments| judgments + 1);
    }

    #[inline]
    pub(crate) fn check_judgments(&self) -> Result<(), Undecided> {
        if self.judgments.get() > self.allowance.get().judgments {
            return Err(Undecided::at(Limit::Judgments(self.limits.judgments)));
        }
        Ok(())
    }

    /// Opens a separate account of at most `steps` steps, and gives what was left of the old one.
    pub(crate) fn open_account(&self, steps: u64) -> Allowance {
        let allowance = self.allowance.get();
        let left = Allowance {
            steps: allowance.steps.saturating_sub(self.steps.get()),
            judgments: allowance.judgments.saturating_sub(self.judgments.get()),
        };
        self.allow(Allowance { steps: steps.min(self.limits.steps), judgments: self.limits.judgments });
        left
    }

    /// Allows exactly this much from now on.
    pub(crate) fn allow(&self, more: Allowance) {
        self.allowance.set(Allowance {
            steps: self.steps.get().saturating_add(more.steps),
            judgments: self.judgments.get().saturating_add(more.judgments),
        });
        self.next_poll.set(self.steps.get());
    }

    fn is_watched(&self) -> bool {
        self.timer.is_some() || self.limits.cancel.is_some()
    }

    #[cold]
    fn poll(&self) -> Result<(), Undecided> {
        let (steps, allowed) = (self.steps.get(), self.allowance.get().steps);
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
        self.next_poll.set((steps + interval).min(allowed));
        Ok(())
    }
}

/// Watches a timeout, the more closely the slower the steps are.
struct Timer {
    start: Instant,
    timeout: Duration,
    last_reading: Cell<Duration>,
    interval: Cell<u64>,
}

impl Timer {
    fn start(timeout: Duration) -> Self {
        Timer { start: Instant::now(), timeout, last_reading: Cell::default(), interval: Cell::new(0) }
    }

    /// Gives the number of steps that may pass unchecked.
    fn check(&self) -> Result<u64, Undecided> {
        let elapsed = self.start.elapsed();
        if elapsed >= self.timeout {
            return Err(Undecided::at(Limit::Timeout(self.timeout)));
        }
        let is_slow = elapsed.saturating_sub(self.last_reading.replace(elapsed)) >= SLOW;
        self.interval.update(|interval| if is_slow { 0 } else { (interval + 1).min(WATCH_INTERVAL) });
        Ok(self.interval.get())
    }
}
