use std::cell::Cell;

use super::Limits;
use crate::rules::{Limit, Outcome, Undecided};

/// Under the default limit, the process is measured each time that the estimate grows by this share of the limit.
const MEASUREMENTS: i64 = 16;

/// Holds the estimate of a query's memory against its limit.
pub(super) struct Memory {
    /// Without the bytes of keys, which the meter counts.
    estimate: Cell<i64>,
    /// The estimate at which to look closer.
    alarm: Cell<i64>,
    /// The size of the process at the first alarm, less the estimate then.
    baseline: Cell<Option<i64>>,
}

impl Memory {
    #[inline]
    pub(super) fn new(limits: &Limits) -> Self {
        Memory { estimate: Cell::new(0), alarm: Cell::new(first_alarm(limits)), baseline: Cell::new(None) }
    }

    pub(super) fn renew(&self, limits: &Limits, keys: i64) {
        self.estimate.set(-keys);
        self.alarm.set(first_alarm(limits));
        self.baseline.set(None);
    }

    pub(super) fn add(&self, bytes: i64) {
        self.estimate.update(|estimate| estimate + bytes);
    }

    pub(super) fn check(&self, limits: &Limits, keys: i64) -> Outcome {
        let estimate = self.estimate.get() + keys;
        if estimate > self.alarm.get() { self.look_closer(limits, estimate) } else { Ok(()) }
    }

    /// The estimate counts shared data many times. That must not stop a query whose user set no limit.
    #[cold]
    fn look_closer(&self, limits: &Limits, estimate: i64) -> Outcome {
        let allowed = allowed(limits);
        let resident = limits.memory.is_none().then(resident_bytes).flatten();
        let baseline = self.baseline.get().or(resident.map(|resident| resident - estimate.min(self.alarm.get())));
        self.baseline.set(baseline);
        let growth = resident.zip(baseline).map(|(resident, baseline)| resident - baseline);
        if estimate > allowed && growth.is_none_or(|growth| growth / 3 * 2 > allowed) {
            return Err(Undecided::at(Limit::Memory(limits.memory_in_bytes())));
        }
        self.alarm.set(estimate.saturating_add(allowed / MEASUREMENTS));
        Ok(())
    }
}

/// Estimates leave out spare capacity, so they get two thirds of the limit.
fn allowed(limits: &Limits) -> i64 {
    (limits.memory_in_bytes() / 3 * 2).try_into().unwrap_or(i64::MAX)
}

fn first_alarm(limits: &Limits) -> i64 {
    if limits.memory.is_some() { allowed(limits) } else { allowed(limits) / MEASUREMENTS }
}

/// What the process has in memory or in swap, where the system says so.
fn resident_bytes() -> Option<i64> {
    let status = std::fs::read("/proc/self/status").ok()?;
    resident_bytes_in(&status)
}

fn resident_bytes_in(status: &[u8]) -> Option<i64> {
    // It has the program's name too, which the kernel may have cut inside a character. So it is read as bytes.
    let kibibytes = |name: &[u8]| {
        let value =
            status.split(|&byte| byte == b'\n').find_map(|line| line.strip_prefix(name)?.strip_suffix(b"kB"))?;
        Some(value.iter().filter(|byte| byte.is_ascii_digit()).fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0')))
    };
    Some(1024 * (kibibytes(b"VmRSS:")? + kibibytes(b"VmSwap:").unwrap_or(0)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_that_is_cut_inside_a_character_hides_no_size() {
        let status = b"Name:\tcaf\xc3\nVmRSS:\t     300 kB\nVmSwap:\t      20 kB\n";
        assert_eq!(super::resident_bytes_in(status), Some(320 * 1024));
    }
}
