//! What the `avro` example costs beside the check that `apache-avro` has, with a new solver for each call.

use std::{
    hint::black_box,
    num::NonZeroUsize,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use clap::Args;
use fastrand::Rng;

use crate::{
    callgrind,
    measure::median,
    process::name,
    resolution::{Case, Way, cases},
    table::{Table, ratio},
};

/// How many records of 7 fields one run compares.
const ORDERS: u32 = 3000;

/// The symbol of [`measured`].
const MEASURED: &str = concat!(module_path!(), "::measured");

#[derive(Args)]
pub struct Avro {
    /// How many times each contender runs
    #[arg(long, default_value = "21")]
    runs: NonZeroUsize,

    /// Count instructions, and take no times (needs valgrind)
    #[arg(long, conflicts_with_all = ["runs", "only"])]
    instructions: bool,

    /// Only run this contender, once, for a profiler
    #[arg(long, value_name = "CONTENDER", requires = "row")]
    only: Option<Way>,

    /// The row of the table that `--only` runs, counting from 0
    #[arg(long, requires = "only")]
    row: Option<usize>,
}

impl Avro {
    pub fn check() -> Result<()> {
        let cases = cases()?;
        for case in &cases {
            Way::ALL.into_iter().try_for_each(|way| measured(way, case, 1).map(drop))?;
        }
        eprintln!("avro: all agree on {} pairs of schemas", cases.len());
        Ok(())
    }

    pub fn run(&self) -> Result<()> {
        let cases = cases()?;
        if let (Some(way), Some(row)) = (self.only, self.row) {
            let case = cases.get(row).with_context(|| format!("the rows are 0 to {}", cases.len() - 1))?;
            return measured(way, case, calls(case)).map(drop);
        }
        let [peer, verdict, diagnose, both] = Way::ALL.map(Way::label);
        let table = Table::start(["schemas", peer, verdict, diagnose, both]);
        for (row, case) in cases.iter().enumerate() {
            let (costs, unit) =
                if self.instructions { (instructions(row)?, "instructions") } else { (self.nanos(case)?, "ns") };
            let [peer, others @ ..] = costs.map(|cost| cost / f64::from(calls(case)));
            let [verdict, diagnose, both] = others.map(|cost| ratio(cost / peer));
            table.row([case.name.to_owned(), format!("{peer:.0} {unit}"), verdict, diagnose, both]);
        }
        Ok(())
    }

    fn nanos(&self, case: &Case) -> Result<[f64; 4]> {
        let (mut times, mut order, mut rng) = (Way::ALL.map(|_| Vec::new()), Way::ALL, Rng::with_seed(1));
        for _ in 0..self.runs.get() {
            rng.shuffle(&mut order);
            for way in order {
                times[way as usize].push(measured(way, case, calls(case))?);
            }
        }
        Ok(times.map(|times| median(times).as_secs_f64() * 1e9))
    }
}

fn instructions(row: usize) -> Result<[f64; 4]> {
    let mut counts = [0.0; 4];
    for way in Way::ALL {
        let arguments = ["avro", "--only", &name(way), "--row", &row.to_string()];
        counts[way as usize] = callgrind::instructions(MEASURED, &arguments)? as f64;
    }
    Ok(counts)
}

fn calls(case: &Case) -> u32 {
    ORDERS / case.orders
}

#[inline(never)]
fn measured(way: Way, case: &Case, calls: u32) -> Result<Duration> {
    let start = Instant::now();
    for _ in 0..calls {
        ensure!(way.decide(black_box(case))? == case.passes, "{} is wrong where {}", way.label(), case.name);
    }
    Ok(start.elapsed())
}
