use std::{alloc::System, path::PathBuf};

use anyhow::Result;
use clap::Parser;
use corules_benches::{
    endless::Shape,
    incremental,
    jobs::{Contender, Kind},
    models::Check,
};
use peakmem_alloc::{PeakMemAlloc, PeakMemAllocTrait};

// This counter forwards `realloc`, so a `Vec` that grows in place is not counted twice.
#[global_allocator]
static ALLOCATOR: PeakMemAlloc<System> = PeakMemAlloc::system();

/// Prints the peak heap of one run, in bytes, without its input.
#[derive(Parser)]
enum Probe {
    /// One contender on one job
    Job { kind: Kind, contender: Contender, scale: f64, depends: Option<PathBuf> },
    /// One side of a job with edits, through all of them
    Incremental { kind: incremental::Kind, side: incremental::Side, scale: f64 },
    /// One query with infinite demand
    Endless { shape: Shape },
    /// One model checker on one model
    Check { check: Check, processes: u8 },
}

fn main() -> Result<()> {
    match Probe::parse() {
        Probe::Job { kind, contender, scale, depends } => {
            let job = kind.full(scale, depends.as_deref())?;
            ALLOCATOR.reset_peak_memory();
            job.run(contender)?;
        }
        Probe::Check { check, processes } => {
            ALLOCATOR.reset_peak_memory();
            check.run(processes)?;
        }
        Probe::Incremental { kind, side, scale } => {
            let job = kind.full(scale);
            ALLOCATOR.reset_peak_memory();
            incremental::run(&*job, side, None)?;
        }
        Probe::Endless { shape } => {
            ALLOCATOR.reset_peak_memory();
            shape.exhaust()?;
        }
    }
    println!("{}", ALLOCATOR.get_peak_memory());
    Ok(())
}
