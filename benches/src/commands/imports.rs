//! What it costs that premises cross from one block to another.

use std::{
    hint::black_box,
    num::NonZeroUsize,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use clap::Args;
use fastrand::Rng;

use crate::{
    blocks::{Blocks, Case, cases, count},
    callgrind,
    measure::median,
    process::name,
    table::{Table, millis, ratio},
};

const BOTH: [Blocks; 2] = [Blocks::One, Blocks::Two];

/// The symbol of [`measured`].
const MEASURED: &str = concat!(module_path!(), "::measured");

#[derive(Args)]
pub struct Imports {
    /// How many times each version runs
    #[arg(long, default_value = "21")]
    runs: NonZeroUsize,

    /// Count instructions, and take no times (needs valgrind)
    #[arg(long, conflicts_with_all = ["runs", "only"])]
    instructions: bool,

    /// Only run the version with so many blocks, once, for a profiler
    #[arg(long, value_name = "BLOCKS", requires = "row")]
    only: Option<Blocks>,

    /// The row of the table that `--only` runs, counting from 0
    #[arg(long, requires = "only")]
    row: Option<usize>,
}

impl Imports {
    pub fn check() -> Result<()> {
        let cases = cases();
        for Case { name, program, .. } in &cases {
            let expected = program.count_by_hand();
            for blocks in BOTH {
                ensure!(count(blocks, program)? == expected, "the rules are wrong on {name}");
            }
        }
        eprintln!("imports: all agree on {} programs", cases.len());
        Ok(())
    }

    pub fn run(&self) -> Result<()> {
        let cases = cases();
        if let (Some(blocks), Some(row)) = (self.only, self.row) {
            let case = cases.get(row).with_context(|| format!("the rows are 0 to {}", cases.len() - 1))?;
            return measured(blocks, case).map(drop);
        }
        Self::check()?;
        let table = Table::start(["job", "one block", "two blocks", "ratio"]);
        for (row, case) in cases.iter().enumerate() {
            let ([one, two], quotient) = if self.instructions {
                let (one, two) = (instructions(Blocks::One, row)?, instructions(Blocks::Two, row)?);
                ([one, two].map(|count| format!("{:.1} million", count / 1e6)), two / one)
            } else {
                let [one, two] = self.times(case)?;
                ([one, two].map(millis), two.div_duration_f64(one))
            };
            table.row([case.name.to_owned(), one, two, ratio(quotient)]);
        }
        Ok(())
    }

    fn times(&self, case: &Case) -> Result<[Duration; 2]> {
        let (mut times, mut order, mut rng) = (BOTH.map(|_| Vec::new()), BOTH, Rng::with_seed(1));
        for _ in 0..self.runs.get() {
            rng.shuffle(&mut order);
            for blocks in order {
                times[blocks as usize].push(measured(blocks, case)?);
            }
        }
        Ok(times.map(median))
    }
}

fn instructions(blocks: Blocks, row: usize) -> Result<f64> {
    Ok(callgrind::instructions(MEASURED, &["imports", "--only", &name(blocks), "--row", &row.to_string()])? as f64)
}

#[inline(never)]
fn measured(blocks: Blocks, case: &Case) -> Result<Duration> {
    let start = Instant::now();
    for _ in 0..case.solvers {
        black_box(count(blocks, black_box(&case.program))?);
    }
    Ok(start.elapsed())
}
