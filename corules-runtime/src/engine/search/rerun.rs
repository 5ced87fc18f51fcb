//! Runs all the rules of a joined call on the values of the moment, with no waiting.
//!
//! That checks whether they are monotone. It is also how a *brief* call takes in news: running a few steps again costs
//! less than keeping a future for each premise.

use super::model::Turn;
use super::region::Region;
use super::sink::Explorer;
use super::snapshot::Snapshot;
use crate::engine::fixpoint::Node;
use crate::engine::table::Table;
use crate::rules::{Call, Halt, System, Tasks, Undecided, Visitor};

/// The most steps that the first run of a brief call takes, and the most values that it reads.
const BRIEF: u64 = 24;

/// What the rules of a call have given: the slot with the join of their outputs, and whether they hold without one.
type Given = (Option<u32>, bool);

impl<S: System> Explorer<'_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_now<C: Call<S>>(&self, node: Node, call: C, first_until: Option<u64>) -> Result<Given, Undecided> {
        let snapshot = Snapshot::new(self, self.region.borrow().model.joins.cell(node).reads(), first_until);
        call.expand(self.system, &snapshot, &mut Tasks::default()).or_else(Halt::into_result)?;
        Ok((snapshot.joined.get(), snapshot.has_concluded.get()))
    }

    /// The first run of a call. Gives whether it is brief, or else still has to be expanded.
    #[inline]
    pub(super) fn try_briefly<C: Call<S>>(&self, turn: &Turn, call: C) -> Result<bool, Undecided> {
        // A proof needs to know which rule gave what.
        if self.region.borrow().engine.history.keeps_values {
            return Ok(false);
        }
        let (until, start) = (self.meter.steps() + BRIEF, self.scratch.log_len());
        let (joined, _) = self.run_now(turn.call, call, Some(until))?;
        let (region, words) = (&mut *self.region.borrow_mut(), start..self.scratch.log_len());
        if self.meter.steps() > until || words.len() as u64 > 2 * BRIEF {
            region.engine.table.free_slot(turn.id, joined);
            return Ok(false);
        }
        region.model.joins.make_brief(turn.call, words);
        region.take_rerun(turn, joined);
        region.commit(turn.call);
        region.check_judgment().map(|()| true)
    }

    #[inline]
    fn rerun(&self, call: Node) -> Result<(Turn, Given), Undecided> {
        let turn = Turn::of(self.region.borrow().model, call);
        self.running.set(call);
        self.meter.spend(1)?;
        Ok((turn, Table::<S>::visit_joined(turn.id.predicate(), Rerun(self, turn))?))
    }

    /// A later run of a brief call.
    #[inline]
    pub(super) fn refresh(&self, call: Node) -> Result<(), Undecided> {
        let (turn, (joined, _)) = self.rerun(call)?;
        let region = &mut *self.region.borrow_mut();
        region.take_rerun(&turn, joined);
        region.check_judgment()
    }

    /// Whether the rules of `call` give all that it has.
    pub(super) fn confirms(&self, call: Node) -> Result<bool, Undecided> {
        let (turn, (joined, has_concluded)) = self.rerun(call)?;
        let Region { engine, model, .. } = &mut *self.region.borrow_mut();
        let slots = joined.zip(model.joins.cell(call).value());
        let agrees = slots.is_some_and(|(given, value)| engine.table.slots_agree(turn.id, given, value));
        engine.table.free_slot(turn.id, joined);
        Ok(has_concluded || agrees)
    }
}

struct Rerun<'e, 's, S: System>(&'e Explorer<'s, S>, Turn);

impl<S: System> Visitor<S> for Rerun<'_, '_, S> {
    type Result = Result<Given, Undecided>;

    #[inline(never)]
    fn visit<C: Call<S>>(self) -> Self::Result {
        let call = self.0.region.borrow().engine.table.key::<C>(self.1.id).clone();
        self.0.run_now(self.1.call, call, None)
    }
}

impl<S: System> Region<'_, S> {
    /// Lets a brief call grow by what a run of its rules has `given`.
    #[inline]
    fn take_rerun(&mut self, turn: &Turn, given: Option<u32>) {
        let (table, cell) = (&mut *self.engine.table, self.model.joins.cell_mut(turn.call));
        let (latest, mut grown) = (cell.latest(), None);
        if latest.zip(given).is_some_and(|(latest, given)| table.slots_agree(turn.id, latest, given)) {
            cell.has_read_early = false;
        } else {
            grown = given.and_then(|given| table.join_slots(self.engine.system, turn.id, latest, given));
            // Monotone rules give all that they gave before.
            cell.has_read_early = if given.is_some() { grown != given } else { latest.is_some() };
        }
        table.free_slot(turn.id, grown.and_then(|slot| cell.set_next(slot)));
        table.free_slot(turn.id, given.filter(|_| grown != given));
    }
}
