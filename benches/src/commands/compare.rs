//! The main table: every contender on every job.

use std::{
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::{
    avro::Avro, binary_size, chosen, imports::Imports, incremental::Incremental, scale, small_check::SmallCheck,
};
use crate::{
    heap::HeapProbe,
    jobs::{Contender, Kind},
    measure::{cross_check, race},
    process::name,
    table::{Table, bytes, millis, ratio},
};

#[derive(Args)]
pub struct Compare {
    /// The jobs to run [default: all]
    jobs: Vec<Kind>,

    /// Only time this contender, with no cross-check and no child process, for a profiler
    #[arg(long, value_name = "CONTENDER")]
    only: Option<Contender>,

    /// A factor on the size of every generated input
    #[arg(long, default_value_t = 1.0, value_parser = scale)]
    scale: f64,

    /// How many times each contender runs
    #[arg(long, default_value = "7")]
    runs: NonZeroUsize,

    /// Only check that the contenders agree, on tiny instances
    ///
    /// If no job is named, that includes those of `small-check`, `avro`, `incremental` and `binary-size`.
    #[arg(long, conflicts_with_all = ["only", "scale", "runs", "depends"])]
    tiny: bool,

    /// Also run `installable` on the packages in this file
    ///
    /// Line i, counting from 0, is package i: its name, then one word for each dependency. The word lists the numbers
    /// of the packages that satisfy it, as in `3|17`, or is `-` if none does.
    #[arg(long, value_name = "PATH")]
    depends: Option<PathBuf>,
}

/// A job, and the file that replaces its generated input.
type Case<'a> = (Kind, Option<&'a Path>);

impl Compare {
    pub fn run(&self) -> Result<()> {
        match self.only {
            Some(contender) => self.time_alone(contender),
            None if self.tiny && self.jobs.is_empty() => {
                self.check()?;
                SmallCheck::check()?;
                Avro::check()?;
                Imports::check()?;
                Incremental::check()?;
                binary_size::check()
            }
            None if self.tiny => self.check(),
            None => self.check().and_then(|()| self.time_all()),
        }
    }

    fn cases(&self) -> impl Iterator<Item = Case<'_>> {
        let from_file = self.depends.as_deref().map(|path| (Kind::Installable, Some(path)));
        chosen(&self.jobs).iter().map(|&kind| (kind, None)).chain(from_file)
    }

    fn check(&self) -> Result<()> {
        for &kind in chosen(&self.jobs) {
            eprintln!("{}: all agree on {} tiny instances", name(kind), cross_check(kind)?);
        }
        Ok(())
    }

    fn time_alone(&self, contender: Contender) -> Result<()> {
        let cases: Vec<_> = self.cases().filter(|(kind, _)| kind.contenders().contains(&contender)).collect();
        ensure!(!cases.is_empty(), "{} takes part in none of these jobs", name(contender));
        let table = Table::start(["job", "answer", "median"]);
        for case @ (kind, depends) in cases {
            let job = kind.full(self.scale, depends)?;
            let (answer, times) = race(&*job, &[contender], self.runs.get()).with_context(|| label(case))?;
            table.row([label(case), answer.to_string(), millis(times[0])]);
        }
        Ok(())
    }

    fn time_all(&self) -> Result<()> {
        // Before anything slow, so that a bad file is reported at once.
        let jobs = self.cases().map(|(kind, depends)| kind.full(self.scale, depends)).collect::<Result<Vec<_>>>()?;
        let probe = HeapProbe::build()?;
        let table = Table::start([
            "job",
            "contender",
            "median",
            "to holds",
            "to Ascent",
            "to hand",
            "to dense",
            "peak heap",
            "bytes a judgment",
        ]);
        for (case @ (kind, depends), job) in self.cases().zip(jobs) {
            let (answer, times) = race(&*job, kind.contenders(), self.runs.get()).with_context(|| label(case))?;
            let results = || kind.contenders().iter().copied().zip(times.iter().copied());
            let judgments = job.judgments();
            let mut heading = Some(format!("{} ({judgments} judgments; {answer})", label(case)));
            for (contender, time) in results() {
                let relative_to = |base| match results().find(|&(other, _)| other == base && other != contender) {
                    Some((_, base_time)) => ratio(time.div_duration_f64(base_time)),
                    None => String::new(),
                };
                let peak = probe.job(kind, contender, self.scale, depends)?;
                table.row([
                    heading.take().unwrap_or_default(),
                    name(contender),
                    millis(time),
                    relative_to(Contender::Holds),
                    relative_to(Contender::Ascent),
                    relative_to(Contender::Hand),
                    relative_to(Contender::Dense),
                    bytes(peak),
                    format!("{:.0}", peak as f64 / judgments as f64),
                ]);
            }
        }
        Ok(())
    }
}

fn label((kind, depends): Case<'_>) -> String {
    match depends.and_then(Path::file_name) {
        Some(file) => format!("{}, {}", name(kind), file.display()),
        None => name(kind),
    }
}
