//! Limits for what rules' expressions do and keep outside the tables, as `temporal` does with its graph of states.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::{Limits, Meter, Progress, Tuning};
use crate::rules::Undecided;

/// What expressions have spent, and the running query has yet to count. It is atomic only because `Limits` is `Sync`.
#[derive(Default)]
pub struct Charges {
    steps: AtomicU64,
    bytes: AtomicU64,
}

impl Charges {
    pub fn charge(&self, steps: u64, bytes: u64) {
        self.steps.store(self.steps.load(Relaxed) + steps, Relaxed);
        self.bytes.store(self.bytes.load(Relaxed) + bytes, Relaxed);
    }

    /// Gives the steps and the bytes.
    pub fn clear(&self) -> [u64; 2] {
        [&self.steps, &self.bytes].map(|count| {
            let due = count.load(Relaxed);
            count.store(0, Relaxed);
            due
        })
    }
}

/// Holds one piece of work, which may be endless, to limits by itself: an expression cannot reach the query's meter.
pub struct Allowance<'l>(Meter<'l>);

impl<'l> Allowance<'l> {
    pub fn new(limits: &'l Limits) -> Self {
        Allowance(Meter::new(limits))
    }

    pub fn steps(&self) -> u64 {
        self.0.steps()
    }

    pub fn spend(&self, steps: u64) -> Result<(), Undecided> {
        self.0.spend(steps)
    }

    /// Counts a new value of this size, which is going to be a judgment.
    pub fn keep(&self, bytes: u64) -> Result<(), Undecided> {
        self.0.count_judgments(1);
        self.grow(bytes)
    }

    pub fn grow(&self, bytes: u64) -> Result<(), Undecided> {
        self.0.count_bytes(bytes as i64);
        self.0.check_size()
    }
}

/// `limits`, under which a query also pays `charges`.
pub fn paying(limits: Limits, charges: &Arc<Charges>) -> Limits {
    Limits { charges: Some(Arc::clone(charges)), ..limits }
}

/// `limits`, with each report of progress put through `amend`.
pub fn amending(limits: Limits, amend: impl Fn(Progress) -> Progress + Send + Sync + 'static) -> Limits {
    let Some(report) = limits.progress.clone() else { return limits };
    limits.on_progress(move |progress| report(amend(progress)))
}

/// `limits`, with other heuristics. Only tests and measurements use it.
pub fn tuned(limits: Limits, tuning: &'static Tuning) -> Limits {
    Limits { tuning, ..limits }
}

/// Limits with ample room to decide once more what has been decided within `limits`.
pub fn ample(limits: Limits) -> Limits {
    let default = Limits::default();
    Limits {
        judgments: limits.judgments.max(default.judgments).saturating_mul(4),
        steps: limits.steps.max(default.steps).saturating_mul(4),
        memory: limits.memory.filter(|&bytes| bytes > default.memory_in_bytes()).map(|bytes| bytes.saturating_mul(4)),
        ..limits
    }
}
