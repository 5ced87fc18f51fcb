//! What it costs to ask everything again after an edit.

use std::num::NonZeroUsize;

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::{chosen, scale};
use crate::{
    callgrind,
    heap::HeapProbe,
    incremental::{Kind, MEASURED, Side, compare, run},
    measure::median,
    process::name,
    table::{Table, bytes, millis, ratio},
};

const SIDES: [Side; 2] = [Side::Corules, Side::Peer];

#[derive(Args)]
pub struct Incremental {
    /// The jobs to run [default: all]
    jobs: Vec<Kind>,

    /// A factor on the size of every generated input
    #[arg(long, default_value_t = 1.0, value_parser = scale)]
    scale: f64,

    /// How many times each side runs
    #[arg(long, default_value = "7")]
    runs: NonZeroUsize,

    /// Count instructions, and do not time (needs valgrind)
    #[arg(long)]
    instructions: bool,

    /// Only run this side once, for a profiler
    #[arg(long, value_name = "SIDE")]
    only: Option<Side>,

    /// Stop after this row, counting from 0, and run it inside the function `measured`
    #[arg(long, requires = "only")]
    row: Option<usize>,
}

impl Incremental {
    pub fn check() -> Result<()> {
        for &kind in Kind::value_variants() {
            eprintln!("incremental {}: both agree on {} tiny instances", name(kind), kind.cross_check()?);
        }
        Ok(())
    }

    pub fn run(&self) -> Result<()> {
        if let Some(side) = self.only {
            return chosen(&self.jobs)
                .iter()
                .try_for_each(|kind| run(&*kind.full(self.scale), side, self.row).map(drop));
        }
        Self::check()?;
        let probe = HeapProbe::build()?;
        let table = Table::start(["job", "round", "results changed", "corules", "peer", "to the peer"]);
        chosen(&self.jobs).iter().try_for_each(|&kind| self.rows(kind, &probe, &table))
    }

    fn rows(&self, kind: Kind, probe: &HeapProbe, table: &Table<6>) -> Result<()> {
        let job = kind.full(self.scale);
        let changed = compare(&*job)?;
        let mut runs = [Vec::new(), Vec::new()];
        for turn in 0..2 * if self.instructions { 1 } else { self.runs.get() } {
            // Each side inherits the heap that the last one left, so they go as A B B A.
            let side = turn.div_ceil(2) % 2;
            runs[side].push(run(&*job, SIDES[side], None)?);
        }
        for (row, phase) in runs[0][0].iter().enumerate() {
            let [ours, theirs] = [0, 1].map(|side| -> Result<_> {
                if self.instructions {
                    let millions = self.instructions(kind, SIDES[side], row)? as f64 / 1e6 / phase.rounds as f64;
                    return Ok((millions, format!("{millions:.1} M")));
                }
                let time = median(runs[side].iter().map(|phases| phases[row].time).collect()) / phase.rounds as u32;
                Ok((time.as_secs_f64(), millis(time)))
            });
            let (ours, theirs) = (ours?, theirs?);
            let changed = format!("{:.0}", changed[row] as f64 / phase.rounds as f64);
            table.row([name(kind), phase.label.into(), changed, ours.1, theirs.1, ratio(ours.0 / theirs.0)]);
        }
        let [ours, theirs] = SIDES.map(|side| probe.incremental(kind, side, self.scale));
        let (ours, theirs) = (ours?, theirs?);
        let share = ratio(ours as f64 / theirs as f64);
        table.row([name(kind), "peak heap".into(), String::new(), bytes(ours), bytes(theirs), share]);
        Ok(())
    }

    fn instructions(&self, kind: Kind, side: Side, row: usize) -> Result<usize> {
        let arguments = format!("incremental {} --only {} --row {row} --scale {}", name(kind), name(side), self.scale);
        callgrind::instructions(MEASURED, &Vec::from_iter(arguments.split(' ')))
    }
}
