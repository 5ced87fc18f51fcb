//! Judgments that take no rule of the user's: facts, and those that were restored after a search had met them.

use super::{Block, Engine};
use crate::engine::{Id, Status};
use crate::rules::{Call, Conclusion, Flow, Outcome, Premise, Sink, System};

/// Settles a fact by looking it up. To ask for one output does not list the others.
pub(super) fn settle_fact<S: System, C: Call<S>>(block: &Block<'_, S>, engine: &Engine<'_>, id: Id) -> Outcome {
    let (facts, values) = (C::facts(block.values), block.values::<C>());
    let call = engine.call(values, id);
    if engine.table.is_whole(id) {
        return engine.learn_fact(id, facts.contains(&call, &engine.output::<C>(values, id)));
    }
    let answers = facts.outputs(&call).into_iter().map(|output| engine.intern_answer::<C>(values, id, output));
    engine.learn_facts(id, &Vec::from_iter(answers))
}

impl Engine<'_> {
    fn learn_fact(&self, id: Id, holds: bool) -> Outcome {
        self.meter.spend(1)?;
        self.meter.count_judgments(1);
        self.table.learn(id, if holds { Status::PROVED } else { Status::EXCLUDED });
        if holds {
            self.table.give_rank(id);
        }
        Ok(())
    }

    fn learn_facts(&self, call: Id, answers: &[Id]) -> Outcome {
        self.meter.spend(1 + answers.len() as u64)?;
        self.meter.count_judgments(1 + answers.len());
        self.meter.check_size()?;
        // Those that were asked for one by one must not come first.
        let (table, known) = (self.table, self.table.withdraw_answers(call));
        for &answer in answers.iter().chain((!answers.is_empty()).then_some(&call)) {
            table.learn(answer, Status::PROVED);
            table.give_rank(answer);
        }
        table.restore_answers(known);
        table.learn(call, Status::EXCLUDED.when(answers.is_empty()) | Status::FINISHED);
        Ok(())
    }
}

/// In place of the rules of a call that the table has settled, runs one that concludes the call from itself.
///
/// A sink takes a settled premise for a constant. So this gives the search what is known, whatever its evaluator.
pub(super) fn restate<S: System, C: Call<S>, K: Sink>(block: &Block<'_, S>, call: C, sink: &K) -> Flow {
    let (system, values) = (block.system, block.values::<C>());
    let (Some(at), premise) = (sink.rule(0, false), Premise { values, site: 0, call, output: None }) else {
        return Ok(());
    };
    let conclude = |at, output| sink.conclude::<S, C>(at, Conclusion { system, values, output });
    if const { !C::INFO.has_output } {
        return sink.premise(at, premise)?.map_or(Ok(()), |at| conclude(at, None));
    }
    let mut cursor = sink.outputs(at, premise)?;
    while let Some(at) = sink.next(&mut cursor)? {
        conclude(at, Some(sink.output::<C>(values, &cursor)))?;
    }
    Ok(())
}
