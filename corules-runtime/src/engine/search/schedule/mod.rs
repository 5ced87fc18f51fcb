//! What the rounds of a search do next: expand calls breadth first, resume consumers, or widen a call that was cut short.
//!
//! A loop that is cut short cannot be resumed, since its rule may hold a lock, and its items may come in another order
//! each time. So the call runs again from its start, several times as wide. That is due once the search has spent as
//! much elsewhere as the last run took. A wide call thus costs a constant factor more than one whole run, and what it
//! does before a verdict is a constant factor of the other work.

mod alternation;
mod depth;
mod frontier;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use alternation::{Alternation, Position};

pub(super) use depth::Depths;

use frontier::Frontier;

use super::Need;
use super::evaluator::Evaluator;
use super::model::{Model, Turn};
use crate::engine::{Meter, Node};
use crate::rules::HashMap;

/// By how much each run of a wide call is wider than the one before. Together they draw at most 2⅐ times its items.
const GROWTH: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Work {
    Expand,
    Resume,
    /// The call of this remainder.
    Widen(u32),
}

pub(super) struct Schedule {
    pub(super) frontier: Frontier,
    pub(super) alternation: Alternation,
    /// Only if there is a limit.
    pub(super) depths: Option<Depths>,
    pub(super) first_width: usize,
    /// For each call that has been widened: its width, and the steps of its run at that width.
    widths: HashMap<Node, (usize, u64)>,
    /// The remainders whose calls have had their turn, each with the step at which it is due.
    remainders: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Schedule {
    pub(super) fn new(model: &Model, meter: &Meter<'_>, cuts_short: bool) -> Self {
        let frontier = Frontier::new();
        Schedule {
            alternation: Alternation::new(model.need == Need::Answers, Position::of(&frontier, model, 0)),
            frontier,
            depths: meter.max_depth().map(Depths::new),
            first_width: if cuts_short { meter.tuning().width } else { usize::MAX },
            widths: HashMap::default(),
            remainders: BinaryHeap::new(),
        }
    }

    pub(super) fn has_work(&mut self, model: &Model) -> bool {
        self.frontier.skip_idle(model);
        !self.frontier.turns(model).is_empty()
            || model.suspensions.queue_lens().1 > 0
            || self.next_remainder(model).is_some()
    }

    /// The rounds have taken `steps` steps.
    #[inline]
    pub(super) fn next(&mut self, model: &Model, steps: u64) -> Option<Work> {
        let work = self.alternation.next(Position::of(&self.frontier, model, steps));
        let remainder = self.next_remainder(model).filter(|&(due, _)| due <= steps || work.is_none());
        remainder.map(|(_, remainder)| Work::Widen(remainder)).or(work)
    }

    fn next_remainder(&mut self, model: &Model) -> Option<(u64, u32)> {
        while !model.suspensions[self.remainders.peek()?.0.1].is_ready() {
            self.remainders.pop();
        }
        self.remainders.peek().map(|next| next.0)
    }

    /// Uses up at most `count` turns, and adds their calls to `round`.
    pub(super) fn give_turns(&mut self, model: &mut Model, count: u64, round: &mut Vec<Turn>) {
        let count = self.frontier.turns(model).len().min(count as usize);
        self.frontier.give_turns(model, count, self.depths.as_ref(), round);
    }

    /// The next of the current generation whose call has had its turn. The frontier queues the others again then.
    #[inline]
    pub(super) fn next_consumer(&mut self, model: &mut Model, steps: u64) -> Option<u32> {
        loop {
            let index = model.suspensions.pop()?;
            match &model.suspensions[index] {
                suspension if !suspension.is_ready() || !self.frontier.has_had_turn(suspension.call) => {}
                remainder if remainder.is_remainder() => {
                    let due = steps.saturating_add(self.cost(model, remainder.call) as u64);
                    self.remainders.push(Reverse((due, index)));
                }
                _ => return Some(index),
            }
        }
    }

    pub(super) fn width(&self, call: Node) -> usize {
        self.widths.get(&call).map_or(self.first_width, |&(width, _)| width)
    }

    /// About what the latest run of a call that was cut short has taken.
    fn cost(&self, model: &Model, call: Node) -> usize {
        let run = model.runs.latest(call);
        self.width(call).max(model.runs.words(run..run + 1).len() / 2)
    }

    /// The width for the next run of `call`, and how many steps of that have been paid for before.
    pub(super) fn widen(&self, model: &Model, call: Node) -> (usize, u64) {
        let paid = self.widths.get(&call).map_or(self.first_width as u64, |&(_, steps)| steps);
        (self.cost(model, call).saturating_mul(GROWTH), paid)
    }

    pub(super) fn note_widened(&mut self, call: Node, width: usize, steps: u64) {
        self.widths.insert(call, (width, steps));
    }

    /// Gives a turn to the calls that new runs have brought within the depth. Gives the steps that this took.
    pub(super) fn update_depths(&mut self, model: &mut Model, evaluator: &dyn Evaluator) -> u64 {
        let (Some(depths), Some(unread)) = (&mut self.depths, &mut model.runs.unread) else { return 0 };
        let runs = std::mem::take(unread);
        depths.update(model, evaluator, runs, &mut |call| {
            if self.frontier.has_had_turn(call) {
                self.frontier.enqueue(model, call);
            }
        })
    }
}
