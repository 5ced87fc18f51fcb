//! The evaluator for groups with outputs: tabled resolution, in which a rule waits for the answers of a call.
//!
//! A call with outputs is a *producer*, and each of its candidate answers is a node. A rule that reads them becomes a
//! *consumer*. It is handed each answer once, when that has entered the bound, and goes on with it as one more premise.
//! So only finitely derivable outputs are ever candidates, and whether they hold is left to the fixed point.

use super::evaluator::Evaluator;
use super::model::{Model, Question, Semantics, Turn};
use super::retry::Abort;
use super::sink::{Cursor, Delivery, Logger, Writer};
use super::{Block, Engine, Need, driver, with_predicate};
use crate::engine::{Id, Instance, Status};
use crate::rules::{Call, Conclusion, Flow, Outcome, System, Tasks};

pub(super) trait TabledRules {
    /// Runs the rules of `call`, and starts those that may wait in `tasks`.
    fn expand<'r>(&'r self, call: Id, sink: &'r Logger<'r, EachAnswer>, tasks: &mut Tasks<'r>) -> Flow;
}

impl<S: System> TabledRules for Block<'_, S> {
    fn expand<'r>(&'r self, call: Id, sink: &'r Logger<'r, EachAnswer>, tasks: &mut Tasks<'r>) -> Flow {
        with_predicate!(self, call.predicate(), for<'r> |block,
                                                         call: Id,
                                                         sink: &'r Logger<'r, EachAnswer>,
                                                         tasks: &mut Tasks<'r>|
                 -> Flow {
            if const { C::AMONG_OUTPUTS && !C::AMONG_JOINS && !C::INFO.is_fact } {
                sink.expand::<S, C>(block, call, tasks)
            } else {
                unreachable!()
            }
        })
    }
}

pub(super) fn search(
    engine: &Engine<'_>,
    rules: &dyn TabledRules,
    semantics: &'static Semantics,
    root: Id,
    need: Need,
) -> Outcome {
    engine.decide(root, need, &mut |order| {
        let sink = Logger { writer: Writer::new(engine, root), delivery: EachAnswer };
        let question = Question { root, need, semantics };
        driver::attempt(engine, &mut Tabling { rules, sink: &sink, tasks: Tasks::default() }, question, order)
    })
}

struct Tabling<'r> {
    rules: &'r dyn TabledRules,
    sink: &'r Logger<'r, EachAnswer>,
    tasks: Tasks<'r>,
}

impl Evaluator for Tabling<'_> {
    fn expand(&mut self, model: &mut Box<Model>, turns: &mut [Turn], width: usize) -> Result<(), Abort> {
        let Tabling { rules, sink, tasks } = self;
        sink.writer.lend(model, width, || {
            turns.iter().try_for_each(|turn| sink.writer.run(turn.call, || rules.expand(turn.id, sink, tasks)))
        })
    }

    fn resume(&mut self, model: &mut Box<Model>, consumer: u32, width: usize) -> Result<(), Abort> {
        self.sink.writer.lend(model, width, || self.sink.writer.resume(consumer, &mut self.tasks))
    }

    fn stop(&mut self) {
        self.tasks = Tasks::default();
    }
}

/// Hands a consumer every answer of its producer.
pub(super) struct EachAnswer;

impl Delivery for EachAnswer {
    const WAITS: bool = true;

    fn read(&self, writer: &Writer<'_>, at: Instance, call: Id) -> Flow<Cursor> {
        let status = writer.status(call);
        if status.has(Status::COMPLETE) {
            if !status.has(Status::LISTED) {
                // Where the outputs that are not listed all fail, they may still be in the bound.
                writer.abandon_for(at, call, Status::FAILS.when(!status.is_open_ended()))?;
            }
            return Ok(Cursor::Bounded { at, call, seen: Id::NONE });
        }
        let producer = writer.model().enlist(writer.engine, call);
        let consumer = writer.suspend(producer, at)?;
        writer.model().suspensions.listen(consumer);
        Ok(Cursor::Items { consumer, seen: Id::NONE })
    }

    #[inline]
    fn conclude<S: System, C: Call<S>>(&self, writer: &Writer<'_>, at: Instance, of: Conclusion<'_, S, C>) -> Flow {
        if !C::INFO.has_output {
            return writer.conclude(at);
        }
        let (engine, mut model) = (writer.engine, writer.model());
        let answer = engine.intern_answer::<C>(of.values, model.members.id(at.head()), of.output);
        let node = model.enlist_answer(engine, answer, at.head());
        drop(model);
        writer.log(at.with_head(node))?;
        Ok(engine.check_value::<C::Output>()?)
    }
}
