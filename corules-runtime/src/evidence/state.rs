use std::sync::{Mutex, PoisonError};

use super::Prover;
use super::replay::Replays;
use crate::engine::{Activity, Block, Engine, History, Limits, Table};
use crate::rules::{System, Uses};

/// What a solver consists of.
pub struct SolverState<S: System> {
    pub(crate) system: S,
    pub(crate) limits: Limits,
    /// It is only ever reached by `&mut`, and never locked. The mutex keeps a solver `Sync`, whose tables have cells.
    tables: Mutex<(Knowledge, S::Values)>,
}

/// All that a solver has learnt, apart from users' values.
struct Knowledge {
    table: Table,
    history: History,
    replays: Option<Box<Replays>>,
    /// Whether a user's `Drop` has panicked during a collection, so that the table no longer fits the values.
    is_broken: bool,
}

impl<S: System> SolverState<S> {
    #[inline(always)]
    pub fn new(system: S) -> Self {
        SolverState { system, limits: Limits::default(), tables: Mutex::new(Self::no_tables()) }
    }

    #[inline(always)]
    fn no_tables() -> (Knowledge, S::Values) {
        let (table, (history, replays)) = (Table::new(S::PREDICATES, S::GROUPS), Default::default());
        (Knowledge { table, history, replays, is_broken: false }, S::no_values())
    }

    /// Forgets all that was settled. The tables are replaced before they are dropped, which may panic.
    #[cold]
    pub(crate) fn forget(&mut self) {
        drop(std::mem::replace(&mut self.tables, Mutex::new(Self::no_tables())));
    }

    fn knowledge(&mut self) -> &mut Knowledge {
        &mut self.tables.get_mut().unwrap_or_else(PoisonError::into_inner).0
    }

    /// How much of this the solver has done since it last forgot.
    pub(crate) fn count(&mut self, activity: Activity) -> u64 {
        self.knowledge().history.counts[activity as usize].get()
    }

    /// Runs one query, with the limits to itself. No id may leave `work`.
    #[inline]
    pub(crate) fn query<T>(
        &mut self,
        work: impl FnOnce(&Block<'_, S>, &Engine<'_>, &mut Option<Box<Replays>>) -> T,
    ) -> T {
        if self.knowledge().is_broken {
            self.forget();
        }
        let (knowledge, values) = self.tables.get_mut().unwrap_or_else(PoisonError::into_inner);
        let block = Block { system: &self.system, values };
        // The last query has left some if it panicked.
        Self::collect_if_due(knowledge, &block, &self.limits);
        let engine = Engine::new(&block, &knowledge.table, &knowledge.history, &self.limits);
        let result = work(&block, &engine, &mut knowledge.replays);
        engine.history.count(Activity::Work, engine.meter.work());
        drop(engine);
        Self::collect_if_due(knowledge, &block, &self.limits);
        result
    }

    fn collect_if_due(knowledge: &mut Knowledge, block: &Block<'_, S>, limits: &Limits) {
        if knowledge.table.has_garbage(limits.tuning.slack) {
            Self::collect(knowledge, block);
        }
    }

    /// Drops the judgments about which nothing is known.
    #[inline(never)]
    fn collect(Knowledge { table, replays, is_broken, .. }: &mut Knowledge, block: &Block<'_, S>) {
        *is_broken = true;
        // Only the replays of calls with outputs are kept.
        let needed =
            if const { S::USES.has(Uses::OUTPUTS) } { replays.as_deref().map(Replays::fresh_ids) } else { None };
        let renumbering = table.select(&needed.unwrap_or_default());
        table.retain_calls(&renumbering);
        if const { S::USES.has(Uses::OUTPUTS) } {
            table.retain_answers(&renumbering);
            replays.iter_mut().for_each(|replays| replays.renumber(&renumbering));
        }
        block.retain(&renumbering);
        *is_broken = false;
    }

    /// The same for one that may want evidence.
    pub(crate) fn prove<T>(&mut self, work: impl FnOnce(&Block<'_, S>, Prover<'_>) -> T) -> T {
        self.query(|block, engine, replays| {
            let replays = replays.get_or_insert_default();
            let result = work(block, Prover { engine, rules: block, replays });
            replays.trim();
            result
        })
    }
}
