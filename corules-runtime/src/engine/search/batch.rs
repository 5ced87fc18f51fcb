use std::ops::Range;

use super::model::{Model, Turn};
use super::scratch::Scratch;
use crate::engine::budget::Meter;
use crate::engine::fixpoint::Node;

/// How many calls are expanded, and how many rules resumed, in one round.
pub(super) const ROUND: usize = 128;
/// An open batch takes on no wave of more nodes than this.
const NARROW: Node = 16;

/// The calls that one round expands.
///
/// In a narrow search the end of a round would cost more than its few calls do. So a batch may be *open*: it then takes
/// on the calls that it meets, wave by wave, for as long as the end of a round would have nothing to do.
pub(super) struct Batch {
    pub(super) turns: Vec<Turn>,
    /// The nodes that it has taken on, and where their latest wave ends.
    taken: Range<Node>,
    wave_end: Node,
    /// It is open while the meter's steps and the words of the log add up to less than this.
    open_until: u64,
    /// Whether it closes once anything can be derived.
    is_eager: bool,
    /// The meter's steps when it last took on a node.
    pub(super) last_began: u64,
}

impl Batch {
    /// It borrows the model's buffer.
    #[inline]
    pub(super) fn new(model: &mut Model) -> Self {
        let (mut turns, first) = (std::mem::take(&mut model.round), model.nodes() as Node);
        turns.clear();
        turns.reserve(32);
        Batch { turns, taken: first..first, wave_end: first, open_until: 0, is_eager: model.is_eager(), last_began: 0 }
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

    /// Takes on the next node, which need not be a call. Gives whether it did.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_on(&mut self, model: &Model, steps: u64, scratch: &Scratch) -> bool {
        let (next, nodes) = (self.taken.end, model.nodes() as Node);
        let may_derive = self.is_eager && (model.graph.is_grounded() || scratch.has_fact());
        let is_full = steps + scratch.log_len() as u64 >= self.open_until || self.turns.len() >= ROUND;
        // Where a wave ends is hard to predict, so that is tested last.
        if (may_derive || is_full || !(1..=NARROW).contains(&(nodes - next))) && next == self.wave_end {
            return false;
        }
        self.wave_end = std::hint::select_unpredictable(next == self.wave_end, nodes, self.wave_end);
        (self.taken.end, self.last_began) = (next + 1, steps);
        let turn = Turn::of(model, next);
        if turn.id.is_call() {
            self.turns.push(turn);
        }
        true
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
