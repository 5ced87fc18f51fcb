use std::sync::{Mutex, PoisonError};

use super::Prover;
use super::imports::{ReplayVisit, Route, SearchVisit};
use super::proof::Predicate;
use super::replay::{ReplayRouter, Replayable, Replays};
use crate::engine::{
    Activity, Block, Engine, History, Limits, Meter, OnDemand, Predicates, SearchRouter, Store, Table,
};
use crate::evidence::{Imports, Module};
use crate::rules::{Call, Change, Place, Uses};

/// What a solver consists of.
pub struct SolverState<S: Module> {
    pub(crate) system: S,
    pub(crate) limits: Limits,
    /// It is only ever reached by `&mut`, and never locked. The mutex keeps a solver `Sync`, whose tables have cells.
    tables: Mutex<(Knowledge, S::Values)>,
}

/// All that a solver has learnt, apart from users' values.
struct Knowledge {
    table: Table,
    history: History,
    replays: OnDemand<Replays>,
    condition: Condition,
}

/// What a panic in users' code has left, if any.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Condition {
    Clean,
    /// It ended a query, whose garbage is still in the table.
    Interrupted,
    /// It ended a collection or a change, so that the table no longer fits the values.
    Broken,
}

impl<S: Module> SolverState<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(system: S) -> Self {
        SolverState { tables: Mutex::new(Self::no_tables()), system, limits: Limits::default() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn no_tables() -> (Knowledge, S::Values) {
        let (predicates, groups) = S::layout();
        let table = Table::new(predicates, groups);
        let (history, replays) = Default::default();
        (Knowledge { table, history, replays, condition: Condition::Clean }, S::no_values(Place::FIRST))
    }

    /// Forgets all that was settled, and keeps the facts. The tables are replaced before they are dropped, which may panic.
    #[cold]
    #[inline(never)]
    pub(crate) fn forget(&mut self) {
        let mut tables = Self::no_tables();
        let old = self.tables.get_mut().unwrap_or_else(PoisonError::into_inner);
        if const { S::USES.has(Uses::FACTS) } {
            S::swap_facts(&mut tables.1, &mut old.1);
        }
        drop(std::mem::replace(old, tables));
    }

    /// Changes the facts, and gives whether they differ now.
    pub(crate) fn change<J: Predicate<S>>(&mut self, change: Change, judgment: J) -> bool {
        let (inputs, output) = judgment.split();
        let (call, output) = (J::call(inputs), J::wrap(output));
        if self.knowledge().condition == Condition::Broken || self.knowledge().table.is_worn() {
            self.forget();
        }
        let (knowledge, values) = self.tables.get_mut().unwrap_or_else(PoisonError::into_inner);
        let Knowledge { table, history, replays, condition } = knowledge;
        let id = Store { table, meter: Meter::new(&self.limits) }.find_call(J::values(values), &call);
        // A user's `Drop` may panic after the facts have changed.
        let before = std::mem::replace(condition, Condition::Broken);
        let has_changed = J::Call::facts(J::Route::values(values)).change(change, call, output);
        if has_changed {
            id.into_iter().for_each(|call| table.invalidate(call));
            table.invalidate_untraced();
            history.note_change();
            *replays = OnDemand::default();
        }
        *condition = before;
        has_changed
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
    pub(crate) fn query<T>(&mut self, work: impl FnOnce(&Block<'_, S>, &Engine<'_>, &mut OnDemand<Replays>) -> T) -> T {
        if self.knowledge().condition != Condition::Clean {
            self.recover();
        }
        let (knowledge, values) = self.tables.get_mut().unwrap_or_else(PoisonError::into_inner);
        let block = Block { system: &self.system, values, first: 0 };
        knowledge.condition = Condition::Interrupted;
        let route = |predicate, visit: &mut dyn FnMut(&dyn Predicates)| {
            S::Imports::searchable(&block, SearchVisit(predicate, visit))
        };
        let rules: &dyn Predicates = if const { S::Imports::EXIST } { &SearchRouter(route) } else { &block };
        let engine = Engine::new(rules, &knowledge.table, &knowledge.history, &self.limits);
        let result = work(&block, &engine, &mut knowledge.replays);
        engine.history.count(Activity::Work, engine.meter.work());
        if const { S::USES.has(Uses::FACTS) } {
            engine.table.note_growth(engine.meter.key_bytes());
        }
        drop(engine);
        Self::collect_if_due(knowledge, &block, &self.limits);
        result
    }

    #[cold]
    #[inline(never)]
    fn recover(&mut self) {
        let (knowledge, values) = self.tables.get_mut().unwrap_or_else(PoisonError::into_inner);
        if knowledge.condition == Condition::Broken {
            return self.forget();
        }
        Self::collect_if_due(knowledge, &Block { system: &self.system, values, first: 0 }, &self.limits);
    }

    fn collect_if_due(knowledge: &mut Knowledge, block: &Block<'_, S>, limits: &Limits) {
        let (table, slack) = (&knowledge.table, limits.tuning.slack);
        if if const { S::USES.has(Uses::FACTS) } { table.is_collection_due(slack) } else { table.has_garbage(slack) } {
            Self::collect(knowledge, block);
        }
        knowledge.condition = Condition::Clean;
    }

    /// Drops the judgments about which nothing is known.
    #[inline(never)]
    fn collect(Knowledge { table, replays, condition, .. }: &mut Knowledge, block: &Block<'_, S>) {
        *condition = Condition::Broken;
        let mut needed = Vec::new();
        let kept = if const { S::USES.has(Uses::FACTS) } {
            *replays = OnDemand::default();
            table.count_all_as_new();
            Some(table.select_dependencies(&mut needed))
        } else {
            None
        };
        // Only the replays of calls with outputs are kept.
        if const { S::USES.has(Uses::OUTPUTS) } {
            replays.get().into_iter().for_each(|replays| needed.extend(replays.fresh_ids()));
        }
        if const { S::USES.has(Uses::OUTPUTS.with(Uses::NEGATION)) } {
            table.needed_by_extras(&mut needed);
        }
        let renumbering = table.select(&needed);
        table.retain_calls(&renumbering);
        if const { S::USES.has(Uses::OUTPUTS) } {
            table.retain_answers(&renumbering);
            replays.get_mut().into_iter().for_each(|replays| replays.renumber(&renumbering));
        }
        if const { S::USES.has(Uses::OUTPUTS.with(Uses::NEGATION)) } {
            table.retain_extras(&renumbering);
        }
        if const { S::USES.has(Uses::FACTS) } {
            kept.into_iter().for_each(|kept| table.retain_dependencies(kept, &renumbering));
        }
        S::Imports::retain(block, &renumbering);
    }

    /// The same for one that may want evidence.
    pub(crate) fn prove<T>(&mut self, work: impl FnOnce(&Block<'_, S>, Prover<'_>) -> T) -> T {
        self.query(|block, engine, replays| {
            let replays = replays.get_or_default();
            let route = |predicate, visit: &mut dyn FnMut(&dyn Replayable)| {
                S::Imports::replayable(block, ReplayVisit(predicate, visit))
            };
            let rules: &dyn Replayable = if const { S::Imports::EXIST } { &ReplayRouter(route) } else { block };
            let result = work(block, Prover { engine, rules, replays });
            replays.trim();
            result
        })
    }
}
