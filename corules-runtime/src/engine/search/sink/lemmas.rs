//! Premises of earlier groups, which every sink of a search has decided as soon as a rule reaches them.

use crate::engine::{Answers, Engine, Id, Need, Status};
use crate::rules::{Filter, Flow, Key, Lemmas, Premise, Premises};

pub(crate) trait Searching: Premises {
    fn engine(&self) -> &Engine<'_>;

    /// A positive premise of an earlier group has failed.
    fn dead_end(&self) -> Flow {
        Ok(())
    }

    /// Whether a positive premise of an earlier group holds.
    fn passes(&self, id: Id, need: Need) -> Flow<bool> {
        if self.engine().ask(id, need)?.has(Status::HOLDS) { Ok(true) } else { self.dead_end().map(|()| false) }
    }

    /// The answers of a call of an earlier group.
    fn settled<C: Key>(&self, at: Self::Path, premise: Premise<'_, C>) -> Flow<Answered<Self::Path>> {
        let call = self.engine().intern(premise);
        self.passes(call, Need::Answers)?;
        Ok(Answered::new(at, call))
    }
}

impl<K: Searching> Lemmas for K {
    fn lemma<C: Key>(&self, at: K::Path, premise: Premise<'_, C>) -> Flow<Option<K::Path>> {
        Ok(self.passes(self.engine().intern(premise), Need::Truth)?.then_some(at))
    }

    fn absent<C: Key>(&self, at: K::Path, premise: Premise<'_, C>, filter: Filter<'_, C>) -> Flow<Option<K::Path>> {
        let engine = self.engine();
        Ok(engine.contradiction(premise, filter, &|id, need| engine.ask(id, need))?.is_none().then_some(at))
    }

    fn answers<C: Key>(&self, _: K::Path, premise: Premise<'_, C>) -> Flow<Option<Vec<C::Output>>> {
        Ok(Some(self.engine().all_outputs(premise)?))
    }
}

/// A position among the answers of a call whose outputs are settled, or just one way to go on.
pub(crate) struct Answered<P> {
    /// Nothing once there are no more.
    at: Option<P>,
    call: Id,
    pub(crate) seen: Id,
}

impl<P: Copy> Answered<P> {
    pub(crate) fn new(at: P, call: Id) -> Self {
        Answered { at: Some(at), call, seen: Id::NONE }
    }

    pub(crate) fn once(at: Option<P>) -> Self {
        Answered { at, call: Id::NONE, seen: Id::NONE }
    }

    pub(crate) fn next(&mut self, engine: &Engine<'_>) -> Flow<Option<P>> {
        let Some(call) = self.call.some() else { return Ok(self.at.take()) };
        let Some(answer) = engine.table.answer_after(call, Answers::Holding, self.seen.some()) else { return Ok(None) };
        self.seen = answer;
        engine.meter.spend(1)?;
        Ok(self.at)
    }
}
