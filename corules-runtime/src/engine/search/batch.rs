use std::ops::Range;

use super::model::{Model, Turn};
use super::scratch::Scratch;
use crate::engine::budget::Meter;
use crate::engine::fixpoint::Node;

/// The most nodes that an open batch takes on.
const ROOM: usize = 128;

/// The calls that one round expands.
///
/// In a narrow search the end of a round would cost more than its few calls do. So a batch may be *open*: it then takes
/// on the calls that it meets, for as long as the end of the round would have nothing to do.
pub(super) struct Batch {
    pub(super) turns: Vec<Turn>,
    /// The nodes that it has taken on.
    taken: Range<usize>,
    /// It is open while the meter's steps and the words of the log add up to less than this.
    open_until: u64,
    /// The meter's steps when it last took on a call.
    pub(super) last_began: u64,
}

impl Batch {
    /// It borrows the model's buffer.
    #[inline]
    pub(super) fn new(model: &mut Model) -> Self {
        let mut turns = std::mem::take(&mut model.round);
        turns.clear();
        Batch { turns, taken: model.nodes()..model.nodes(), open_until: 0, last_began: 0 }
    }

    pub(super) fn of(model: &mut Model, call: Node) -> Self {
        let mut batch = Batch::new(model);
        batch.turns.push(Turn::of(model, call));
        batch
    }

    /// Opens it for this many steps, or up to a limit. No other call may be waiting.
    #[inline]
    pub(super) fn open(&mut self, model: &Model, meter: &Meter<'_>, steps: u64) {
        // A word of the log is going to cost a step, and a new judgment takes a word.
        self.open_until = meter.steps() + model.graph.len() as u64 + steps.min(meter.headroom());
    }

    /// Gives whether it has gained a turn.
    #[inline]
    pub(super) fn take_on(&mut self, model: &Model, meter: &Meter<'_>, scratch: &Scratch) -> bool {
        let may_derive = model.is_eager() && (model.graph.is_grounded() || scratch.has_fact());
        if meter.steps() + scratch.log_len() as u64 >= self.open_until || may_derive {
            return false;
        }
        while self.taken.end < model.nodes().min(self.taken.start + ROOM) {
            let turn = Turn::of(model, self.taken.end as Node);
            self.taken.end += 1;
            if turn.id.is_call() {
                self.turns.push(turn);
                self.last_began = meter.steps();
                return true;
            }
        }
        false
    }

    #[inline]
    pub(super) fn taken_on(&self) -> usize {
        self.taken.len()
    }

    /// Its turns up to the one that an error cut short.
    #[inline]
    pub(super) fn finished(&self) -> &[Turn] {
        &self.turns[..self.turns.iter().rposition(|turn| turn.log_len > 0).map_or(0, |last| last + 1)]
    }
}
