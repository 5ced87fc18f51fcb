//! Checks Peterson's algorithm, the dining philosophers and two locks with `corules::temporal`, and prints a trace for
//! each fault.
//!
//! ```text
//! cargo run --release --example mutex -- 10
//! ```
//!
//! With `--features rayon` the philosophers are explored on every core.
//!
//! Start reading at `checks.rs`, `starvation.rs` and `large.rs`. To check a protocol of your own, implement `Protocol`.

mod checks;
mod large;
mod locks;
mod options;
mod peterson;
mod philosophers;
mod progress;
mod protocol;
mod report;
mod starvation;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::time::Duration;

use corules::Limits;

use crate::locks::Lock;
use crate::options::{Command, USAGE};

fn main() -> ExitCode {
    let undecided = match options::parse(&Vec::from_iter(std::env::args_os().skip(1))) {
        Ok(Command::Help) => writeln!(io::stdout(), "{USAGE}").map(|()| 0),
        Ok(Command::Check { philosophers, limit }) => check(&mut io::stdout(), philosophers, &|| limits(limit)),
        Err(message) => return fail(2, &format!("{message}\n\n{USAGE}")),
    };
    match undecided {
        Ok(0) => ExitCode::SUCCESS,
        Ok(count) => fail(1, &format!("undecided checks: {count}; try a smaller N, or a larger LIMIT (see --help)")),
        // The reader has seen enough, as with `mutex | head`.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => fail(2, &format!("cannot write the report: {error}")),
    }
}

/// Gives how many checks were undecided.
fn check(out: &mut impl Write, philosophers: usize, limits: &impl Fn() -> Limits) -> io::Result<usize> {
    let mut undecided = report::all(out, philosophers, limits)?;
    for lock in [Lock::TestAndSet, Lock::Ticket] {
        undecided += report::one(out, &lock, limits)?;
    }
    Ok(undecided + starvation::all(out, philosophers, limits)? + large::all(out, philosophers, limits)?)
}

/// Each state has finitely many transitions, so the limit on judgments is enough to stop a check.
fn limits(judgments: u64) -> Limits {
    progress::watch(Limits::default().judgments(judgments).steps(u64::MAX), Duration::from_secs(1), tell)
}

fn fail(status: u8, message: &str) -> ExitCode {
    tell(&format!("mutex: {message}"));
    ExitCode::from(status)
}

/// Unlike `eprintln!`, this does not panic when nobody is reading.
fn tell(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}
