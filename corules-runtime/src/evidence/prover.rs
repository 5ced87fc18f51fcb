use super::Verdict;
use super::diagnosis::{Diagnosis, diagnose};
use super::extract::Extraction;
use super::proof::{Predicate, Stored};
use super::refutation::{Refutation, explain};
use super::replay::{Replays, impure};
use crate::engine::{Answers, Engine, Need, Status, Table};
use crate::rules::{System, Undecided};

/// A search that keeps joined values on the way takes several times the steps, and has no earlier results to go on.
const COST_OF_HISTORY: u64 = 32;

/// What one query works with, if it may want evidence.
pub(crate) struct Prover<'a, S: System> {
    pub(crate) engine: Engine<'a, S>,
    pub(super) replays: &'a mut Replays,
}

impl<S: System> Prover<'_, S> {
    /// The judgments that `goal` stands for and that hold.
    pub(crate) fn answers(&mut self, goal: S::Goal) -> Result<Vec<S::Goal>, Undecided> {
        let id = self.engine.table.intern_goal(goal);
        let id = self.engine.ask(id, Need::all_about(self.engine.table, id))?;
        Ok(self.engine.table.holding(id).map(|id| self.engine.table.goal(id)).collect())
    }

    /// Whether a proof in `group` may need joined values on the way, which searches have not kept.
    pub(super) fn lacks_values(&self, group: usize) -> bool {
        S::GROUPS[group].rests_on_join && !self.engine.history.keeps_values
    }

    /// Starts again from empty tables, with searches that keep those values from now on.
    pub(super) fn keep_values(&mut self) {
        (*self.engine.history, *self.replays) = Default::default();
        self.engine.history.keeps_values = true;
        *self.engine.table = Table::default();
        self.engine.meter.renew_times(COST_OF_HISTORY);
    }

    pub(crate) fn diagnose(self, goal: S::Goal) -> Result<Diagnosis<S::Goal>, Undecided> {
        diagnose(self, goal)
    }

    pub(crate) fn prove<J: Predicate<S>>(
        &mut self,
        goal: S::Goal,
    ) -> Result<Verdict<J::Proof, Refutation<S::Goal>>, Undecided> {
        let mut root = self.engine.ask_goal(goal, Need::Truth)?;
        self.engine.meter.restart_clock();
        if !self.engine.table.status(root).has(Status::HOLDS) {
            return explain(&mut self.engine, self.replays, root).map(Verdict::Fails);
        }
        if self.lacks_values(Table::<S>::predicate(root).group) {
            let goal = self.engine.table.goal(root);
            self.keep_values();
            root = self.engine.ask_goal(goal, Need::Truth)?;
            if !self.engine.table.status(root).has(Status::HOLDS) {
                return Err(self.engine.table.blame(impure(), root));
            }
        }
        let mut extraction = Extraction::new(self.engine.reborrow(), self.replays);
        let index = extraction.want(root, Answers::Holding);
        Ok(Verdict::Holds(Stored::stored(&J::store(&extraction.run(None)?), index)))
    }
}
