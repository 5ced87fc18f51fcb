//! The rounds of a search, each of which expands some calls or resumes some rules.

use super::batch::{Batch, ROUND};
use super::course::Search;
use super::looks::FIRST_LOOK;
use super::region::Region;
use super::turns::{Position, Work};
use crate::engine::fixpoint::Node;
use crate::rules::{Halt, Kind, System, Undecided};

impl<S: System> Search<'_, '_, S> {
    /// Gives whether there is more to do. After an error, the call or rule that was cut short still counts as open.
    pub(super) fn round(&mut self) -> Result<bool, Undecided> {
        self.round_began = self.explorer.meter.steps();
        let (first_run, group, has_turns) = {
            let model = &self.explorer.region.borrow().model;
            (model.runs.current(), model.group, !self.frontier.turns(model).is_empty())
        };
        let worked = match group.kind {
            _ if !group.has_outputs => self.expand_calls(),
            Kind::Joined if S::HAS_JOINS && (!has_turns || self.steps() < self.visits_until) => self.visit_calls(),
            Kind::Joined => self.expand_calls(),
            Kind::Inductive | Kind::Coinductive | Kind::Flexible | Kind::Mixed => {
                match self.turns.next(self.position()) {
                    Work::Expand => self.expand_calls(),
                    Work::Resume => self.resume_rules(),
                }
            }
        };
        self.end_round(worked)?;

        let model = &*self.explorer.region.borrow().model;
        self.frontier.take_in(model, first_run..model.runs.current());
        self.frontier.skip_idle(model);
        Ok(!self.frontier.turns(model).is_empty() || model.streams.ready_count() + model.joins.agenda.len() > 0)
    }

    pub(super) fn end_round(&mut self, worked: Result<(), Undecided>) -> Result<(), Undecided> {
        let region = &mut *self.explorer.region.borrow_mut();
        worked.and(region.end_round(&self.explorer.deferred))?;
        if S::HAS_JOINS && region.model.group.kind == Kind::Joined {
            region.absorb();
        }
        let model = &mut *region.model;
        if model.is_eager() {
            model.advance();
        }
        let Some(depths) = &mut self.depths else { return Ok(()) };
        self.explorer.meter.spend(depths.update(model, &mut |call| {
            if self.frontier.has_had_turn(call) {
                self.frontier.enqueue(model, call);
            }
        }))
    }

    fn position(&self) -> Position {
        let model = &*self.explorer.region.borrow().model;
        let (serving, ready, turns) =
            (model.streams.serving_count(), model.streams.ready_count(), self.frontier.turns(model));
        Position { steps: self.steps() - self.dive_steps, frontier: turns.start, nodes: turns.end, serving, ready }
    }

    /// The steps that a round should take at most, so that costly calls do not keep the dive and the looks waiting.
    pub(super) fn round_length(&self) -> u64 {
        FIRST_LOOK.max(self.steps() / 2)
    }

    fn expand_calls(&mut self) -> Result<(), Undecided> {
        let (explorer, steps, length) = (self.explorer, self.steps(), self.round_length());
        let mut region = explorer.region.borrow_mut();
        let (mut batch, waiting) = (Batch::new(region.model), self.frontier.turns(region.model).len());
        let affordable = length * u64::from(region.model.runs.current()) / steps.max(1);
        let turns = waiting.min(ROUND).min(affordable.max(1) as usize);
        if turns == ROUND {
            region.start_deferring(&explorer.deferred);
        }
        self.frontier.give_turns(region.model, turns, self.depths.as_ref(), &mut batch.turns);
        if self.frontier.turns(region.model).is_empty() && self.depths.is_none() {
            let until_look = self.looks.next().saturating_sub(steps);
            batch.open(region.model, explorer.meter, length.min(until_look));
        }
        drop(region);
        self.expand(batch)
    }

    /// Expands one call out of its turn.
    pub(super) fn expand_call(&mut self, call: Node) -> Result<(), Undecided> {
        let batch = Batch::of(self.explorer.region.borrow_mut().model, call);
        self.expand(batch)
    }

    #[inline(never)]
    fn expand(&mut self, mut batch: Batch) -> Result<(), Undecided> {
        let explorer = self.explorer;
        explorer.scratch.follow(&explorer.region.borrow().model.graph);
        let expanded = explorer.expand(&mut batch, &mut self.tasks);
        self.round_began = self.round_began.max(batch.last_began);
        self.frontier.pass(batch.taken_on());
        explorer.writing(|Region { model, .. }| {
            if let Some(depths) = &mut self.depths {
                depths.expanded(batch.finished(), model.runs.current());
            }
            model.note_expanded(batch.finished());
            model.round = batch.turns;
        });
        expanded
    }

    fn resume_rules(&mut self) -> Result<(), Undecided> {
        let (explorer, round_end) = (self.explorer, self.round_began + self.round_length());
        explorer.region.borrow_mut().model.streams.begin_generation(self.turns.is_bulk);
        for _ in (0..ROUND).take_while(|_| explorer.meter.steps() < round_end) {
            let Some(subscription) = explorer.region.borrow_mut().model.streams.pop_ready() else { break };
            let call = explorer.region.borrow().model.streams.subscriptions()[subscription as usize].origin.call;
            if !self.frontier.has_had_turn(call) {
                continue;
            }
            self.resume(subscription)?;
            if self.turns.is_bulk {
                explorer.region.borrow_mut().model.advance();
            }
        }
        Ok(())
    }

    pub(super) fn resume(&mut self, subscription: u32) -> Result<(), Undecided> {
        let explorer = self.explorer;
        let origin = explorer.region.borrow().model.streams.subscriptions()[subscription as usize].origin;
        explorer.running.set(origin.call);
        explorer.basis.set(origin.basis);
        // A rule that has waited has a premise, so it never halts with `Enough`.
        let resumed = self.tasks.resume(&explorer.router, origin.frame).or_else(Halt::into_result);
        explorer.writing(|Region { model, .. }| {
            resumed?;
            self.depths.iter_mut().for_each(|depths| depths.ran(origin.call, model.runs.current()));
            model.streams.served(subscription);
            model.runs.finish_resumption(origin.call, model.graph.len());
            Ok(())
        })
    }
}
