use super::{Frontier, Work};
use crate::engine::search::model::Model;

/// How far a search has come.
#[derive(Clone, Copy)]
pub(super) struct Position {
    steps: u64,
    /// The turns of calls that are to come.
    frontier: usize,
    nodes: usize,
    /// The suspensions in the queue: those left of the current generation, and all.
    serving: usize,
    ready: usize,
}

impl Position {
    pub(super) fn of(frontier: &Frontier, model: &Model, steps: u64) -> Self {
        let (turns, (serving, ready)) = (frontier.turns(model), model.suspensions.queue_lens());
        Position { steps, frontier: turns.start, nodes: turns.end, serving, ready }
    }
}

/// Shares a search between expanding calls and resuming consumers, so that neither starves.
///
/// A search for one judgment goes level by level: a phase does what was waiting when it began, so evidence at a given
/// depth costs no more than all that lies above it. A phase then goes on while its kind of work is behind its share, so
/// that a narrow chain is not held to the pace of a wide tree.
///
/// A search for every answer has to reach the end anyway. It works *in bulk*: each phase is as long as all before it, so
/// that answers pile up and are handed on together.
pub(crate) struct Alternation {
    pub(crate) is_bulk: bool,
    is_expanding: bool,
    /// Where the current phase began.
    start: Position,
    /// The steps that earlier phases took, to resume and to expand.
    spent: [u64; 2],
}

/// Calls get a small share, since each one may make every later level of answers dearer.
const STEPS_FOR_A_STEP_OF_CALLS: u64 = 64;

impl Alternation {
    pub(super) fn new(is_bulk: bool, start: Position) -> Self {
        Alternation { is_bulk, is_expanding: true, start, spent: [0; 2] }
    }

    pub(super) fn next(&mut self, now: Position) -> Option<Work> {
        let can = [now.ready > 0, now.frontier < now.nodes];
        let (can_stay, can_switch) = (can[usize::from(self.is_expanding)], can[usize::from(!self.is_expanding)]);
        if can_switch && (!can_stay || self.is_over(now)) {
            self.spent[usize::from(self.is_expanding)] += now.steps - self.start.steps;
            (self.is_expanding, self.start) = (!self.is_expanding, now);
        }
        (can_stay || can_switch).then_some(if self.is_expanding { Work::Expand } else { Work::Resume })
    }

    fn is_over(&self, now: Position) -> bool {
        let (taken, [resuming, expanding]) = (now.steps - self.start.steps, self.spent);
        match self.is_expanding {
            _ if self.is_bulk => taken >= expanding + resuming,
            true => now.frontier >= self.start.nodes && expanding + taken >= resuming / STEPS_FOR_A_STEP_OF_CALLS,
            false => now.serving == 0 && resuming + taken >= expanding,
        }
    }
}
