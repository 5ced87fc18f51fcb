//! Runs every check on every protocol, and prints each finding as it comes.

use std::io::{self, Write};

use corules::Limits;

use crate::checks::Check;
use crate::peterson::Peterson;
use crate::philosophers::{Manners, Philosophers};
use crate::protocol::Protocol;

/// Gives how many checks were undecided. Each check gets fresh `limits`.
pub fn all(out: &mut impl Write, philosophers: usize, limits: &impl Fn() -> Limits) -> io::Result<usize> {
    let mut undecided = 0;
    for peterson in [Peterson::Correct, Peterson::Swapped] {
        undecided += one(out, &peterson, limits)?;
    }
    for manners in [Manners::Greedy, Manners::Polite, Manners::Ordered] {
        undecided += one(out, &Philosophers { count: philosophers, manners }, limits)?;
    }
    Ok(undecided)
}

fn one(out: &mut impl Write, protocol: &impl Protocol, limits: &impl Fn() -> Limits) -> io::Result<usize> {
    writeln!(out, "{}", protocol.name())?;
    let mut undecided = 0;
    for check in Check::ALL {
        let (verdict, explanation) = match check.run(protocol, limits()) {
            Ok(None) => ("holds", String::new()),
            Ok(Some(trace)) => ("FAILS", trace.to_string()),
            Err(reason) => {
                undecided += 1;
                ("UNDECIDED", reason.to_string())
            }
        };
        writeln!(out, "  {verdict}: {}", check.claim())?;
        explanation.lines().try_for_each(|line| writeln!(out, "      {line}"))?;
    }
    writeln!(out)?;
    Ok(undecided)
}
