use super::Engine;
use super::model::{Model, Turn};
use super::retry::Abort;
use crate::engine::Node;
use crate::rules::Outcome;

/// Runs the rules of one sort of group. The driver says which, and when.
///
/// Each run that it finishes is noted in the model. One that aborts is not, so its call stays open or its suspension
/// ready, and the over-approximation still covers it. The model is boxed, so that a sink can borrow it by a swap.
pub(super) trait Evaluator {
    /// Runs the rules of these calls from their start. A loop is cut short after `width` items.
    fn expand(&mut self, model: &mut Box<Model>, turns: &mut [Turn], width: usize) -> Result<(), Abort>;

    /// Hands a consumer the answers that it has not seen.
    fn resume(&mut self, _model: &mut Box<Model>, _consumer: u32, _width: usize) -> Result<(), Abort> {
        unreachable!("only a group with outputs has consumers")
    }

    /// Whether part of the demand may decide, so that it pays to probe and to cut wide calls short.
    fn short_circuits(&self) -> bool {
        true
    }

    /// Whether it has work of its own to [`propagate`](Self::propagate), once the schedule has none.
    fn has_work(&self) -> bool {
        false
    }

    /// Does some of that, until the meter is at `until` or there are new calls.
    fn propagate(&mut self, _model: &mut Box<Model>, _until: u64) -> Result<(), Abort> {
        Ok(())
    }

    /// Visits the calls that `call` demands and that the model does not show.
    fn for_each_read(&self, _call: Node, _visit: &mut dyn FnMut(Node)) {}

    /// At a checkpoint: whether [`evaluate`](Self::evaluate) may meet the need, and so is worth its cost.
    fn may_be_met(&mut self, engine: &Engine<'_>, model: &mut Box<Model>) -> Result<bool, Abort> {
        Ok(model.may_be_met(&engine.meter)?)
    }

    /// Works out the statuses of the model.
    fn evaluate(&mut self, engine: &Engine<'_>, model: &mut Box<Model>) -> Outcome {
        model.evaluate(engine, None)
    }

    /// Drops the rules that wait. None is resumed afterwards.
    fn stop(&mut self) {}

    /// Writes the statuses to the table.
    fn settle(&mut self, engine: &Engine<'_>, model: &mut Model) {
        model.settle(engine);
    }
}
