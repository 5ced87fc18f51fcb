//! Jobs whose input changes: everything is asked once, and again after each edit.

mod effects;
mod marks;

use std::{
    ops::Range,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use fastrand::Rng;

use self::{effects::Program, marks::Network};
use crate::process::name;

/// The symbol of [`measured`], which callgrind collects in.
pub const MEASURED: &str = concat!(module_path!(), "::measured");

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    /// The effects and the calls of 40,000 functions, against salsa
    Effects,
    /// Which nodes reach a mark, over 10^6 edges that are facts, against a search by hand that starts afresh
    Marks,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Side {
    Corules,
    Peer,
}

/// A generated input, and numbered edits of it.
pub trait Job {
    fn load(&self, side: Side) -> Box<dyn Database + '_>;

    /// Each kind of edit, with the numbers of those edits. They are applied in this order.
    fn edits(&self) -> Vec<(&'static str, Range<usize>)>;
}

pub trait Database {
    fn edit(&mut self, number: usize);

    /// One number for each function or node.
    fn ask_all(&mut self) -> Result<Vec<u32>>;
}

/// The cold start, or all the edits of one kind.
pub struct Phase {
    pub label: &'static str,
    pub rounds: usize,
    pub time: Duration,
}

impl Kind {
    pub fn full(self, scale: f64) -> Box<dyn Job> {
        let standard = if self == Self::Effects { 40_000.0 } else { 250_000.0 };
        self.generate(((standard * scale) as u32).max(2), 1)
    }

    fn generate(self, size: u32, seed: u64) -> Box<dyn Job> {
        let rng = &mut Rng::with_seed(seed);
        match self {
            Self::Effects => Box::new(Program::random(size, rng)),
            Self::Marks => Box::new(Network::random(size, rng)),
        }
    }

    /// Checks agreement on many tiny instances, and gives their number.
    pub fn cross_check(self) -> Result<u64> {
        const INSTANCES: u64 = 50;
        let mut changed = 0;
        for seed in 0..INSTANCES {
            changed += compare(&*self.generate(2 + 5 * seed as u32, seed))?.iter().sum::<usize>();
        }
        ensure!(changed > 0, "no edit of a tiny instance of {} changes a result", name(self));
        Ok(INSTANCES)
    }
}

/// Checks that the sides agree after every edit, and gives how many results the edits of each phase change in all.
pub fn compare(job: &dyn Job) -> Result<Vec<usize>> {
    let (mut ours, mut theirs) = (job.load(Side::Corules), job.load(Side::Peer));
    let (mut before, mut changed) = (ours.ask_all()?, vec![0]);
    agree(&before, &theirs.ask_all()?)?;
    for (_, numbers) in job.edits() {
        let mut count = 0;
        for number in numbers {
            ours.edit(number);
            theirs.edit(number);
            let after = ours.ask_all()?;
            agree(&after, &theirs.ask_all()?).with_context(|| format!("after edit {number}"))?;
            count += before.iter().zip(&after).filter(|(old, new)| old != new).count();
            before = after;
        }
        changed.push(count);
    }
    Ok(changed)
}

fn agree(ours: &[u32], theirs: &[u32]) -> Result<()> {
    for (item, (ours, theirs)) in ours.iter().zip(theirs).enumerate() {
        ensure!(ours == theirs, "corules gives {ours:#x} for item {item}, and its peer {theirs:#x}");
    }
    Ok(())
}

/// Goes through the phases. If one is `profiled`, only that runs inside [`measured`], and it is the last.
pub fn run(job: &dyn Job, side: Side, profiled: Option<usize>) -> Result<Vec<Phase>> {
    let mut database: Option<Box<dyn Database>> = None;
    let mut phases = Vec::new();
    for (label, numbers) in [("cold", 0..1)].into_iter().chain(job.edits()).take(profiled.map_or(usize::MAX, |n| n + 1))
    {
        let mut work = || {
            numbers.clone().try_for_each(|number| {
                if let Some(database) = &mut database {
                    database.edit(number);
                }
                std::hint::black_box(database.get_or_insert_with(|| job.load(side)).ask_all()?);
                Ok(())
            })
        };
        let start = Instant::now();
        if profiled == Some(phases.len()) { measured(&mut work) } else { work() }?;
        phases.push(Phase { label, rounds: numbers.len(), time: start.elapsed() });
    }
    Ok(phases)
}

#[inline(never)]
fn measured(work: &mut dyn FnMut() -> Result<()>) -> Result<()> {
    std::hint::black_box(work())
}
