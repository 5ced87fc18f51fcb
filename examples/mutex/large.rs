//! What to try when a table is too large to search: symmetry, and then random runs.

use std::io::{self, Write};

use corules::Limits;

use crate::checks::Check;
use crate::philosophers::{Manners, Philosophers, Table};
use crate::protocol::Protocol;
use crate::report;

const SEED: u64 = 1;
const RUNS: usize = 10;
const STEPS: usize = 1000;

/// Gives how many checks were undecided.
pub fn all(out: &mut impl Write, count: usize, limits: &impl Fn() -> Limits) -> io::Result<usize> {
    let mut undecided = 0;
    // Those who order the forks are not symmetric: the last of them starts with the other hand.
    for manners in [Manners::Greedy, Manners::Polite] {
        let protocol = Philosophers { count, manners };
        let system = protocol.system();
        let is_exclusive = |table: &Table| protocol.is_exclusive(table);
        let can_move = |table: &Table| !system.is_deadlocked(table);

        // Both conditions are the same however the table is turned. One about P0 would not be.
        let turned = system.up_to(Table::turned);
        let findings = [
            (Check::MutualExclusion.claim(), turned.invariant(is_exclusive).with_limits(limits()).trace()),
            (Check::NoDeadlock.claim(), turned.invariant(can_move).with_limits(limits()).trace()),
        ];
        let heading = format!("up to rotation: {}", protocol.name());
        undecided += report::section::<Philosophers>(out, &heading, findings.into_iter(), || turned.explored())?;

        writeln!(out, "on {RUNS} random runs of {STEPS} steps: {}", protocol.name())?;
        let finding = system.invariant(can_move).with_limits(limits()).simulate(SEED, RUNS, STEPS);
        let claim = if let Ok(None) = finding { "a deadlock" } else { Check::NoDeadlock.claim() };
        undecided += report::line::<Philosophers>(out, claim, finding, "not found")?;
        writeln!(out)?;
    }
    Ok(undecided)
}
