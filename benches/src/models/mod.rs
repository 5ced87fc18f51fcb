//! The jobs for `corules::temporal`, whose peers are model checkers.

pub mod spin;
pub mod ticket_lock;
pub mod two_phase;

use anyhow::Result;
use clap::ValueEnum;

/// A check that runs in this process.
#[derive(Clone, Copy, ValueEnum)]
pub enum Check {
    /// Three invariants of two-phase commit, by corules
    TwoPhase,
    /// The same by Stateright
    TwoPhaseStateright,
    /// The same by corules, on as many threads as rayon has
    Parallel,
    /// The same by Stateright, on as many
    ParallelStateright,
    /// The same with symmetry among the participants, by corules
    Symmetry,
    /// With symmetry, by Stateright on one thread
    SymmetryStateright,
    /// With symmetry, by Stateright on as many threads as rayon has
    ParallelSymmetryStateright,
    /// No starvation in a ticket lock under weak fairness, by corules
    TicketLock,
}

/// What the checkers must agree on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub holds: bool,
    pub states: usize,
}

impl Check {
    pub fn run(self, processes: u8) -> Result<Outcome> {
        match self {
            Self::TwoPhase => two_phase::by_corules(processes),
            Self::TwoPhaseStateright => Ok(two_phase::by_stateright(processes, 1)),
            Self::Parallel => two_phase::by_corules_in_parallel(processes),
            Self::ParallelStateright => Ok(two_phase::by_stateright(processes, rayon::current_num_threads())),
            Self::Symmetry => two_phase::by_corules_with_symmetry(processes),
            Self::SymmetryStateright => Ok(two_phase::by_stateright_with_symmetry(processes, 1)),
            Self::ParallelSymmetryStateright => {
                Ok(two_phase::by_stateright_with_symmetry(processes, rayon::current_num_threads()))
            }
            Self::TicketLock => ticket_lock::by_corules(processes),
        }
    }
}
