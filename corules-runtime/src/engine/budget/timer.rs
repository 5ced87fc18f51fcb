use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::rules::{Limit, Outcome, Undecided};

/// Short, because a step runs a user's expression, which may be slow.
pub(super) const WATCH_INTERVAL: u64 = 32;

/// Once the steps between two readings of the clock take this long, it is read after every step.
const SLOW: Duration = Duration::from_millis(1);

/// Where there is none, reading it panics.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// Watches a timeout, the more closely the slower the steps are.
pub(super) struct Timer {
    start: Cell<Option<Instant>>,
    timeout: Duration,
    last_reading: Cell<Duration>,
    interval: Cell<u64>,
}

impl Timer {
    pub(super) fn start(timeout: Duration) -> Self {
        let start = Cell::new(HAS_CLOCK.then(Instant::now));
        Timer { start, timeout, last_reading: Cell::default(), interval: Cell::new(0) }
    }

    pub(super) fn restart(&self) {
        self.start.set(HAS_CLOCK.then(Instant::now));
        self.last_reading.take();
    }

    /// Gives the number of steps that may pass unchecked.
    pub(super) fn check(&self) -> Outcome<u64> {
        let no_clock =
            || Undecided::other("`Limits::timeout` needs a clock, which this target lacks; use `Limits::steps`");
        let elapsed = self.start.get().ok_or_else(no_clock)?.elapsed();
        if elapsed >= self.timeout {
            return Err(Undecided::at(Limit::Timeout(self.timeout)));
        }
        let is_slow = elapsed.saturating_sub(self.last_reading.replace(elapsed)) >= SLOW;
        self.interval.update(|interval| if is_slow { 0 } else { (interval + 1).min(WATCH_INTERVAL) });
        Ok(self.interval.get())
    }
}
