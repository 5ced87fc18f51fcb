use super::Verdict;
use super::extract::Extraction;
use super::proof::{Harvest, Predicate, Stored};
use super::refutation::{Refutation, explain};
use super::replay::{Replayable, Replays, Stage, impure};
use crate::engine::{Answers, Block, Engine, Id};
use crate::rules::{Outcome, System};

/// A search that keeps joined values on the way takes several times the steps, and has no earlier results to go on.
const COST_OF_HISTORY: u64 = 32;

/// What one query works with, if it may want evidence.
pub(crate) struct Prover<'a> {
    pub(crate) engine: &'a Engine<'a>,
    pub(super) rules: &'a dyn Replayable,
    pub(super) replays: &'a mut Replays,
}

impl<'a> Prover<'a> {
    pub(super) fn stage(&self) -> Stage<'a> {
        Stage::settled(self.engine, self.rules)
    }

    /// If a proof in `group` may need joined values on the way, which searches have not kept: forgets all that is
    /// known, and has searches keep them from now on. Gives whether it did.
    pub(super) fn keep_origins(&mut self, group: usize) -> bool {
        let Engine { history, .. } = self.engine;
        let must = self.engine.table.groups()[group].rests_on_join && !history.keeps_origins.replace(true);
        if must {
            *self.replays = Replays::default();
            history.forget_searches();
            self.engine.table.forget();
            self.engine.meter.renew_times(COST_OF_HISTORY);
        }
        must
    }

    /// Makes sure that `root` can be proved, or else gives the reason why it fails.
    fn refute(&mut self, root: Id) -> Outcome<Option<Refutation<Id>>> {
        let holds = self.engine.holds(root)?;
        self.engine.meter.restart_clock();
        if !holds {
            return explain(self, root).map(Some);
        }
        if self.keep_origins(self.engine.table.predicate(root).group) && !self.engine.holds(root)? {
            return Err(self.engine.blame(impure(), root));
        }
        Ok(None)
    }

    pub(crate) fn prove<S: System, J: Predicate<S>>(
        &mut self,
        block: &Block<'_, S>,
        root: Id,
    ) -> Outcome<Verdict<J::Proof, Refutation<S::Goal>>> {
        if let Some(refutation) = self.refute(root)? {
            return Ok(Verdict::Fails(refutation.map(|&id| block.goal(self.engine, id))));
        }
        let mut extraction = Extraction::new(self);
        let index = extraction.want(root, Answers::Holding);
        let proof = extraction.run(None)?;
        Ok(Verdict::Holds(Stored::stored(&J::store(&Harvest::new(block, self.engine, &proof)), index)))
    }
}
