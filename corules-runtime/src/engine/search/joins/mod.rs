//! The evaluator for joined groups: each call has one value, which grows until no rule adds to it.
//!
//! A rule's conclusion is an *offer*, which counts once its premises hold. A call takes its offers in during its turn on
//! the [`Agenda`](crate::engine::fixpoint::Agenda), and then *commits* the new value, which its readers then see. A
//! reader is a consumer, which is resumed with the new value and drops what waited on the old one. Or it is a
//! *restartable* call, whose rules are so short that running them again costs less than keeping a future for each premise.
//!
//! # Why it is right
//!
//! With monotone rules each value is at most that of the least fixed point, and it is that once the call has no open
//! demand and nothing on the agenda. A producer's shadow fails just then, so the over-approximation tells which values
//! are final. Only those are settled. A call that read a value too early is run once more, on the final values, and
//! must give its own again: that catches most rules that are not monotone.

mod cells;
mod history;
mod offers;
mod postponing;
mod restart;
mod rules;
mod slots;
mod snapshot;
mod verdicts;

use std::cell::RefCell;

use cells::Cells;
use offers::LatestValue;
use rules::JoinedRules;

use super::evaluator::Evaluator;
use super::model::{Model, Question, Semantics, Turn};
use super::retry::Abort;
use super::sink::{Logger, Writer};
use super::{Engine, Need, driver};
use crate::engine::{Id, Node, Status};
use crate::rules::{Outcome, Tasks};

/// A joined call has its one value or no verdict, so that is what is asked, whatever the need.
///
/// If it `keeps_origins`, it takes a call that holds for unsettled until the table knows how its value came about.
pub(super) fn search(
    engine: &Engine<'_>,
    rules: &dyn JoinedRules,
    semantics: &'static Semantics,
    root: Id,
    keeps_origins: bool,
) -> Outcome {
    let need = if engine.table.is_joined(root) { Need::Answers } else { Need::Truth };
    let root = engine.table.call_of(root);
    let question = Question { root, need, semantics };
    engine.decide(root, need, &mut |order| loop {
        // A panic may have left some.
        engine.table.group(root).predicates().for_each(|predicate| rules.clear_slots(predicate));
        let context = Context { engine, rules, cells: &RefCell::new(Cells::new(engine, keeps_origins)) };
        let mut sink = Logger { writer: Writer::new(engine, root), delivery: LatestValue(context) };
        sink.writer.needs_origins = keeps_origins;
        let mut joins = Joins { context, sink: &sink, tasks: Tasks::default(), ordered: (0, 0) };
        let is_exhausted = driver::attempt(engine, &mut joins, question, order)?;
        // Each such attempt settles some values as undefined, so they come to an end.
        if !context.cells.borrow().is_premature || (!keeps_origins && need.is_met(engine.table.status(root))) {
            return Ok(is_exhausted);
        }
    })
}

/// What the evaluator and its sinks share, beside the model.
#[derive(Clone, Copy)]
struct Context<'e> {
    engine: &'e Engine<'e>,
    rules: &'e dyn JoinedRules,
    cells: &'e RefCell<Cells>,
}

struct Joins<'r> {
    context: Context<'r>,
    sink: &'r Logger<'r, LatestValue<'r>>,
    tasks: Tasks<'r>,
    /// The nodes of the model, and the meter's steps since the first run, when the agenda was last ordered.
    ordered: (usize, u64),
}

impl<'r> Joins<'r> {
    /// Runs `work`, and then takes in what it has offered. A user's join may panic anywhere, so after that none is safe.
    fn with_model(&mut self, model: &mut Box<Model>, work: impl FnOnce(&mut Self) -> Outcome) -> Result<(), Abort> {
        let (sink, context) = (self.sink, self.context);
        let worked = sink.writer.lend(model, usize::MAX, || {
            let worked = work(self);
            context.absorb(&mut sink.writer.flushed_model());
            worked
        });
        worked.inspect_err(|abort| model.is_frozen |= matches!(abort, Abort::Panic(_)))
    }

