//! The predicate premises of a rule, as nodes of a search.

use super::Need;
use super::region::Region;
use super::sink::Explorer;
use crate::engine::budget::owned_bytes;
use crate::engine::fixpoint::{Graph, Instance, Node};
use crate::engine::table::{Answers, Id, Status, Table};
use crate::rules::{Call, Flow, Kind, Premises, Site, System, Undecided, Want};

pub(super) struct Cursor {
    source: Source,
    /// Where the output is that it has moved on to.
    at: Place,
}

#[derive(Clone, Copy)]
pub(super) enum Source {
    /// The answers of a complete call, in the search's own group or an earlier one.
    Complete(Instance, Id),
    /// The items of this subscription's stream.
    Items(u32),
    /// The news for this subscription, and whether it has a first look coming.
    News(u32, bool),
    Once(Option<Instance>),
}

#[derive(Clone, Copy)]
enum Place {
    Nowhere,
    Answer(Id),
    Slot(u32),
}

impl From<Source> for Cursor {
    #[inline]
    fn from(source: Source) -> Self {
        Cursor { source, at: Place::Nowhere }
    }
}

impl<S: System> Explorer<'_, S> {
    #[inline(never)]
    fn look_up<C: Call<S>>(&self, call: C, output: Option<C::Output>) -> Result<Node, Undecided> {
        if C::AMONG_OUTPUTS {
            return self.writing(|region| region.look_up(call, output));
        }
        self.region.borrow_mut().look_up_call(call)
    }

    fn note_dead_end(&self, region: &mut Region<'_, S>) {
        if region.model.dead_ends.last() != Some(&self.running.get()) {
            region.model.dead_ends.push(self.running.get());
        }
    }

    #[inline(never)]
    fn cursor(&self, region: &mut Region<'_, S>, at: Instance, mut call: Id) -> Result<Cursor, Undecided> {
        if Table::<S>::predicate(call).group != region.group {
            call = region.engine.ask(call, Need::Answers)?;
            if !region.engine.table.status(call).has(Status::HOLDS) {
                self.note_dead_end(region);
            }
        }
        if region.engine.table.status(call).has(Status::COMPLETE) {
            return Ok(Source::Complete(at, call).into());
        }
        let producer = region.enlist(call);
        let subscription = self.subscribe(region, producer, at)?;
        if region.model.group.kind == Kind::Joined {
            return Ok(Source::News(subscription, region.model.joins.cell(producer).value().is_some()).into());
        }
        region.model.streams.listen(subscription);
        Ok(Source::Items(subscription).into())
    }

    /// The next item of a stream, as one more premise of the instance that waits for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_item(&self, subscription: u32, place: &mut Place) -> Flow<Option<Instance>> {
        let Some((at, node)) = self.region.borrow_mut().model.streams.take(subscription) else { return Ok(None) };
        *place = Place::Answer(self.region.borrow().model.members.id(node));
        self.meter.spend(1)?;
        Ok(Some(self.extend(at, node)?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_answer(&self, at: Instance, call: Id, place: &mut Place) -> Flow<Option<Instance>> {
        let seen = if let Place::Answer(id) = *place { Some(id) } else { None };
        let Some((id, premise)) = self.answer_after(call, seen) else { return Ok(None) };
        *place = Place::Answer(id);
        self.meter.spend(1)?;
        let Some(premise) = premise else { return Ok(Some(at)) };
        Ok(Some(self.extend(at, premise)?))
    }

    /// The next answer of a complete call. Within its group it may be only in the bound, so it is a premise of the edge.
    ///
    /// It takes no instance, which would then pass through memory for every kind of cursor.
    #[inline(never)]
    fn answer_after(&self, call: Id, seen: Option<Id>) -> Option<(Id, Option<Node>)> {
        let mut region = self.region.borrow_mut();
        let is_edge = Table::<S>::predicate(call).group == region.group && !Table::<S>::is_joined(call);
        let which = if is_edge { Answers::Bounded } else { Answers::Holding };
        let id = region.engine.table.answer_after(call, which, seen)?;
        Some((id, is_edge.then(|| region.premise_node(id))))
    }

    #[inline]
    fn next_news(&self, subscription: u32, is_first: bool, place: &mut Place) -> Option<Instance> {
        let model = &mut *self.region.borrow_mut().model;
        let news = model.streams.take_news(subscription, is_first);
        if model.group.kind == Kind::Joined {
            let rule = &model.streams.subscriptions()[subscription as usize];
            self.basis.set(news.map_or(rule.origin.basis, |(_, basis)| basis));
            if news.is_some() {
                *place = model.joins.cell(rule.stream).value().map_or(Place::Nowhere, Place::Slot);
                model.joins.cell_mut(rule.origin.call).has_read_early |= rule.reads > 1;
            }
        }
        news.map(|(at, _)| at)
    }
}

impl<S: System> Premises<S> for Explorer<'_, S> {
    type Path = Instance;
    type Cursor = Cursor;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn premise<C: Call<S>>(&self, at: Instance, _: Site, call: C, output: Option<C::Output>) -> Flow<Option<Instance>> {
        // A rule that waits would carry its ticket past the round.
        let node = match if C::AMONG_OUTPUTS { Err(call) } else { self.deferred.put(call) } {
            Ok(ticket) => Graph::TICKET | ticket,
            Err(call) => self.look_up(call, output)?,
        };
        Ok(Some(self.extend(at, node)?))
    }

    fn lemma<C: Call<S>>(&self, at: Instance, _: Site, call: C, output: Option<C::Output>) -> Flow<Option<Instance>> {
        let region = &mut *self.region.borrow_mut();
        let id = region.engine.table.intern(call, output);
        let holds = region.engine.holds(id)?;
        if !holds {
            self.note_dead_end(region);
        }
        Ok(holds.then_some(at))
    }

    fn absent<C: Call<S>>(&self, _: Instance, _: Site, call: C, want: Want<'_, C::Output>) -> Flow<bool> {
        Ok(self.region.borrow_mut().engine.contradiction(call, want)?.is_none())
    }

    fn answers<C: Call<S>>(&self, _: Instance, _: Site, call: C) -> Flow<Option<Vec<C::Output>>> {
        Ok(Some(self.region.borrow_mut().engine.outputs(call)?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn outputs<C: Call<S>>(&self, at: Instance, _: Site, call: C) -> Flow<Cursor> {
        let call = self.region.borrow_mut().engine.table.intern_call(call);
        Ok(self.writing(|region| self.cursor(region, at, call))?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&self, cursor: &mut Cursor) -> Flow<Option<Instance>> {
        match &mut cursor.source {
            Source::Once(at) => Ok(at.take()),
            Source::Items(subscription) => self.next_item(*subscription, &mut cursor.at),
            Source::Complete(at, call) => self.next_answer(*at, *call, &mut cursor.at),
            Source::News(subscription, is_first) => {
                let at = self.next_news(*subscription, std::mem::take(is_first), &mut cursor.at);
                Ok(self.meter.spend(at.is_some().into()).map(|()| at)?)
            }
        }
    }

    #[inline]
    fn output<C: Call<S>>(&self, cursor: &Cursor) -> C::Output {
        let table = &self.region.borrow().engine.table;
        let output = match cursor.at {
            Place::Answer(id) => table.output::<C>(id),
            Place::Slot(slot) => Some(table.slot::<C>(slot)),
            Place::Nowhere => None,
        };
        let output = output.expect("it is at an output");
        if std::mem::needs_drop::<C::Output>() {
            self.handed_bytes.set(owned_bytes(output));
        }
        output.clone()
    }

    #[inline]
    fn is_live(&self, cursor: &Cursor) -> bool {
        matches!(cursor.source, Source::Items(_) | Source::News(..))
    }
}
