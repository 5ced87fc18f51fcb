//! What a replay writes to, and reads from.

use super::stage::{Stage, View};
use super::trace::{NO_EVENT, Trace, What};
use crate::engine::{Answers, Deferred, Id, Need, Status, Table};
use crate::rules::{Call, Site, System, Undecided};

pub(super) struct Notebook<'r, 'a, S: System> {
    pub(super) stage: &'r mut Stage<'a, S>,
    pub(super) trace: &'r mut Trace,
    pub(super) group: usize,
    /// The call being replayed, and the event of its latest rule.
    pub(super) call: Id,
    pub(super) last_rule: u32,
    pub(super) deferred: Deferred<S>,
    /// By ticket, the event of its premise.
    pub(super) tickets: Vec<u32>,
}

impl<S: System> Notebook<'_, '_, S> {
    /// Gives the place of the call's first event.
    #[inline]
    pub(super) fn begin(&mut self, id: Id) -> u32 {
        (self.call, self.last_rule) = (self.stage.table().call_of(id), NO_EVENT);
        self.trace.events.len() as u32
    }

    /// It takes the place of a rule that got nowhere.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_rule(&mut self, rule: What) -> u32 {
        let events = &mut self.trace.events;
        if self.last_rule as usize + 1 == events.len() {
            events[self.last_rule as usize].what = rule;
        } else {
            self.last_rule = self.trace.push(NO_EVENT, 0, rule);
        }
        self.last_rule
    }

    /// Gives the premise's event below `parent`, and its status.
    #[inline(never)]
    pub(super) fn look_up_premise<C: Call<S>>(
        &mut self,
        parent: u32,
        site: Site,
        call: C,
        output: Option<C::Output>,
    ) -> Result<(u32, Status), Undecided> {
        let id = self.stage.look_up(call, output, Need::Truth)?;
        Ok(self.push_premise(parent, site, id))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_premise(&mut self, parent: u32, site: Site, id: Id) -> (u32, Status) {
        let status = self.stage.table().status(id);
        (self.trace.push(parent, site, What::Premise(id, status)), status)
    }

    /// The answer of `call` that a rule reads after the one that it has `seen`.
    #[inline]
    pub(super) fn answer_after(&mut self, at: Path, call: Id, seen: Option<Id>) -> Option<Id> {
        let (view, ceiling, table) = (self.stage.view, self.stage.ceiling, &*self.stage.table());
        let is_joined = Table::<S>::is_joined(call);
        if Table::<S>::predicate(call).group != self.group || (is_joined && view == View::Final) {
            return table.answer_after(call, Answers::Holding, seen);
        }
        // They are listed as they were settled, so the rest may have any rank.
        let after = |seen| table.answer_after(call, Answers::Bounded, seen);
        let mut rest = std::iter::successors(after(seen), |&id| after(Some(id)));
        match view {
            View::Before(_) if seen.is_some() && !at.reads_any_value => None,
            View::Before(rank) if !at.reads_any_value => {
                rest.filter(|&id| table.rank(id) < rank).max_by_key(|&id| table.rank(id))
            }
            _ => rest.find(|&id| table.rank(id) < ceiling),
        }
    }

    pub(super) fn start_deferring(&mut self) {
        self.deferred.open();
        self.tickets.resize(self.deferred.tickets(), NO_EVENT);
    }

    pub(super) fn look_up_deferred(&mut self) {
        self.deferred.close(self.stage.table(), |ticket, call, _| {
            call.prefetch_rank();
            self.trace.events[self.tickets[ticket] as usize].what = What::Premise(call.id, call.status());
            true
        });
    }
}

#[derive(Clone, Copy)]
pub(super) struct Path {
    pub(super) event: u32,
    /// Whether it has a premise of its own group. One that has none ends the walk, as it ends a search's.
    pub(super) is_conditional: bool,
    /// Whether it is known to have a premise that is not even in the bound.
    pub(super) is_doomed: bool,
    /// Within an item that yields nothing, any joined value on the way may be the one that made it hold.
    pub(super) reads_any_value: bool,
    /// Within an item that yields, whether a premise fails has to be known at once.
    pub(super) is_gathered: bool,
}
