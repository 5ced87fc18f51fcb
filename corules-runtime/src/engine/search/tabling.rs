//! The evaluator for groups with outputs: tabled resolution, in which a rule waits for the answers of a call.
//!
//! A call with outputs is a *producer*, and each of its candidate answers is a node. A rule that reads them becomes a
//! *consumer*. It is handed each answer once, when that has entered the bound, and goes on with it as one more premise.
//! So only finitely derivable outputs are ever candidates, and whether they hold is left to the fixed point.

use super::evaluator::Evaluator;
use super::model::{Model, Question, Turn};
use super::retry::Abort;
use super::sink::{Cursor, Delivery, Waiter, Waiting};
use super::{Block, Engine, Need, driver};
use crate::engine::fixpoint::Meaning;
use crate::engine::graph::{Instance, Node};
use crate::engine::table::Id;
use crate::rules::{Call, Flow, Sink, System, Tasks, Undecided, ValuesOf, with_predicate};

pub(super) trait TabledRules {
    /// Runs the rules of `call`, and starts those that may wait in `tasks`.
    fn expand<'r>(&'r self, call: Id, sink: &'r Waiter<'r, EachAnswer>, tasks: &mut Tasks<'r>) -> Flow;
}

impl<S: System> TabledRules for Block<'_, S> {
    fn expand<'r>(&'r self, call: Id, sink: &'r Waiter<'r, EachAnswer>, tasks: &mut Tasks<'r>) -> Flow {
        let block = self;
        with_predicate!(call.predicate(), for<'r, 't> |block: &'r Block<'r, S>,
                                                       call: Id,
                                                       sink: &'r Waiter<'r, EachAnswer>,
                                                       tasks: &'t mut Tasks<'r>|
                     -> Flow {
            if C::AMONG_OUTPUTS && !C::AMONG_JOINS { sink.expand::<S, C>(block, call, tasks) } else { unreachable!() }
        })
    }
}

pub(super) fn search(
    engine: &Engine<'_>,
    rules: &dyn TabledRules,
    meaning: Meaning,
    root: Id,
    need: Need,
) -> Result<(), Undecided> {
    engine.decide(root, need, &mut |order| {
        let sink = Waiter { waiting: Waiting::new(engine, root), delivery: EachAnswer };
        let mut tabling = Tabling { rules, sink: &sink, tasks: Tasks::default() };
        let outcome = driver::attempt(engine, &mut tabling, Question { root, need, meaning }, order);
        drop(tabling);
        sink.waiting.writer.finish();
        outcome
    })
}

struct Tabling<'r> {
    rules: &'r dyn TabledRules,
    sink: &'r Waiter<'r, EachAnswer>,
    tasks: Tasks<'r>,
}

impl Evaluator for Tabling<'_> {
    fn expand(&mut self, model: &mut Box<Model>, turns: &mut [Turn], width: usize) -> Result<(), Abort> {
        let Tabling { rules, sink, tasks } = self;
        sink.waiting.with_model(model, width, || {
            turns.iter().try_for_each(|turn| sink.waiting.run(turn.call, || rules.expand(turn.id, sink, tasks)))
        })
    }

    fn resume(&mut self, model: &mut Box<Model>, consumer: u32, width: usize) -> Result<(), Abort> {
        self.sink.waiting.with_model(model, width, || self.sink.waiting.resume(consumer, &mut self.tasks))
    }

    fn stop(&mut self) {
        self.tasks = Tasks::default();
    }
}

/// Hands a consumer every answer of its producer.
pub(super) struct EachAnswer;

impl Delivery for EachAnswer {
    fn complete(at: Instance, call: Id) -> Cursor {
        Cursor::Bounded { at, call, seen: Id::NONE }
    }

    fn consume(&self, model: &mut Model, _: Node, consumer: u32) -> Cursor {
        model.suspensions.listen(consumer);
        Cursor::Items { consumer, seen: Id::NONE }
    }

    #[inline]
    fn conclude<S: System, C: Call<S>>(
        &self,
        waiting: &Waiting<'_>,
        block: (&S, &ValuesOf<C>),
        at: Instance,
        output: Option<C::Output>,
    ) -> Flow {
        if !C::INFO.has_output {
            return waiting.conclude::<S, C>(block, at, None);
        }
        let (engine, call) = (waiting.engine, waiting.model().members.id(at.head()));
        let answer = engine.intern_answer::<C>(block.1, call, output);
        let node = waiting.model().enlist_answer(engine, answer, at.head());
        waiting.log(at.with_head(node))?;
        Ok(engine.check_value::<C::Output>()?)
    }
}