    /// Gives calls on the agenda their turns, until the meter is at `until` or there are new calls.
    fn visit_calls(&mut self, until: u64, may_postpone: bool) -> Outcome {
        let (context, writer) = (self.context, &self.sink.writer);
        let (meter, nodes) = (&context.engine.meter, writer.model().nodes());
        let steps = meter.steps() - context.cells.borrow().began;
        if nodes > self.ordered.0 && steps > self.ordered.1 + self.ordered.1 / 8 {
            self.ordered = (nodes, steps);
            let model = &mut writer.model();
            context.release_from(model, None);
            context.cells.borrow_mut().order_agenda(model, meter);
        }
        for _ in 0..meter.tuning().round {
            let next = context.cells.borrow_mut().agenda.pop();
            let Some(call) = next else { return meter.spend(context.release_some(&mut writer.model())) };
            self.visit(call).inspect_err(|_| context.cells.borrow_mut().agenda.push(call))?;
            // Later ones are checked at each checkpoint. A sum may overflow before the first.
            if steps < meter.tuning().first_checkpoint {
                context.check_idempotent(writer, call)?;
            }
            let model = &mut writer.model();
            context.commit_or_postpone(model, call, may_postpone);
            if meter.steps() >= until || model.nodes() > nodes {
                break;
            }
        }
        Ok(())
    }

    /// Lets the rules of `call` see the values that have grown.
    fn visit(&mut self, call: Node) -> Outcome {
        let (context, writer) = (self.context, &self.sink.writer);
        context.engine.meter.spend(1)?;
        if context.cells.borrow().cell(call).is_restartable() {
            return context.restart(writer, call);
        }
        loop {
            if !context.cells.borrow().has_ready(call) {
                context.absorb(&mut writer.flushed_model());
            }
            let Some(consumer) = context.cells.borrow_mut().pop_ready(call) else { return Ok(()) };
            if writer.model().suspensions.is_outdated(consumer) {
                writer.model().suspensions.served(consumer);
            } else {
                writer.resume(consumer, &mut self.tasks)?;
            }
        }
    }
}

impl Evaluator for Joins<'_> {
    fn expand(&mut self, model: &mut Box<Model>, turns: &mut [Turn], _: usize) -> Result<(), Abort> {
        let (context, sink) = (self.context, self.sink);

        self.with_model(model, |joins| {
            turns.iter().try_for_each(|turn| {
                sink.writer.run(turn.call, || match context.try_restartable(&sink.writer, turn)? {
                    true => Ok(()),
                    false => context.rules.expand(turn.id, sink, &mut joins.tasks),
                })
            })
        })
    }

    fn short_circuits(&self) -> bool {
        false
    }

    fn has_work(&self) -> bool {
        self.context.cells.borrow().agenda.len() > 0
    }

    fn propagate(&mut self, model: &mut Box<Model>, until: u64) -> Result<(), Abort> {
        let may_postpone = self.context.engine.meter.tuning().postpones_low_values;
        self.with_model(model, |joins| joins.visit_calls(until, may_postpone))
    }

    fn for_each_read(&self, call: Node, visit: &mut dyn FnMut(Node)) {
        self.context.cells.borrow().reads_of(call).iter().copied().for_each(visit);
    }

    /// It explores all before it passes values on. In case that never ends, it passes them on for a while here.
    fn may_be_met(&mut self, engine: &Engine<'_>, model: &mut Box<Model>) -> Result<bool, Abort> {
        let (context, meter) = (self.context, &engine.meter);
        let until =
            meter.steps() + meter.tuning().first_checkpoint.max((meter.steps() - context.cells.borrow().began) / 16);
        self.with_model(model, |joins| {
            context.release_from(&mut joins.sink.writer.model(), None);
            Ok(())
        })?;
        while meter.steps() < until && self.has_work() {
            self.with_model(model, |joins| joins.visit_calls(until, false))?;
        }
        Ok(true)
    }

    fn evaluate(&mut self, engine: &Engine<'_>, model: &mut Box<Model>) -> Outcome {
        let (context, writer) = (self.context, &self.sink.writer);
        context.absorb(model);
        let evaluated = model.evaluate(engine, Some(&*context.cells.borrow()));
        context.cells.borrow_mut().keep_final(model);
        evaluated?;
        let checked =
            engine.meter.on_the_side(u64::MAX, || writer.lend(model, usize::MAX, || context.check_monotone(writer)));
        checked.map_err(|abort| {
            model.statuses.fill(Status::UNKNOWN);
            (model.is_exhausted, model.is_frozen) = (false, true);
            abort.into_error()
        })
    }

    fn stop(&mut self) {
        self.tasks = Tasks::default();
    }

    /// Users' code runs for the values, so they come before any call is marked as complete.
    fn settle(&mut self, engine: &Engine<'_>, model: &mut Model) {
        self.context.settle_values(model);
        model.settle(engine);
        model.group.predicates().for_each(|predicate| self.context.rules.clear_slots(predicate));
    }
}
