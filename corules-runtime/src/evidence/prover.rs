use super::Verdict;
use super::extract::Extraction;
use super::proof::{Harvest, Predicate, Stored};
use super::refutation::{Refutation, explain};
use super::replay::{Replayable, Replays, Stage};
use crate::engine::{Answers, Block, Engine, Id};
use crate::evidence::{Imports, Module};
use crate::rules::Outcome;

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

    /// Decides `root`, and gives the reason if it fails.
    fn refute(&mut self, root: Id) -> Outcome<Option<Refutation<Id>>> {
        let holds = self.engine.holds(root)?;
        self.engine.meter.restart_clock();
        (!holds).then(|| explain(self, root)).transpose()
    }

    pub(crate) fn prove<S: Module, J: Predicate<S>>(
        &mut self,
        block: &Block<'_, S>,
        root: Id,
    ) -> Outcome<Verdict<J::Proof, Refutation<S::Goal>>> {
        if let Some(refutation) = self.refute(root)? {
            return Ok(Verdict::Fails(refutation.map(|&id| S::Imports::goal(block, self.engine, id))));
        }
        let mut extraction = Extraction::new(self);
        let index = extraction.want(root, Answers::Holding);
        let proof = extraction.run(None)?;
        Ok(Verdict::Holds(Stored::stored(&J::part(&S::stores(&Harvest::new(block, self.engine, &proof))), index)))
    }
}
