//! The course of a search: rounds that go breadth first, moves of the probe between them, and checkpoints.
//!
//! # Invariants
//!
//! - **Fairness.** The probe takes at most as many steps as the rounds, and the rounds give each call and each ready
//!   suspension its turn. So finite evidence is found, whatever else is endless.
//! - **Only a model's statuses are verdicts.** All else here just picks the next work, so a bad pick costs only time.
//! - **Between rounds the model is whole**: no word is left in a sink, and no ticket in the log.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::evaluator::Evaluator;
use super::model::{Model, Question, Turn};
use super::probe::{Move, Probe};
use super::retry::{Abort, Order, Setback};
use super::schedule::{Schedule, Work};
use super::{Engine, Need};
use crate::engine::{Activity, Graph, Node};
use crate::rules::{Limit, Outcome, Undecided};

/// From these steps on, checkpoints are dear, and come less often.
const LARGE: u64 = 1 << 17;

/// One attempt at a question. It gives whether it explored all that there is. However it ends, the table gets what it has settled.
pub(super) fn attempt(
    engine: &Engine<'_>,
    evaluator: &mut dyn Evaluator,
    question: Question,
    order: Order,
) -> Result<bool, Setback> {
    let mut model = Model::take(engine);
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        model.start(engine, question);
        let outcome = Search::new(engine, &mut model, evaluator, order).run();
        evaluator.settle(engine, &mut model);
        outcome.map(|()| model.is_exhausted)
    }));
    // Also on a panic, since the search of a later group may catch that and go on.
    model.give_back(engine);
    outcome.unwrap_or_else(|payload| resume_unwind(payload))
}

struct Search<'s> {
    engine: &'s Engine<'s>,
    model: &'s mut Box<Model>,
    evaluator: &'s mut dyn Evaluator,
    schedule: Schedule,
    /// The step at which it next checks whether it can stop. That takes linear time, so they grow geometrically.
    checkpoint: u64,
    /// Whether it may probe and cut calls short.
    is_free: bool,
    probe: Option<Box<Probe>>,
    /// Whether the probe's work is running, and whether the rounds may by now be ahead of the strict order too.
    is_probing: bool,
    has_strayed: bool,
    /// The meter's count when the search began and when the current round did, and the steps of the probe's runs.
    began: u64,
    round_began: u64,
    probe_steps: u64,
    /// A buffer.
    turns: Vec<Turn>,
}

impl<'s> Search<'s> {
    fn new(engine: &'s Engine<'s>, model: &'s mut Box<Model>, evaluator: &'s mut dyn Evaluator, order: Order) -> Self {
        let (is_free, began) = (order == Order::Free && evaluator.short_circuits(), engine.meter.steps());
        Search {
            schedule: Schedule::new(model, &engine.meter, is_free),
            checkpoint: engine.meter.tuning().first_checkpoint,
            engine,
            model,
            evaluator,
            is_free,
            probe: None,
            is_probing: false,
            has_strayed: false,
            began,
            round_began: began,
            probe_steps: 0,
            turns: Vec::new(),
        }
    }

    fn steps(&self) -> u64 {
        self.engine.meter.steps() - self.began
    }

    /// Leaves the model evaluated.
    fn run(mut self) -> Result<(), Setback> {
        let explored = self.explore();
        if let Ok(true) = explored {
            return Ok(());
        }
        let is_one_run = 2 * (self.engine.meter.steps() - self.round_began) > self.steps();
        self.evaluator.stop();
        self.model.release_runs();
        let abort = match (explored, self.is_met()) {
            (_, Ok(true)) => {
                self.engine.failed.take();
                return Ok(());
            }
            (Err(abort), _) => abort,
            (_, Err(undecided)) => undecided.into(),
            // A joined group has found values that are undefined, and is searched again without them.
            _ if self.model.is_exhausted => return Ok(()),
            // Only calls that are too deep can leave a search without work and without a verdict.
            _ => Undecided::at(Limit::Depth(self.engine.meter.max_depth().unwrap_or(u64::MAX))).into(),
        };
        Err(self.setback(abort, is_one_run))
    }

