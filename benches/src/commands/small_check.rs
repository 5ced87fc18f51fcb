//! What one small query costs, with a new solver for each.

use std::{
    hint::black_box,
    num::{NonZeroU32, NonZeroUsize},
    time::Instant,
};

use anyhow::{Result, ensure};
use clap::Args;
use fastrand::Rng;

use crate::{
    measure::median,
    small_check::{Way, cases, cross_check},
    table::{Table, ratio},
};

#[derive(Args)]
pub struct SmallCheck {
    /// How many queries one run has
    #[arg(long, default_value = "20000")]
    queries: NonZeroU32,

    /// How many times each contender runs
    #[arg(long, default_value = "21")]
    runs: NonZeroUsize,
}

impl SmallCheck {
    pub fn check() -> Result<()> {
        eprintln!("small-check: all agree on {} tiny instances", cross_check()?);
        Ok(())
    }

    pub fn run(&self) -> Result<()> {
        Self::check()?;
        let [hand, holds, diagnose] = Way::ALL.map(Way::label);
        let table = Table::start(["query", hand, holds, "to hand", diagnose, "to hand"]);
        let mut rng = Rng::with_seed(1);
        for (name, question, verdict) in cases() {
            let mut times = Way::ALL.map(|_| Vec::new());
            let mut order = Way::ALL;
            for _ in 0..self.runs.get() {
                rng.shuffle(&mut order);
                for way in order {
                    let start = Instant::now();
                    for _ in 0..self.queries.get() {
                        ensure!(way.decide(black_box(&question))? == verdict, "{} is wrong on {name}", way.label());
                    }
                    times[way as usize].push(start.elapsed());
                }
            }
            let [hand, holds, diagnose] =
                times.map(|times| median(times).as_secs_f64() * 1e9 / f64::from(self.queries.get()));
            let nanos = |time: f64| format!("{time:.0} ns");
            table.row([
                name.to_owned(),
                nanos(hand),
                nanos(holds),
                ratio(holds / hand),
                nanos(diagnose),
                ratio(diagnose / hand),
            ]);
        }
        Ok(())
    }
}
