//! The evaluator for groups without outputs. No rule waits there, so each run is a plain call that logs its instances.

use super::evaluator::Evaluator;
use super::model::{Model, Question, Turn, constant};
use super::retry::{Abort, Order};
use super::sink::{SharedModel, Writer};
use super::small::{self, Ending};
use super::{Engine, Need, driver};
use crate::engine::fixpoint::Meaning;
use crate::engine::table::Id;
use crate::rules::Undecided;

pub(super) fn search(engine: &Engine<'_>, meaning: Meaning, root: Id, need: Need) -> Result<(), Undecided> {
    engine.decide(root, need, &mut |order| {
        let beginning = match (order == Order::Free).then(|| small::attempt(engine, root)).transpose()? {
            Some(Ending::Decided) => return Ok(false),
            Some(Ending::Outgrown(beginning)) => Some(beginning),
            Some(Ending::Unsuited) | None => None,
        };
        driver::attempt(engine, &mut Plain(engine), Question { root, need, meaning }, order, beginning)
    })
}

struct Plain<'e>(&'e Engine<'e>);

impl Evaluator for Plain<'_> {
    fn expand(&mut self, model: &mut Box<Model>, turns: &mut [Turn], width: usize) -> Result<(), Abort> {
        let (engine, start, group) = (self.0, model.graph.len(), model.group);
        let is_batch = model.start_batch(engine, turns.len());
        let shared = SharedModel::new(engine, &mut **model);
        let writer = Writer::new(engine, &shared, group, start);
        writer.width.set(width);
        writer.is_batch.set(is_batch);
        let expanded = Abort::catch(|| {
            let mut done = 0;
            while done < turns.len() {
                done += engine.rules.expand(&writer, &mut turns[done..])?;
            }
            Ok(())
        });
        let model = &mut **shared.model.borrow_mut();
        writer.flush_into(model);
        turns.iter().take_while(|turn| turn.is_finished()).for_each(|turn| model.finish_run(turn.call, turn.log_len));
        if is_batch {
            let nodes = model.look_up_batch(engine, constant);
            model.graph.redeem(start, &nodes);
            model.tickets = nodes;
        }
        expanded
    }
}