    /// It `is_one_run` if a single round took most of the steps.
    fn setback(&self, abort: Abort, is_one_run: bool) -> Setback {
        let (call, is_in_lemma) = (self.model.members.id(self.model.running), self.engine.failed.get().is_some());
        // A limit would stop any order, unless it was one premise of an earlier group that used it up.
        let (is_avoidable, abort) = match abort {
            Abort::Error(undecided) => match undecided.limit() {
                None => (true, self.engine.blame(undecided, call).into()),
                Some(Limit::Depth(_)) => (is_in_lemma, self.engine.blame_growth(undecided, &self.model.members).into()),
                Some(_) if is_one_run => (is_in_lemma, self.engine.blame(undecided, call).into()),
                Some(_) => (false, self.engine.blame_growth(undecided, &self.model.members).into()),
            },
            panic => (true, panic),
        };
        let is_first_run = !self.model.runs.is_expanded(self.model.running);
        Setback { abort, call, is_first_run, may_be_early: is_avoidable && (self.is_probing || self.has_strayed) }
    }

    /// Gives whether it stopped early with the need met, and not for want of work.
    fn explore(&mut self) -> Result<bool, Abort> {
        while self.round()? {
            let has_begun = self.checkpoint > self.engine.meter.tuning().first_checkpoint;
            let mut is_due = self.is_free && has_begun && self.probe()?;
            if self.steps() >= self.checkpoint {
                (self.checkpoint, is_due) = (self.steps() * if self.steps() < LARGE { 4 } else { 8 }, true);
            }
            let may_be_met =
                self.model.is_met_by_bound() || (is_due && self.evaluator.may_be_met(self.engine, self.model)?);
            if may_be_met && self.is_met()? {
                self.search_on();
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_met(&mut self) -> Outcome<bool> {
        let evaluated = if self.model.is_frozen { Ok(()) } else { self.evaluator.evaluate(self.engine, self.model) };
        if self.model.is_met() { Ok(true) } else { evaluated.map(|()| false) }
    }

    /// May go on for the sake of later queries, and not at the expense of this one's limits or outcome.
    fn search_on(&mut self) {
        let engine = self.engine;
        let Some(credit) = engine.repeats(self.model, |repeats| repeats.note(engine, self.model, self.steps())) else {
            return;
        };
        let went_on = engine.meter.on_the_side(credit, || -> Result<(), Abort> {
            while self.round()? {}
            Ok(())
        });
        let known = self.model.statuses.clone();
        let evaluated = engine.meter.on_the_side(credit, || self.is_met());
        if went_on.is_err() || evaluated != Ok(true) {
            engine.failed.take();
            engine.repeats(self.model, |repeats| repeats.postpone());
            // An evaluation that was stopped may lack what the last one refuted.
            self.model.statuses.iter_mut().zip(known).for_each(|(status, known)| *status |= known);
        }
    }

    /// Gives whether there is more to do.
    fn round(&mut self) -> Result<bool, Abort> {
        self.round_began = self.engine.meter.steps();
        let (first_run, steps) = (self.model.runs.current(), self.steps());
        // So that costly calls do not keep the probe and the checkpoints waiting.
        let length = self.engine.meter.tuning().first_checkpoint.max(steps / 2);
        let worked = match self.schedule.next(self.model, steps - self.probe_steps) {
            Some(Work::Expand) => self.expand_round(length * u64::from(first_run) / steps.max(1)),
            Some(Work::Resume) => self.resume_round(self.round_began + length),
            Some(Work::Widen(remainder)) => self.resume(remainder),
            None => self.evaluator.propagate(self.model, self.round_began + length),
        };
        self.end_round(worked)?;
        self.schedule.frontier.take_in(self.model, first_run..self.model.runs.current());
        while !self.schedule.has_work(self.model) && !self.evaluator.has_work() {
            if !self.model.revive(&self.engine.meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn end_round(&mut self, worked: Result<(), Abort>) -> Result<(), Abort> {
        let ended = self.model.end_round(self.engine);
        self.has_strayed |= self.model.suspensions.has_remainders;
        worked.and(ended)?;
        Ok(self.engine.meter.spend(self.schedule.update_depths(self.model, self.evaluator))?)
    }

    /// Expands the next calls, or only as many as are `affordable`.
    fn expand_round(&mut self, affordable: u64) -> Result<(), Abort> {
        self.turns.clear();
        let count = affordable.clamp(1, self.engine.meter.tuning().round as u64);
        self.schedule.give_turns(self.model, count, &mut self.turns);
        let held = self.engine.held_place().and_then(|(call, _)| self.turns.iter().position(|turn| turn.id == call));
        let end = held.unwrap_or(self.turns.len());
        let (turns, rest) = self.turns.split_at_mut(end);
        self.evaluator.expand(self.model, turns, self.schedule.first_width)?;
        rest.first().and_then(|turn| self.engine.take_held(turn.id, Need::Truth)).map_or(Ok(()), Err)
    }

    fn resume_round(&mut self, until: u64) -> Result<(), Abort> {
        self.model.suspensions.begin_generation(self.schedule.alternation.is_bulk);
        for _ in 0..self.engine.meter.tuning().round {
            let breadth = self.steps() - self.probe_steps;
            let Some(consumer) = self.schedule.next_consumer(self.model, breadth) else { break };
            self.resume(consumer)?;
            if self.schedule.alternation.is_bulk {
                self.model.advance(&self.engine.meter);
            }
            if self.engine.meter.steps() >= until {
                break;
            }
        }
        Ok(())
    }

    /// Goes on from a suspension: hands a consumer its answers, or runs a call that was cut short again, wider.
    fn resume(&mut self, index: u32) -> Result<(), Abort> {
        let (meter, suspension) = (&self.engine.meter, &self.model.suspensions[index]);
        let call = suspension.call;
        if !suspension.is_remainder() {
            return self.evaluator.resume(self.model, index, self.schedule.width(call));
        }
        self.engine.history.count(Activity::Widening, 1);
        let (began, (width, repeated)) = (meter.steps(), self.schedule.widen(self.model, call));
        meter.refund(repeated, 0);
        self.expand_one(call, width)?;
        self.schedule.note_widened(call, width, meter.steps() - began);
        self.model.retire_earlier_runs(call);
        Ok(())
    }

    fn expand_one(&mut self, call: Node, width: usize) -> Result<(), Abort> {
        let turn = Turn::of(self.model, call);
        self.evaluator.expand(self.model, &mut [turn], width)
    }

    /// Lets the probe use up its share. Gives whether it has just come to its end.
    fn probe(&mut self) -> Result<bool, Abort> {
        let (meter, breadth) = (&self.engine.meter, self.steps() - self.probe_steps);
        loop {
            let probe = self.probe.get_or_insert_with(|| Box::new(Probe::new(meter.tuning())));
            let next = probe.next(self.model, breadth, self.schedule.depths.as_ref(), meter);
            if let Move::Pause | Move::End = next {
                return Ok(matches!(next, Move::End));
            }
            let (bytes, nodes, run) = (meter.key_bytes(), self.model.nodes(), self.model.runs.current());
            (self.round_began, self.is_probing) = (meter.steps(), true);
            self.engine.history.count(Activity::Probe, 1);
            let (call, worked) = match next {
                Move::Resume(index) => {
                    self.has_strayed = true;
                    (self.model.suspensions[index].call, self.resume(index))
                }
                Move::Expand(call) => (call, self.expand_one(call, self.schedule.first_width)),
                Move::Pause | Move::End => (Graph::FALSE, Ok(())),
            };
            self.end_round(worked)?;
            self.is_probing = false;
            self.schedule.frontier.set_aside(self.model, nodes);
            if self.schedule.frontier.has_had_turn(call) {
                self.schedule.frontier.take_in(self.model, run..run + 1);
            }
            let steps = meter.steps() - self.round_began;
            self.probe_steps += steps;
            self.probe.iter_mut().for_each(|probe| probe.pay(steps, meter.key_bytes() - bytes));
        }
    }
}
