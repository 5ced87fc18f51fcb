//! Premises of earlier groups, which every sink of a search has decided as soon as a rule reaches them.

use crate::engine::{Answers, Engine, Id, Need, Objection, Status};
use crate::rules::{Filter, Flow, Key, Lemmas, Outcome, Premise, Premises, Uses};

/// The defaults are for a sink that never meets an undefined premise, or that may take it for false.
pub(crate) trait Searching: Premises {
    fn engine(&self) -> &Engine<'_>;

    /// The call whose rules are running.
    fn reader(&self) -> Id;

    /// A positive premise of an earlier group has failed.
    fn dead_end(&self) -> Flow {
        Ok(())
    }

    /// The instance goes on past a premise that is undefined because `id` is.
    fn past_undefined(&self, _at: Self::Path, _id: Id) -> Flow<Option<Self::Path>> {
        Ok(None)
    }

    /// The instance needs outputs that are not known because `id` is undefined. Whatever it might conclude is undefined.
    fn abandon(&self, _at: Self::Path, _id: Id) -> Flow {
        Ok(())
    }

    /// Has a premise of the predicate of `C` decided. It `binds` if the rule goes on with each output in turn.
    fn ask<C: Key>(&self, id: Id, need: Need, binds: bool) -> Outcome<Status> {
        let status = self.engine().ask(id, need)?;
        if const { C::INFO.may_change } {
            self.engine().note_lemma(self.reader(), id, need, binds)?;
        }
        Ok(status)
    }

    /// The answers of a call of an earlier group.
    fn settled<C: Key>(&self, at: Self::Path, premise: Premise<'_, C>) -> Flow<Answered<Self::Path>> {
        let call = self.engine().intern(premise);
        match self.ask::<C>(call, Need::Answers, true)? {
            status if status.has(Status::FAILS) => self.dead_end()?,
            status if status.is_open_ended() => self.abandon(at, call)?,
            _ => {}
        }
        Ok(Answered::new(at, call))
    }
}

impl<K: Searching> Lemmas for K {
    fn lemma<C: Key>(&self, at: K::Path, premise: Premise<'_, C>) -> Flow<Option<K::Path>> {
        let id = self.engine().intern(premise);
        match self.ask::<C>(id, Need::Truth, false)? {
            status if status.has(Status::HOLDS) => Ok(Some(at)),
            status if status.has(Status::FAILS) => self.dead_end().map(|()| None),
            _ => self.past_undefined(at, id),
        }
    }

    fn absent<C: Key>(&self, at: K::Path, premise: Premise<'_, C>, filter: Filter<'_, C>) -> Flow<Option<K::Path>> {
        match self.engine().objection(premise, filter, &|id, need| self.ask::<C>(id, need, false))? {
            None => Ok(Some(at)),
            Some(Objection::Holds(_)) => Ok(None),
            Some(Objection::Open(id)) => self.past_undefined(at, id),
        }
    }

    fn answers<C: Key>(&self, at: K::Path, premise: Premise<'_, C>) -> Flow<Option<Vec<C::Output>>> {
        let (engine, values, call) = (self.engine(), premise.values, self.engine().intern(premise));
        self.ask::<C>(call, Need::Answers, false)?;
        match engine.table.doubt(call) {
            Some(id) => self.abandon(at, id).map(|()| None),
            None => Ok(Some(engine.known_outputs::<C>(values, call)?)),
        }
    }
}

/// A position among the answers of a call whose outputs are settled, or just one way to go on.
pub(crate) struct Answered<P> {
    /// Nothing once there are no more.
    at: Option<P>,
    call: Id,
    pub(crate) seen: Id,
    /// Whether it is past the answers that hold, and among those that are undefined.
    is_in_doubt: bool,
}

impl<P: Copy> Answered<P> {
    pub(crate) fn new(at: P, call: Id) -> Self {
        Answered { at: Some(at), call, seen: Id::NONE, is_in_doubt: false }
    }

    pub(crate) fn once(at: Option<P>) -> Self {
        Answered { at, call: Id::NONE, seen: Id::NONE, is_in_doubt: false }
    }

    pub(crate) fn next(&mut self, sink: &impl Searching<Path = P>) -> Flow<Option<P>> {
        let (Some(call), engine) = (self.call.some(), sink.engine()) else { return Ok(self.at.take()) };
        if !self.is_in_doubt
            && let Some(answer) = engine.table.answer_after(call, Answers::Holding, self.seen.some())
        {
            self.seen = answer;
            engine.meter.spend(1)?;
            return Ok(self.at);
        }
        if !engine.table.rests_on(call, Uses::NEGATION) {
            return Ok(None);
        }

        let previous = self.seen.some().filter(|_| self.is_in_doubt);
        let (Some(at), Some(answer)) = (self.at, engine.table.undefined_after(call, previous)) else { return Ok(None) };
        (self.seen, self.is_in_doubt) = (answer, true);
        sink.past_undefined(at, answer)
    }
}
