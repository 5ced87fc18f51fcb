//! Where a replay looks up premises.

use std::cell::Cell;

use super::{Inquiry, Replayable, Supposition};
use crate::engine::{Answers, Engine, Id, Need, Status};
use crate::rules::{Outcome, Text, Uses};

/// Makes a supposition say all that there is about a call.
type Tell<'a> = &'a dyn Fn(Id) -> Outcome;

pub(crate) struct Stage<'a> {
    pub(crate) engine: &'a Engine<'a>,
    pub(crate) rules: &'a dyn Replayable,
    source: Source<'a>,
    /// Outputs of the group's own calls are passed over from this rank on.
    pub(crate) ceiling: Cell<u32>,
    pub(crate) view: View,
    /// Whether the question is why a goal is outside the bound, so that outputs count which cannot hold.
    pub(crate) is_about_bound: bool,
    pub(super) only_rule: Option<u32>,
    /// Whether a detailed replay has the text of each item of a `forall`. That is much of its cost.
    pub(crate) shows_items: bool,
}

/// What says whether a premise holds. Under a supposition, the solver still decides negations and `answers`.
enum Source<'a> {
    /// What searches have settled. None is started.
    Settled,
    /// The same, and it lists what no search has settled.
    Thorough(&'a Inquiry),
    /// A proof, for every positive premise.
    Claimed(&'a Supposition),
    /// A specification, for the premises of this group. The solver is asked about the others.
    Specified(&'a Supposition, usize, Tell<'a>),
}

/// Which values of its own group a rule of a joined group reads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum View {
    /// The final ones. What it concludes is then joined with the final value of its call.
    Final,
    /// All that calls had on the way.
    Every,
    /// Those that were the latest together, at a moment at which its call gave something new.
    History,
}

impl<'a> Stage<'a> {
    pub(crate) fn settled(engine: &'a Engine<'a>, rules: &'a dyn Replayable) -> Self {
        let (source, view, ceiling) = (Source::Settled, View::Final, Cell::new(u32::MAX));
        Stage { engine, rules, source, ceiling, view, is_about_bound: false, only_rule: None, shows_items: true }
    }

    /// It goes on past each failure where that is safe.
    pub(crate) fn thorough(self, inquiry: &'a Inquiry) -> Self {
        Stage { source: Source::Thorough(inquiry), ..self }
    }

    /// For what a proof claims by one rule.
    pub(crate) fn claimed(self, claims: &'a Supposition, rule: u32) -> Self {
        Stage { source: Source::Claimed(claims), only_rule: Some(rule), view: View::Every, ..self }
    }

    pub(crate) fn specified(self, members: &'a Supposition, group: usize, tell: Tell<'a>) -> Self {
        Stage { source: Source::Specified(members, group, tell), ..self }
    }

    /// The judgment in its predicate's notation, or else as it displays.
    pub(crate) fn in_notation(&self, id: Id) -> String {
        self.rules.in_notation(self.engine, id)
    }

    /// The text after the `else` of its declaration.
    pub(crate) fn message(&self, id: Id) -> Option<Text> {
        self.rules.message(self.engine, id)
    }

    /// The same judgment, of the [strict](crate::rules::Key::strict) call.
    pub(crate) fn strict(&self, id: Id) -> Id {
        self.rules.strict(self.engine, id)
    }

    /// Whether it supposes nothing.
    pub(super) fn is_real(&self) -> bool {
        matches!(self.source, Source::Settled | Source::Thorough(_))
    }

    pub(super) fn inquiry(&self) -> Option<&'a Inquiry> {
        if let Source::Thorough(inquiry) = self.source { Some(inquiry) } else { None }
    }

    /// Whether a look-up has no effect, so that it may be put off.
    pub(super) fn is_passive(&self) -> bool {
        matches!(self.source, Source::Settled)
    }

    fn supposition(&self, id: Id) -> Option<&'a Supposition> {
        match self.source {
            Source::Settled | Source::Thorough(_) => None,
            Source::Claimed(claims) => Some(claims),
            Source::Specified(members, group, _) => (self.engine.table.predicate(id).group == group).then_some(members),
        }
    }

    #[inline]
    pub(crate) fn status(&self, id: Id) -> Status {
        self.supposition(id)
            .map_or_else(|| self.engine.table.status(id), |supposed| supposed.status(self.engine.table, id))
    }

    #[inline]
    pub(crate) fn answer_after(&self, call: Id, which: Answers, seen: Option<Id>) -> Option<Id> {
        match self.supposition(call) {
            Some(supposed) => supposed.answer_after(call, seen),
            None => self.engine.table.answer_after(call, which, seen),
        }
    }

    /// The undefined answer of `call` that follows `seen`, or the first. What is supposed has none.
    pub(super) fn undefined_after(&self, call: Id, seen: Option<Id>) -> Option<Id> {
        let may_have_some = self.engine.table.rests_on(call, Uses::NEGATION) && self.supposition(call).is_none();
        may_have_some.then(|| self.engine.table.undefined_after(call, seen)).flatten()
    }

    /// Starts a rule. One that a search has run is not held to what is left of the limits.
    pub(super) fn allow_rule(&self) {
        if self.is_passive() {
            self.engine.meter.renew_steps(self.engine.history.longest.get().saturating_mul(4));
        }
    }

    /// What is known about a positive premise, for which a rule has this need.
    #[inline]
    pub(super) fn look_up(&self, id: Id, need: Need) -> Outcome<Status> {
        if self.is_passive() { Ok(self.engine.table.status(id)) } else { self.find_out(id, need) }
    }

    fn find_out(&self, id: Id, need: Need) -> Outcome<Status> {
        match (&self.source, self.supposition(id)) {
            (Source::Specified(.., tell), Some(_)) => tell(self.engine.table.call_of(id))?,
            (_, Some(_)) => {}
            (_, None) => return self.consult_solver(id, need),
        }
        self.engine.meter.check_size()?;
        Ok(self.status(id))
    }

    /// What the solver knows. It may search only under a supposition.
    pub(super) fn consult_solver(&self, id: Id, need: Need) -> Outcome<Status> {
        let status = if self.is_real() { self.engine.table.status(id) } else { self.engine.ask(id, need)? };
        if let Some(inquiry) = self.inquiry().filter(|_| !need.is_met(status)) {
            inquiry.postpone(id, need);
        }
        Ok(status)
    }
}
