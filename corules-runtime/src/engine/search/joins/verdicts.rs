//! Which values of a joined group are final, and how they get to the table.

use super::Context;
use super::cells::Cells;
use crate::engine::search::model::{Model, Pending, Role};
use crate::engine::{Instance, Node, Status};
use crate::rules::Uses;

impl Pending for Cells {
    fn is_empty(&self) -> bool {
        self.agenda.len() == 0
    }

    /// A call may grow by an offer whose premises may yet hold, by what it has not committed, and by running again.
    fn suppose(&self, model: &mut Model) {
        for &(node, offer) in &self.offers {
            if !model.is_derived(node) {
                model.graph.push(Instance::implication(node, model.supposed_head(offer.call)));
            }
        }
        for call in 0..model.nodes() as Node {
            let (cell, shadow) = (self.cell(call), model.shadow(call));
            if cell.next().is_some() || (cell.is_restartable() && self.agenda.is_due(call)) {
                model.graph.push(Instance::new(shadow, false));
            } else {
                for &read in self.reads_of(call) {
                    model.graph.push(Instance::implication(model.shadow(read), shadow));
                }
            }
        }
    }
}

impl Cells {
    /// Turns the statuses of an evaluation into those that may be settled: a call with an output has one only once its
    /// value is final, and no verdict may rest on a value that is not.
    pub(super) fn keep_final(&mut self, model: &mut Model) {
        let is_strict = self.history.is_some() || model.group.rests_on.has(Uses::NEGATION);
        let Model { statuses, roles, suspensions, .. } = model;
        for (node, status) in (0..).zip(&mut *statuses).filter(|&(node, _)| roles.of(node) == Role::Producer) {
            let verdict = if self.cell(node).value().is_some() { Status::PROVED } else { Status::EXCLUDED };
            *status = if status.has(Status::LISTED) {
                verdict | Status::FINISHED
            } else {
                Status::COMPLETE.when(status.has(Status::COMPLETE))
            };
        }
        let is_open = |node: Node| roles.of(node) == Role::Producer && !statuses[node as usize].has(Status::LISTED);
        self.is_premature = suspensions.all.iter().any(|consumer| {
            // A call that still reads an open one is open itself, so nothing rests on that.
            let is_harmless =
                if is_strict { is_open(consumer.call) } else { roles.of(consumer.prefix.head()).counts_ways() };
            consumer.reads > 0 && is_open(consumer.stream) && !is_harmless
        });
        if self.is_premature {
            // A value that stays open for good is undefined. The rest takes a new search, in which nothing reads that.
            for (node, status) in (0..).zip(statuses) {
                let is_undefined = roles.of(node) == Role::Producer && status.is_undefined();
                *status = Status::COMPLETE.when(is_undefined);
            }
        }
    }
}

impl Context<'_> {
    /// Enters the final values in the table, and the history of all that holds if that was kept.
    pub(super) fn settle_values(self, model: &Model) {
        let (table, cells) = (self.engine.table, &mut *self.cells.borrow_mut());
        let holds = |call: Node| model.statuses.get(call as usize).is_some_and(|status| status.has(Status::HOLDS));
        let settled = |call: Node| model.members.id(call).some().filter(|_| holds(call));
        let intern = |call, slot| self.rules.intern(self.engine, call, slot);
        let producers = (0..model.nodes() as Node).filter(|&node| model.roles.of(node) == Role::Producer);
        let values =
            Vec::from_iter(producers.filter_map(|node| Some(intern(settled(node)?, cells.cell(node).value()?))));
        let history = cells.history.take().map(|history| history.intern(settled, intern));
        // No user's code runs from here until the calls are complete.
        values.into_iter().for_each(|value| table.learn(value, Status::PROVED));
        history.into_iter().for_each(|history| history.write(table));
        cells.slots.release(&self.engine.meter);
    }
}
