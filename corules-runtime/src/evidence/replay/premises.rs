//! A predicate premise as events of a trace.

use super::recorder::{Path, Recorder};
use super::stage::View;
use super::trace::What;
use crate::engine::{Answers, Id, Need, Objection, Status, Store};
use crate::rules::{Filter, Flow, Key, Lemmas, Outcome, Premise, Premises, Sink, Site, Uses, ValuesOf};

/// After a rule has taken so many steps, it no longer goes through the outputs behind a premise that has failed. The
/// search may never have combined them.
const DOOMED_STEPS: u64 = 1 << 12;

pub(crate) enum Cursor {
    /// In a joined group's history, the moments of `at` are those that are left.
    Answers {
        at: Path,
        site: Site,
        call: Id,
        seen: Option<Id>,
    },
    Once(Option<Path>),
    /// The same path for each of some stretches of moments. The earliest comes last.
    Stretches(Vec<Path>),
}

impl Recorder<'_> {
    /// The path that goes on from `at` through a premise of its own group.
    #[inline]
    fn past_premise(&self, at: Path, site: Site, id: Id, status: Status) -> Path {
        // A diagnosis needs no other way than one that holds without a warning.
        let is_conditional = at.is_conditional || !(self.is_thorough && status.has(Status::HOLDS)) || self.may_warn(id);
        if status.is_undefined() {
            self.note_undefined(id);
        }
        let is_doomed = at.is_doomed || status.has(Status::UNBOUNDED);
        Path { is_conditional, is_doomed, ..self.push(at, site, What::Premise(id, status)) }
    }

    fn past_undefined(&self, at: Path, site: Site, id: Id) -> Path {
        self.note_undefined(id);
        Path { is_conditional: true, ..self.push(at, site, What::Undefined(id)) }
    }

    /// Tells a diagnosis why a premise is not decided, if no search can change that.
    fn note_undefined(&self, id: Id) {
        if let Some(inquiry) = self.stage.inquiry().filter(|_| self.stage.status(id).has(Status::COMPLETE)) {
            inquiry.note_undefined(self.stage.engine, id);
        }
    }

    fn past_lemma(&self, at: Path, site: Site, id: Id) -> Path {
        Path { is_conditional: at.is_conditional || self.may_warn(id), ..self.push(at, site, What::Lemma(id)) }
    }

    fn own_premise(&self, at: Path, site: Site, id: Id) -> Outcome<Path> {
        Ok(self.past_premise(at, site, id, self.stage.look_up(id, Need::Truth)?))
    }

    fn earlier_premise(&self, at: Path, site: Site, id: Id) -> Flow<Option<Path>> {
        let status = self.stage.look_up(id, Need::Truth)?;
        if status.has(Status::HOLDS) {
            return Ok(Some(self.past_lemma(at, site, id)));
        }
        if status.is_undefined() {
            return Ok(Some(self.past_undefined(at, site, id)));
        }
        self.undetermined.update(|count| count + usize::from(!status.has(Status::FAILS)));
        self.push(at, site, What::Unmet(id, status));
        Ok(self.go_past(at, site))
    }

    /// One that `is_own` is no guard, as a positive premise of the rule's own group is none.
    fn past_negation(&self, at: Path, site: Site, objection: Option<Objection>, is_own: bool) -> Option<Path> {
        match objection {
            None => Some(self.passed(at, site)),
            Some(Objection::Holds(id)) => {
                let past = self.push(at, site, What::Contradicted(id));
                (is_own && self.is_thorough).then_some(Path { is_conditional: true, ..past })
            }
            Some(Objection::Open(id)) if is_own || self.stage.engine.table.status(id).has(Status::COMPLETE) => {
                Some(self.past_undefined(at, site, id))
            }
            Some(Objection::Open(id)) => {
                self.note_undetermined(at, site, id);
                None
            }
        }
    }

    fn note_undetermined(&self, at: Path, site: Site, call: Id) {
        self.undetermined.update(|count| count + 1);
        self.note_undefined(call);
        self.push(at, site, What::Undetermined(call));
    }

    /// The answer of `call` that a rule reads after the one that it has `seen`.
    fn answer_after(&self, call: Id, is_own: bool, seen: Option<Id>) -> Option<Id> {
        let (stage, table) = (self.stage, self.stage.engine.table);
        if !is_own || (stage.view == View::Final && table.is_joined(call)) {
            // Those that are undefined come last.
            let is_undefined = |&seen: &Id| table.rests_on(call, Uses::NEGATION) && stage.status(seen).is_undefined();
            let doubted = seen.filter(is_undefined);
            let holding = if doubted.is_none() { stage.answer_after(call, Answers::Holding, seen) } else { None };
            return holding.or_else(|| stage.undefined_after(call, doubted));
        }
        // They are listed as they were settled, so the rest may have any rank.
        let after = |seen| stage.answer_after(call, Answers::Bounded, seen);
        let ceiling = stage.ceiling.get();
        std::iter::successors(after(seen), |&id| after(Some(id)))
            .find(|&id| ceiling == u32::MAX || table.rank(id) < ceiling)
    }

    /// The next value of `call` that was the latest at a moment of `rest` that a proof may need, and the path to it.
    fn value_after(&self, rest: &mut Path, call: Id) -> Option<(Id, Path)> {
        loop {
            let since = self.wanted_moment(rest.since).filter(|moment| rest.moments().contains(moment))?;
            let (value, until) = self.stage.engine.table.value_at(call, since);
            rest.since = until;
            if let Some(value) = value {
                return Some((value, Path { since, until: until.min(rest.until), ..*rest }));
            }
        }
    }

    fn next_answer(&self, rest: &mut Path, site: Site, call: Id, seen: &mut Option<Id>) -> Flow<Option<Path>> {
        self.spend(1)?;
        let (at, is_own) = (*rest, self.stage.engine.table.predicate(call).group == self.group);
        let is_pointless = is_own && at.is_doomed && !self.is_thorough && self.rule_steps() > DOOMED_STEPS;
        let next = match self.stage.view {
            _ if is_pointless => None,
            View::History if is_own => self.value_after(rest, call),
            View::History | View::Every | View::Final => self.answer_after(call, is_own, *seen).map(|id| (id, at)),
        };
        if let Some((id, at)) = next {
            *seen = Some(id);
            return Ok(Some(if is_own {
                self.past_premise(at, site, id, self.stage.status(id))
            } else if self.stage.engine.table.rests_on(id, Uses::NEGATION) && self.stage.status(id).is_undefined() {
                self.past_undefined(at, site, id)
            } else {
                self.past_lemma(at, site, id)
            }));
        }
        let status = self.stage.status(call);
        let none_left = if is_own && self.stage.is_about_bound { Status::LISTED } else { Status::CLOSED };
        if is_pointless || !status.has(Status::LISTED | none_left) {
            self.note_undetermined(at, site, call);
        } else if seen.is_none() {
            // It may fail only because the goal does, so a `forall` goes on to look for a better reason.
            let may_be_bounded = is_own && !status.has(Status::LISTED);
            self.undetermined.update(|count| count + usize::from(may_be_bounded));
            self.push(at, site, What::Unmet(call, status));
        }
        Ok(None)
    }
}

