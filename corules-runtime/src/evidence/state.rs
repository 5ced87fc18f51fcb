use super::Prover;
use super::replay::Replays;
use crate::engine::{Engine, History, Limits, Meter, Table};
use crate::rules::System;

/// What a solver consists of.
pub struct SolverState<S: System> {
    pub(crate) system: S,
    pub(crate) limits: Limits,
    table: Table<S>,
    history: History,
    replays: Replays,
}

impl<S: System> SolverState<S> {
    #[inline]
    pub fn new(system: S) -> Self {
        SolverState {
            system,
            limits: Limits::default(),
            table: Table::default(),
            history: History::default(),
            replays: Replays::default(),
        }
    }

    /// Forgets all that was settled.
    pub(crate) fn forget(&mut self) {
        (self.history, self.replays) = Default::default();
        // Last, since dropping users' values may panic.
        self.table = Table::default();
    }

    /// Runs one query, with the limits to itself.
    #[inline]
    pub(crate) fn query<T>(&mut self, work: impl FnOnce(Prover<'_, S>) -> T) -> T {
        let SolverState { system, limits, table, history, replays } = self;
        table.recover();
        let result = work(Prover { engine: Engine { system, table, history, meter: &Meter::new(limits) }, replays });
        self.replays.trim();
        result
    }
}
