//! `corules::temporal` against Stateright and Spin.

use std::{
    mem::take,
    num::NonZeroUsize,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use clap::{Args, value_parser};

use crate::{
    heap::HeapProbe,
    measure::median,
    models::{Check, Outcome, spin::Verifier, ticket_lock::MOST_PROCESSES},
    table::{Table, bytes, millis, ratio},
};

#[derive(Args)]
pub struct ModelChecking {
    /// How many participants commit, and how many processes share the lock
    #[arg(long, default_value_t = 7, value_parser = value_parser!(u8).range(1..=i64::from(MOST_PROCESSES)))]
    processes: u8,

    /// How many participants commit with symmetry [default: three times as many]
    #[arg(long, value_parser = value_parser!(u8).range(1..))]
    symmetric: Option<u8>,

    /// How many times each checker runs
    #[arg(long, default_value = "5")]
    runs: NonZeroUsize,
}

type Run<'a> = &'a dyn Fn() -> Result<bool>;

impl ModelChecking {
    pub fn run(&self) -> Result<()> {
        let (probe, spin) = (HeapProbe::build()?, Verifier::build(self.processes)?);
        let table = Table::start(["job", "checker", "median", "corules to it", "peak heap"]);
        let row = |job: String, checker: &str, time: Duration, ours: Option<Duration>, peak: Option<usize>| {
            let relative = ours.map(|ours| ratio(ours.div_duration_f64(time))).unwrap_or_default();
            table.row([job, checker.to_owned(), millis(time), relative, peak.map(bytes).unwrap_or_default()]);
        };
        // The first checker is corules.
        let compare = |job: &str, size: u8, checkers: &[(&str, Check)]| {
            let outcome = checkers[0].1.run(size)?;
            for (_, peer) in &checkers[1..] {
                agreed(outcome, Some(peer.run(size)?))?;
            }
            let runs = Vec::from_iter(checkers.iter().map(|&(_, check)| move || Ok(check.run(size)?.holds)));
            let times = self.race(&Vec::from_iter(runs.iter().map(|run| run as Run<'_>)))?;
            let mut job = format!("{job} ({})", agreed(outcome, None)?);
            for (place, (&(checker, check), &time)) in checkers.iter().zip(&times).enumerate() {
                row(take(&mut job), checker, time, (place > 0).then_some(times[0]), Some(probe.check(check, size)?));
            }
            anyhow::Ok(())
        };

        let threads = rayon::current_num_threads();
        let [ours, theirs] = ["corules", "Stateright"].map(|checker| format!("{checker}, {threads} threads"));
        let one_thread = [("corules", Check::TwoPhase), ("Stateright", Check::TwoPhaseStateright)];
        compare("two-phase commit", self.processes, &one_thread)?;
        let parallel = [(&*ours, Check::Parallel), (&theirs, Check::ParallelStateright), one_thread[0]];
        compare("the same on every core", self.processes, &parallel)?;
        let participants = self.symmetric.unwrap_or(3 * self.processes);
        let symmetry = [
            ("corules", Check::Symmetry),
            ("Stateright", Check::SymmetryStateright),
            (&theirs, Check::ParallelSymmetryStateright),
        ];
        compare(&format!("with symmetry, {participants} participants"), participants, &symmetry)?;

        let run = |check: Check| check.run(self.processes);
        let outcome = agreed(run(Check::TicketLock)?, spin.as_ref().map(Verifier::outcome).transpose()?)?;
        let ours = || Ok(run(Check::TicketLock)?.holds);
        let times = match &spin {
            Some(spin) => self.race(&[&ours, &|| spin.holds()])?,
            None => self.race(&[&ours])?,
        };
        row(
            format!("ticket lock ({outcome})"),
            "corules",
            times[0],
            None,
            Some(probe.check(Check::TicketLock, self.processes)?),
        );
        match times.get(1) {
            Some(&time) => row(String::new(), "Spin", time, Some(times[0]), None),
            None => eprintln!("`spin` is not installed, so the lock has no peer"),
        }
        Ok(())
    }

    /// The median time of each checker. They take turns.
    fn race(&self, checkers: &[Run<'_>]) -> Result<Vec<Duration>> {
        let mut times = vec![Vec::new(); checkers.len()];
        for _ in 0..self.runs.get() {
            for (checker, times) in checkers.iter().zip(&mut times) {
                let start = Instant::now();
                ensure!(checker()?, "a timed run found a violation");
                times.push(start.elapsed());
            }
        }
        Ok(times.into_iter().map(median).collect())
    }
}

/// Describes an outcome, if the peer has the same.
fn agreed(ours: Outcome, theirs: Option<Outcome>) -> Result<String> {
    ensure!(theirs.is_none_or(|theirs| theirs == ours), "corules gives {ours:?}, and its peer {theirs:?}");
    Ok(format!("{} states; {}", ours.states, ours.holds))
}
