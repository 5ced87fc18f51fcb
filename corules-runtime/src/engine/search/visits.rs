//! The rounds of a joined group that pass values on, and the check that its rules are monotone.

use super::batch::ROUND;
use super::course::Search;
use super::joins::WARMED;
use super::looks::FIRST_LOOK;
use super::model::SMALL;
use crate::engine::fixpoint::Node;
use crate::engine::table::Status;
use crate::rules::{System, Undecided};

impl<S: System> Search<'_, '_, S> {
    /// Before a look, passes values on for a while and holds none back, in case the rest is endless.
    pub(super) fn catch_up(&mut self) -> Result<(), Undecided> {
        self.explorer.region.borrow_mut().release_from(None);
        self.visits_until = self.steps() + FIRST_LOOK.max(self.steps() / 16);
        while self.steps() < self.visits_until && self.explorer.region.borrow().model.joins.agenda.len() > 0 {
            self.round()?;
        }
        self.visits_until = 0;
        Ok(())
    }

    /// Gives some of the calls on the agenda their turns.
    pub(super) fn visit_calls(&mut self) -> Result<(), Undecided> {
        let (explorer, round_end) = (self.explorer, self.round_began + self.round_length());
        let nodes = explorer.region.borrow().model.nodes();
        if nodes > self.ordered.0 && self.steps() > self.ordered.1 + self.ordered.1 / 8 {
            self.ordered = (nodes, self.steps());
            explorer.region.borrow_mut().release_from(None);
            explorer.region.borrow_mut().model.order_agenda();
        }
        for turn in 0..ROUND {
            if nodes > SMALL && turn % WARMED == 0 {
                explorer.region.borrow_mut().warm_turns();
            }
            let next = explorer.region.borrow_mut().model.joins.agenda.pop();
            let Some(call) = next else {
                let count = explorer.region.borrow_mut().release_some();
                return explorer.meter.spend(count);
            };
            if let Err(undecided) = self.visit(call) {
                explorer.region.borrow_mut().model.joins.agenda.push(call);
                return Err(undecided);
            }
            if explorer.meter.steps() >= round_end || explorer.region.borrow().model.nodes() > nodes {
                break;
            }
        }
        Ok(())
    }

    #[inline]
    fn visit(&mut self, call: Node) -> Result<(), Undecided> {
        let explorer = self.explorer;
        explorer.meter.spend(1)?;
        if explorer.region.borrow().model.joins.cell(call).is_brief() {
            explorer.refresh(call)?;
        } else {
            self.serve(call)?;
        }
        explorer.region.borrow_mut().commit_or_hold(call, self.visits_until == 0);
        Ok(())
    }

    /// Resumes the rules of `call` that have news.
    fn serve(&mut self, call: Node) -> Result<(), Undecided> {
        let explorer = self.explorer;
        loop {
            let next = explorer.writing(|region| {
                region.model.joins.pop_ready(call).or_else(|| {
                    region.absorb();
                    region.model.joins.pop_ready(call)
                })
            });
            let Some(subscription) = next else { return Ok(()) };
            if explorer.region.borrow().model.streams.is_outdated(subscription) {
                explorer.region.borrow_mut().model.streams.served(subscription);
            } else {
                self.resume(subscription)?;
            }
        }
    }

    /// Runs the rules of each settled call that read a value too early once more, on the final values.
    pub(super) fn check_monotone(&mut self) -> Result<(), Undecided> {
        let explorer = self.explorer;
        let nodes = explorer.region.borrow().model.nodes() as Node;
        for call in 0..nodes {
            let (id, cell, status) = {
                let model = &*explorer.region.borrow().model;
                (model.members.id(call), model.joins.cell(call), model.statuses[call as usize])
            };
            if !cell.has_read_early || !status.has(Status::HOLDS) {
                continue;
            }
            if !explorer.confirms(call)? {
                let name = S::PREDICATES[id.predicate()].name;
                let message = format!(
                    "the rules of `{name}` are not monotone: they give less once their premises' values have grown"
                );
                return Err(explorer.region.borrow().engine.table.blame(Undecided::other(message), id));
            }
            explorer.region.borrow_mut().model.joins.cell_mut(call).has_read_early = false;
        }
        Ok(())
    }
}
