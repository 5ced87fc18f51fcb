//! Runs every check on every protocol, and prints each finding as it comes.

use std::io::{self, Write};

use corules::Limits;
use corules::temporal::Explored;

use crate::checks::{Check, Finding};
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

pub fn one<P: Protocol>(out: &mut impl Write, protocol: &P, limits: &impl Fn() -> Limits) -> io::Result<usize> {
    let system = protocol.system();
    let findings = Check::ALL.into_iter().map(|check| (check.claim(), check.run_on(protocol, &system, limits())));
    section::<P>(out, &protocol.name(), findings, || system.explored())
}

/// Prints claims with their findings and what those have `explored`, and gives how many were undecided.
pub fn section<P: Protocol>(
    out: &mut impl Write,
    heading: &str,
    findings: impl Iterator<Item = (&'static str, Finding<P>)>,
    explored: impl FnOnce() -> Explored,
) -> io::Result<usize> {
    writeln!(out, "{heading}")?;
    let mut undecided = 0;
    for (claim, finding) in findings {
        undecided += line::<P>(out, claim, finding, "holds")?;
    }
    let explored = explored();
    writeln!(out, "  explored {} states and {} transitions\n", explored.states, explored.transitions)?;
    Ok(undecided)
}

/// Prints a claim with its finding, or with `otherwise` if there is no violation. Gives 1 if it is undecided.
pub fn line<P: Protocol>(out: &mut impl Write, claim: &str, finding: Finding<P>, otherwise: &str) -> io::Result<usize> {
    let (verdict, explanation) = match &finding {
        Ok(None) => (otherwise, String::new()),
        Ok(Some(trace)) => ("FAILS", trace.to_string()),
        Err(reason) => ("UNDECIDED", reason.to_string()),
    };
    writeln!(out, "  {verdict}: {claim}")?;
    explanation.lines().try_for_each(|line| writeln!(out, "      {line}"))?;
    Ok(usize::from(finding.is_err()))
}
