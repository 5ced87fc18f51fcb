//! What a user pays for a query that can never be decided.

use std::time::Instant;

use anyhow::{Context, Result};
use clap::Args;

use super::chosen;
use crate::{
    endless::Shape,
    heap::HeapProbe,
    process::name,
    table::{Table, bytes, millis},
};

#[derive(Args)]
pub struct Limits {
    /// The shapes of demand to run [default: all]
    shapes: Vec<Shape>,
}

impl Limits {
    pub fn run(&self) -> Result<()> {
        let probe = HeapProbe::build()?;
        let table = Table::start(["shape", "time", "peak heap", "stopped with"]);
        for &shape in chosen(&self.shapes) {
            let peak = probe.endless(shape)?;
            let start = Instant::now();
            let undecided = shape.exhaust().with_context(|| name(shape))?;
            let time = start.elapsed();
            let reason = undecided.to_string().lines().take(1).collect();
            table.row([name(shape), millis(time), bytes(peak), reason]);
        }
        Ok(())
    }
}
