//! The evaluator for groups without outputs. No rule waits there, so each run is a plain call that logs its instances.

use super::evaluator::Evaluator;
use super::model::{Model, Question, Semantics, Turn};
use super::retry::Abort;
use super::sink::{Delivery, Logger, Writer};
use super::{Engine, Need, Predicates, driver, small};
use crate::engine::Id;
use crate::rules::Outcome;

/// `block` has the predicates of the group.
pub(super) fn search(
    engine: &Engine<'_>,
    block: &dyn Predicates,
    semantics: &'static Semantics,
    root: Id,
    need: Need,
) -> Outcome {
    if small::decide(engine, block, root, need)? {
        return Ok(());
    }
    engine.decide(root, need, &mut |order| {
        let mut plain: Plain<'_> = Logger { writer: Writer::new(engine, root), delivery: NoOutputs };
        driver::attempt(engine, &mut plain, Question { root, need, semantics }, order)
    })
}

pub(crate) type Plain<'e> = Logger<'e, NoOutputs>;

pub(crate) struct NoOutputs;

impl Delivery for NoOutputs {}

impl Evaluator for Plain<'_> {
    fn expand(&mut self, model: &mut Box<Model>, turns: &mut [Turn], width: usize) -> Result<(), Abort> {
        let (writer, engine, start) = (&self.writer, self.writer.engine, model.graph.len());
        writer.is_batch.set(model.start_batch(engine, turns.len()));
        let expanded = writer.lend(model, width, || {
            let mut done = 0;
            while done < turns.len() {
                done += engine.rules.expand(self, &mut turns[done..])?;
            }
            Ok(())
        });
        turns.iter().take_while(|turn| turn.is_finished()).for_each(|turn| model.finish_run(turn.call, turn.log_len));
        if writer.is_batch.get() {
            model.look_up_batch(engine, start);
        }
        expanded
    }
}
