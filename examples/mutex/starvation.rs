//! Whether a process can starve depends on how fair the scheduler is.

use std::io::{self, Write};

use corules::Limits;
use corules::temporal::Formula;

use crate::checks::{Finding, System};
use crate::locks::Lock;
use crate::peterson::Peterson;
use crate::philosophers::{Manners, Philosophers};
use crate::protocol::{Action, Protocol};
use crate::report;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheduler {
    Unfair,
    WeaklyFair,
    StronglyFair,
}

impl Scheduler {
    pub const ALL: [Scheduler; 3] = [Scheduler::Unfair, Scheduler::WeaklyFair, Scheduler::StronglyFair];

    fn claim(self) -> &'static str {
        match self {
            Scheduler::Unfair => "with no fairness (any process may be passed over for ever)",
            Scheduler::WeaklyFair => "with weak fairness (a process that stays able to move does)",
            Scheduler::StronglyFair => "with strong fairness (a process that is able to move again and again does)",
        }
    }

    /// A run under this scheduler on which P0 waits, and never gets inside.
    pub fn starve<P: Protocol>(self, protocol: &P, system: &System<'_, P>, limits: Limits) -> Finding<P> {
        let waits = Formula::state("P0 waits", |state| protocol.is_waiting(state, 0));
        let inside = Formula::state("P0 is inside", |state| protocol.is_inside(state, 0));
        let mut property = system.satisfies(waits.leads_to(inside)).with_limits(limits);
        let process = |action: &Action| Some(action.process);
        match self {
            Scheduler::Unfair => property.trace(),
            Scheduler::WeaklyFair => property.weakly_fair(process).trace(),
            Scheduler::StronglyFair => property.strongly_fair(process).trace(),
        }
    }
}

/// Gives how many checks were undecided. Each check gets fresh `limits`.
pub fn all(out: &mut impl Write, philosophers: usize, limits: &impl Fn() -> Limits) -> io::Result<usize> {
    let mut undecided = one(out, &Peterson::Correct, limits)?;
    for manners in [Manners::Polite, Manners::Ordered] {
        undecided += one(out, &Philosophers { count: philosophers, manners }, limits)?;
    }
    for lock in [Lock::TestAndSet, Lock::Ticket] {
        undecided += one(out, &lock, limits)?;
    }
    Ok(undecided)
}

fn one<P: Protocol>(out: &mut impl Write, protocol: &P, limits: &impl Fn() -> Limits) -> io::Result<usize> {
    let system = protocol.system();
    let findings = Scheduler::ALL.into_iter().map(|it| (it.claim(), it.starve(protocol, &system, limits())));
    report::section::<P>(out, &format!("No starvation: {}", protocol.name()), findings, || system.explored())
}
