//! Runs all the rules of a call on the values of the moment, with no waiting.
//!
//! That is how a restartable call takes in new values, and how any call is checked for being monotone.

use super::Context;
use super::snapshot::Snapshot;
use crate::engine::search::model::Turn;
use crate::engine::search::sink::Writer;
use crate::engine::{Activity, Node, Status};
use crate::rules::{Halt, Outcome, Undecided, Uses};

impl Context<'_> {
    /// The first run of a call. Gives whether it is restartable, or else still has to be expanded.
    #[inline]
    pub(super) fn try_restartable(self, writer: &Writer<'_>, turn: &Turn) -> Outcome<bool> {
        let (meter, predicate) = (&self.engine.meter, self.engine.table.predicate(turn.id));
        // What it reads must not depend on what it has read. And a proof needs to know which rule gave what.
        // An undefined premise has to be logged.
        if !predicate.has_output
            || !predicate.reads_once
            || writer.needs_origins
            || self.engine.table.rests_on(turn.id, Uses::NEGATION)
        {
            return Ok(false);
        }
        let most = meter.tuning().restart_steps.min(u8::MAX.into());
        let (until, first_read) = (meter.steps() + most, self.cells.borrow().reads.len());
        let snapshot = Snapshot::new(self, writer, Some(until), 0..0);
        let ran = self.rules.snapshot(turn.id, &snapshot).or_else(Halt::into_result);
        let mut cells = self.cells.borrow_mut();
        let reads = (cells.reads.len() - first_read) as u64;
        if ran.is_err() || meter.steps() > until || reads > most {
            cells.reads.truncate(first_read);
            cells.slots.free(predicate.index, snapshot.joined.get());
            return ran.map(|()| false);
        }
        cells.make_restartable(turn.call, first_read);
        drop(cells);
        self.take_in(turn, snapshot.joined.get());
        self.cells.borrow_mut().commit(&mut writer.model(), turn.call);
        meter.spend(2 * reads)?;
        meter.check_size().map(|()| true)
    }

    /// Gives the slot with the join of what the rules give, and whether they hold without an output.
    #[inline]
    fn run_again(self, writer: &Writer<'_>, turn: &Turn) -> Outcome<(Option<u32>, bool)> {
        writer.begin_run(turn.call)?;
        let snapshot = Snapshot::new(self, writer, None, self.cells.borrow().cell(turn.call).reads());
        self.rules.snapshot(turn.id, &snapshot).or_else(Halt::into_result)?;
        Ok((snapshot.joined.get(), snapshot.has_concluded.get()))
    }

    /// A later run of a restartable call.
    pub(super) fn restart(self, writer: &Writer<'_>, call: Node) -> Outcome {
        self.engine.history.count(Activity::Restart, 1);
        let turn = Turn::of(&writer.model(), call);
        self.take_in(&turn, self.run_again(writer, &turn)?.0);
        self.engine.meter.check_size()
    }

    /// Lets a restartable call grow by what a run of its rules has `given`.
    #[inline]
    fn take_in(self, turn: &Turn, given: Option<u32>) {
        let (cells, predicate) = (&mut *self.cells.borrow_mut(), turn.id.predicate());
        // Monotone rules give all that they gave before.
        let (grown, gives_all) = match (cells.cell(turn.call).latest(), given) {
            (Some(latest), Some(given)) if self.rules.are_equal(predicate, latest, given) => (None, true),
            (Some(latest), Some(given)) => {
                let grown = self.rules.join(predicate, &mut cells.slots, &self.engine.meter, [latest, given]);
                (grown, grown == Some(given))
            }
            (latest, given) => (given, latest.is_none()),
        };
        let cell = cells.cell_mut(turn.call);
        cell.has_read_early = !gives_all;
        let replaced = grown.and_then(|slot| cell.set_next(slot));
        cells.slots.free(predicate, replaced);
        cells.slots.free(predicate, given.filter(|_| grown != given));
    }

    /// Fails if the latest value of `call` shows that its join would count an offer twice, as a sum does.
    pub(super) fn check_idempotent(self, writer: &Writer<'_>, call: Node) -> Outcome {
        let (id, latest) = (writer.model().members.id(call), self.cells.borrow().cell(call).latest());
        let Some(slot) = latest.filter(|_| self.engine.table.is_joined(id)) else { return Ok(()) };
        if self.rules.is_idempotent(id.predicate(), slot) {
            return Ok(());
        }
        let message = format!(
            "the join of `{}` is not idempotent: it changes a value that is joined with itself, as a sum does; \
             to count around a cycle, join an indicator with `max`, and sum with `yield`",
            self.engine.table.predicate(id).name
        );
        Err(self.engine.blame(Undecided::other(message), id))
    }

    /// Checks each value, and runs the rules of each settled call that read one too early once more, on the final values.
    pub(super) fn check_monotone(self, writer: &Writer<'_>) -> Outcome {
        let nodes = writer.model().nodes() as Node;
        for call in 0..nodes {
            self.check_idempotent(writer, call)?;
            let cell = self.cells.borrow().cell(call);
            if !cell.has_read_early || !writer.model().statuses[call as usize].has(Status::HOLDS) {
                continue;
            }
            let turn = Turn::of(&writer.model(), call);
            let (given, has_concluded) = self.run_again(writer, &turn)?;
            let predicate = self.engine.table.predicate(turn.id);
            let is_same = |(given, value)| self.rules.are_equal(predicate.index, given, value);
            if !has_concluded && !given.zip(cell.value()).is_some_and(is_same) {
                let name = predicate.name;
                let message = format!(
                    "the rules of `{name}` are not monotone: they give less once their premises' values have grown"
                );
                return Err(self.engine.blame(Undecided::other(message), turn.id));
            }
            let cells = &mut *self.cells.borrow_mut();
            cells.slots.free(predicate.index, given);
            cells.cell_mut(call).has_read_early = false;
        }
        Ok(())
    }
}
