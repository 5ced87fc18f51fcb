//! The priorities of the nodes of a mixed group.

use super::Model;
use crate::engine::{Engine, Table, Weight};
use crate::rules::{Outcome, Priority, Undecided};

/// What only a mixed group has to do.
pub(super) struct Weighted {
    pub(super) weigh: fn(&mut Model, &Engine<'_>) -> Outcome,
    pub(super) rank: fn(&Model, &Table),
}

impl Weighted {
    pub(super) const CODE: Self =
        Weighted { weigh: Model::weigh, rank: |model, table| table.rank_strategy(&model.members, &model.strategy) };
}

impl Model {
    /// Gives the new nodes their weights.
    fn weigh(&mut self, engine: &Engine<'_>) -> Outcome {
        let mut last = None;
        for id in self.members.ids_from(self.weights.len()) {
            let priority = id.some().map(|id| engine.priority(id));
            self.weights.push(priority.map_or(Weight::NEUTRAL, Weight::from));
            // Only rules that are known at run time can get this wrong.
            if let Some(priority) = priority.filter(|&priority| last.replace(priority) != Some(priority)) {
                let (Priority::Inductive(level) | Priority::Coinductive(level)) = priority;
                let mut met = engine.history.priorities.borrow_mut();
                let met = met.get_or_default();
                met.insert((self.group_index, priority));
                let is_met = |priority| met.contains(&(self.group_index, priority));
                if is_met(Priority::Inductive(level)) && is_met(Priority::Coinductive(level)) {
                    let message = format!(
                        "judgments of both kinds have the priority {level}; give the kind that should win a higher one"
                    );
                    return Err(engine.blame(Undecided::other(message), id));
                }
            }
        }
        Ok(())
    }
}
