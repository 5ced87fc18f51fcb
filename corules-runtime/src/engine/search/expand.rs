//! Runs the rules of many calls, in one loop for each predicate.

use super::batch::Batch;
use super::sink::Explorer;
use super::streams::Basis;
use crate::engine::budget::owned_bytes;
use crate::rules::{Call, Halt, System, Tasks, Undecided, Visitor};

impl<S: System> Explorer<'_, S> {
    /// After an error, the turns that were not finished have no length of the log.
    #[inline]
    pub(super) fn expand<'r>(&'r self, batch: &mut Batch, tasks: &mut Tasks<'r>) -> Result<(), Undecided> {
        let mut expanded = Ok(0);
        while let Ok(first) = expanded
            && let Some(turn) = batch.turns.get(first)
        {
            expanded = S::visit(turn.id.predicate(), Expand { explorer: self, batch, first, tasks });
        }
        self.unnoted_runs.set(0);
        expanded.map(drop)
    }

    #[inline]
    fn take_on(&self, batch: &mut Batch) -> bool {
        batch.take_on(self.region.borrow().model, self.meter.steps(), &self.scratch)
    }
}

struct Expand<'a, 'r, 's, S: System> {
    explorer: &'r Explorer<'s, S>,
    batch: &'a mut Batch,
    first: usize,
    tasks: &'a mut Tasks<'r>,
}

impl<S: System> Visitor<S> for Expand<'_, '_, '_, S> {
    /// The next turn, which is the first of another predicate.
    type Result = Result<usize, Undecided>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit<C: Call<S>>(self) -> Self::Result {
        expand::<S, C>(self.explorer, self.batch, self.first, self.tasks)
    }
}

/// Apart from the others, so that a predicate's loop is the same whatever else is in its block.
#[inline(never)]
fn expand<'r, S: System, C: Call<S>>(
    explorer: &'r Explorer<'_, S>,
    batch: &mut Batch,
    mut next: usize,
    tasks: &mut Tasks<'r>,
) -> Result<usize, Undecided> {
    loop {
        let Some(turn) = batch.turns.get_mut(next) else {
            // With outputs, the end of each round has answers to hand out.
            if !C::AMONG_OUTPUTS && explorer.take_on(batch) {
                continue;
            }
            break;
        };
        if const { S::GROUPS[C::INFO.group].predicates.len() > 1 } && turn.id.predicate() != C::INFO.index {
            break;
        }
        explorer.running.set(turn.call);
        explorer.meter.spend(1)?;
        let call = explorer.region.borrow().engine.table.key::<C>(turn.id).clone();
        if C::AMONG_JOINS {
            explorer.basis.set(Basis::NONE);
        }
        if C::AMONG_OUTPUTS {
            explorer.handed_bytes.set(owned_bytes(&call));
        }
        if !(const { C::AMONG_JOINS && C::INFO.has_output && C::INFO.reads_once }
            && explorer.try_briefly(turn, call.clone())?)
        {
            call.expand(explorer.system, explorer, tasks).or_else(Halt::into_result)?;
        }
        if C::AMONG_OUTPUTS {
            explorer.unnoted_runs.update(|runs| runs + 1);
        }
        turn.log_len = explorer.scratch.log_len() as u32;
        next += 1;
    }
    Ok(next)
}
