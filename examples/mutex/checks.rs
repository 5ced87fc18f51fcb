//! What a mutual exclusion protocol should satisfy, as temporal properties.

use corules::temporal::{Trace, TransitionSystem};
use corules::{Limits, Undecided};

use crate::protocol::{Action, Protocol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    MutualExclusion,
    NoDeadlock,
    EntryStaysPossible,
    NoLivelock,
    NoStarvation,
}

pub type System<'a, P> = TransitionSystem<'a, <P as Protocol>::State, Action>;

/// A violation, or `None` if there is none.
pub type Finding<P> = Result<Option<Trace<<P as Protocol>::State, Action>>, Undecided>;

impl Check {
    pub const ALL: [Check; 5] =
        [Check::MutualExclusion, Check::NoDeadlock, Check::EntryStaysPossible, Check::NoLivelock, Check::NoStarvation];

    pub fn claim(self) -> &'static str {
        match self {
            Check::MutualExclusion => "mutual exclusion (neighbours are never inside together)",
            Check::NoDeadlock => "no deadlock (someone can always move)",
            Check::EntryStaysPossible => "entry stays possible (P0 can always still get inside)",
            Check::NoLivelock => "no livelock (on every run, someone is inside again and again)",
            Check::NoStarvation => "no starvation (on every run, once P0 waits it gets inside)",
        }
    }

    #[allow(dead_code, reason = "the report makes many checks, which share a system")]
    pub fn run<P: Protocol>(self, protocol: &P, limits: Limits) -> Finding<P> {
        self.run_on(protocol, &protocol.system(), limits)
    }

    /// No state that another check has explored in `system` is explored again.
    pub fn run_on<P: Protocol>(self, protocol: &P, system: &System<'_, P>, limits: Limits) -> Finding<P> {
        let count = protocol.processes();
        let inside = |state: &P::State, process| protocol.is_inside(state, process);
        match self {
            Check::MutualExclusion => {
                system.invariant(|state| protocol.is_exclusive(state)).with_limits(limits).trace()
            }
            Check::NoDeadlock => system.invariant(|state| !system.is_deadlocked(state)).with_limits(limits).trace(),
            Check::EntryStaysPossible => system.stays_reachable(|state| inside(state, 0)).with_limits(limits).trace(),
            Check::NoLivelock => {
                system.infinitely_often(|state| (0..count).any(|p| inside(state, p))).with_limits(limits).trace()
            }
            Check::NoStarvation => {
                let waits = |state: &_| protocol.is_waiting(state, 0);
                system.leads_to(waits, |state| inside(state, 0)).with_limits(limits).trace()
            }
        }
    }
}
