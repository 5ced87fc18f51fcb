//! Timing contenders, and checking that they agree.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail, ensure};
use fastrand::Rng;

use crate::{
    jobs::{Answer, Contender, Job, Kind},
    process::name,
};

/// The symbol of [`measured`], which callgrind collects in.
pub const MEASURED: &str = concat!(module_path!(), "::measured");

/// All that a contender is charged for: set-up, solving and tear-down.
#[inline(never)]
fn measured(job: &dyn Job, contender: Contender) -> Result<(Answer, Duration)> {
    let start = Instant::now();
    let answer = black_box(job).run(contender)?;
    Ok((answer, start.elapsed()))
}

/// The median time of each contender. Every run of every contender must give the same answer.
pub fn race(job: &dyn Job, contenders: &[Contender], runs: usize) -> Result<(Answer, Vec<Duration>)> {
    let mut times = vec![Vec::new(); contenders.len()];
    let mut first: Option<(Contender, Answer)> = None;
    let mut order = Vec::from_iter(0..contenders.len());
    let mut rng = Rng::with_seed(1);
    for _ in 0..runs {
        // Each contender inherits the heap that the last one left, so none may always follow the same one.
        rng.shuffle(&mut order);
        for &turn in &order {
            let contender = contenders[turn];
            settle_allocator();
            let (answer, time) = measured(job, contender).with_context(|| format!("{} failed", name(contender)))?;
            times[turn].push(time);
            match &first {
                None => first = Some((contender, answer)),
                Some((_, expected)) if *expected == answer => {}
                Some((other, expected)) => {
                    bail!("{} and {} disagree: {}", name(*other), name(contender), expected.contrast(&answer))
                }
            }
        }
    }
    let (_, answer) = first.context("nothing ran")?;
    Ok((answer, times.into_iter().map(median).collect()))
}

/// glibc merges freed small blocks at the next large request, which must not fall to the next contender.
fn settle_allocator() {
    black_box(Vec::<u8>::with_capacity(1 << 16));
}

/// Checks agreement on many tiny instances, and gives their number.
///
/// A timed instance often has a single known verdict, which a contender could reach by doing nothing.
pub fn cross_check(kind: Kind) -> Result<u64> {
    const INSTANCES: u64 = 200;
    let mut answers = Vec::new();
    for seed in 0..INSTANCES {
        let (answer, _) = race(&*kind.tiny(seed), kind.contenders(), 1)
            .with_context(|| format!("on tiny instance {seed} of {}", name(kind)))?;
        answers.push(answer);
    }
    ensure!(answers.iter().any(|answer| *answer != answers[0]), "all tiny instances of {} are alike", name(kind));
    Ok(INSTANCES)
}

/// The middle time, or the mean of the two in the middle. There must be at least one.
pub fn median(mut times: Vec<Duration>) -> Duration {
    times.sort_unstable();
    (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2
}