impl Premises for Recorder<'_> {
    type Path = Path;
    type Cursor = Cursor;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn premise<C: Key>(&self, at: Path, premise: Premise<'_, C>) -> Flow<Option<Path>> {
        let Premise { values, site, call, .. } = premise;
        Ok(Some(match if self.is_batch && !at.is_gathered { Store::put_off(values, call) } else { Err(call) } {
            Ok(ticket) => {
                let path = self.past_premise(at, site, Id::NONE, Status::UNKNOWN);
                self.tickets.borrow_mut()[ticket as usize] = path.event;
                path
            }
            Err(call) => self.own_premise(at, site, self.stage.engine.intern(Premise { call, ..premise }))?,
        }))
    }

    fn outputs<C: Key>(&self, at: Path, premise: Premise<'_, C>) -> Flow<Cursor> {
        let (site, call) = (premise.site, self.stage.engine.intern(premise));
        self.stage.look_up(call, Need::Answers)?;
        Ok(Cursor::Answers { at, site, call, seen: None })
    }

    fn next(&self, cursor: &mut Cursor) -> Flow<Option<Path>> {
        match cursor {
            Cursor::Answers { at, site, call, seen } => self.next_answer(at, *site, *call, seen),
            Cursor::Once(path) => Ok(path.take()),
            Cursor::Stretches(paths) => Ok(paths.pop()),
        }
    }

    fn output<C: Key>(&self, values: &ValuesOf<C>, cursor: &Cursor) -> C::Output {
        let &Cursor::Answers { seen: Some(id), .. } = cursor else { unreachable!("it is at an answer") };
        values.output(id.index())
    }
}

impl Lemmas for Recorder<'_> {
    fn lemma<C: Key>(&self, at: Path, premise: Premise<'_, C>) -> Flow<Option<Path>> {
        self.earlier_premise(at, premise.site, self.stage.engine.intern(premise))
    }

    fn absent<C: Key>(&self, at: Path, premise: Premise<'_, C>, filter: Filter<'_, C>) -> Flow<Option<Path>> {
        let (site, is_own) = (premise.site, premise.values.group == self.group);
        let objection =
            self.stage.engine.objection(premise, filter, &|id, need| self.stage.consult_solver(id, need))?;
        Ok(self.past_negation(at, site, objection, is_own))
    }

    fn answers<C: Key>(&self, at: Path, premise: Premise<'_, C>) -> Flow<Option<Vec<C::Output>>> {
        let (values, site, call) = (premise.values, premise.site, self.stage.engine.intern(premise));
        let is_complete = self.stage.consult_solver(call, Need::Answers)?.has(Status::COMPLETE);
        if let Some(doubt) = if is_complete { self.stage.engine.table.doubt(call) } else { Some(call) } {
            self.note_undetermined(at, site, doubt);
            return Ok(None);
        }
        Ok(Some(self.stage.engine.known_outputs::<C>(values, call)?))
    }
}
