//! Whether cost is linear. Instructions are counted, since time also grows as the tables outgrow the caches.

use std::process::Command;

use anyhow::{Context, Result};
use clap::Args;

use super::{chosen, scale};
use crate::{
    callgrind,
    heap::HeapProbe,
    jobs::{Contender, Kind},
    measure::MEASURED,
    process::{name, stdout},
    table::{Table, bytes, ratio},
};

#[derive(Args)]
pub struct Growth {
    /// The jobs to run [default: all]
    jobs: Vec<Kind>,

    /// The smaller size, as a factor on the standard one
    #[arg(long, default_value_t = 0.01, value_parser = scale)]
    scale: f64,
}

impl Growth {
    pub fn run(&self) -> Result<()> {
        stdout(Command::new("valgrind").arg("--version")).context("`growth` needs valgrind on the PATH")?;
        let probe = HeapProbe::build()?;
        let table = Table::start(["job", "judgments", "peak heap", "instructions"]);
        for &kind in chosen(&self.jobs) {
            let plain = |count: usize| count.to_string();
            table.row([
                name(kind),
                self.cell(plain, |scale| Ok(kind.full(scale, None)?.judgments()))?,
                self.cell(bytes, |scale| probe.job(kind, Contender::Holds, scale, None))?,
                self.cell(plain, |scale| instructions(kind, scale))?,
            ]);
        }
        Ok(())
    }

    fn cell(&self, show: fn(usize) -> String, measure: impl Fn(f64) -> Result<usize>) -> Result<String> {
        let (small, large) = (measure(self.scale)?, measure(self.scale * 10.0)?);
        Ok(format!("{} → {} ({})", show(small), show(large), ratio(large as f64 / small as f64)))
    }
}

/// Counts one run by corules, without the generation of its input.
fn instructions(kind: Kind, scale: f64) -> Result<usize> {
    let arguments = [&name(kind), "--only", &name(Contender::Holds), "--runs", "1", "--scale", &scale.to_string()];
    callgrind::instructions(MEASURED, &arguments)
}
