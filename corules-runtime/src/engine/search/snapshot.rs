//! The sink that runs the rules of a joined call on the values of the moment. It never waits, and has no use for edges.

use std::cell::Cell;
use std::ops::Range;

use super::Need;
use super::model::Model;
use super::region::Region;
use super::sink::Explorer;
use crate::engine::fixpoint::{Graph, Instance, Node};
use crate::engine::table::{Answers, Id, Status};
use crate::rules::{Call, Flow, Foralls, Halt, Premises, Sink, Site, System, Want};

pub(super) struct Snapshot<'e, 's, S: System> {
    explorer: &'e Explorer<'s, S>,
    /// For the first run of a call, which only notes what it reads and sees no value: the step after which it gives up.
    first_until: Option<u64>,
    /// For a later run: the rest of the log of the first, which tells what it is likely to read next.
    reads: Cell<(usize, usize)>,
    /// The slot with the join of what the rules have given.
    pub(super) joined: Cell<Option<u32>>,
    /// For a call without an output.
    pub(super) has_concluded: Cell<bool>,
}

pub(super) enum Cursor {
    /// Whether it has its one way left, and the slot of the value.
    Once(bool, u32),
    /// A complete call, and the answer that it has moved on to.
    Answers(Id, Option<Id>),
}

impl Cursor {
    #[inline]
    fn value(model: &Model, call: Option<Node>) -> Self {
        let slot = call.and_then(|call| model.joins.cell(call).value());
        Cursor::Once(slot.is_some(), slot.unwrap_or(0))
    }
}

impl<'e, 's, S: System> Snapshot<'e, 's, S> {
    #[inline]
    pub(super) fn new(explorer: &'e Explorer<'s, S>, reads: Range<usize>, first_until: Option<u64>) -> Self {
        Snapshot {
            explorer,
            first_until,
            reads: Cell::new((reads.start, reads.end)),
            joined: Cell::new(None),
            has_concluded: Cell::new(false),
        }
    }

    #[inline(never)]
    fn look_up<C: Call<S>>(&self, call: C) -> Flow<Cursor> {
        let region = &mut *self.explorer.region.borrow_mut();
        let call = region.engine.table.intern_call(call);
        if C::AMONG_JOINS && region.is_open(call) {
            return Ok(Cursor::value(region.model, region.engine.table.number(call)));
        }
        Ok(Cursor::Answers(region.engine.ask(call, Need::Answers)?, None))
    }

    /// Logs that the running call reads `callee`, which is of its group.
    #[inline]
    fn note_read<C: Call<S>>(&self, until: u64, callee: C) -> Flow {
        let explorer = self.explorer;
        if explorer.meter.steps() > until {
            return Err(Halt::Enough);
        }
        let node = match explorer.deferred.put(callee) {
            Ok(ticket) => Graph::TICKET | ticket,
            Err(callee) => explorer.region.borrow_mut().read_node(callee),
        };
        Ok(explorer.log(Instance::new(explorer.running.get(), false).with_premise(node))?)
    }
}

impl<S: System> Sink<S> for Snapshot<'_, '_, S> {
    #[inline]
    fn rule(&self, _: u32, _: bool) -> Option<()> {
        Some(())
    }

    #[inline]
    fn spend(&self, steps: u64) -> Flow {
        self.explorer.spend(steps)
    }

    #[inline]
    fn blocked(&self, (): (), _: Site) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conclude<C: Call<S>>(&self, (): (), output: Option<C::Output>) -> Flow {
        let (Explorer { system, region, .. }, known) = (self.explorer, self.joined.get());
        match output {
            Some(output) => {
                let grown = region.borrow_mut().engine.table.join::<C>(system, known, output, known);
                self.joined.set(grown.or(known));
            }
            None => self.has_concluded.set(true),
        }
        self.spend(1)
    }
}

impl<S: System> Premises<S> for Snapshot<'_, '_, S> {
    type Path = ();
    type Cursor = Cursor;

    /// A brief call has none of these, so the model has been evaluated.
    fn premise<C: Call<S>>(&self, (): (), _: Site, call: C, _: Option<C::Output>) -> Flow<Option<()>> {
        let Region { engine, model, .. } = &mut *self.explorer.region.borrow_mut();
        let id = engine.table.intern_call(call);
        let status = engine.table.number(id).map_or(engine.table.status(id), |node| model.statuses[node as usize]);
        Ok(status.has(Status::HOLDS).then_some(()))
    }

    fn lemma<C: Call<S>>(&self, (): (), _: Site, call: C, output: Option<C::Output>) -> Flow<Option<()>> {
        let engine = &mut self.explorer.region.borrow_mut().engine;
        let id = engine.table.intern(call, output);
        Ok(engine.holds(id)?.then_some(()))
    }

    fn absent<C: Call<S>>(&self, (): (), _: Site, call: C, want: Want<'_, C::Output>) -> Flow<bool> {
        Ok(self.explorer.region.borrow_mut().engine.contradiction(call, want)?.is_none())
    }

    fn answers<C: Call<S>>(&self, (): (), _: Site, call: C) -> Flow<Option<Vec<C::Output>>> {
        Ok(Some(self.explorer.region.borrow_mut().engine.outputs(call)?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn outputs<C: Call<S>>(&self, (): (), _: Site, call: C) -> Flow<Cursor> {
        let (next, end) = self.reads.get();
        if C::AMONG_JOINS && C::INFO.group == self.explorer.region.borrow().group {
            if let Some(until) = self.first_until {
                return self.note_read(until, call).map(|()| Cursor::Once(false, 0));
            }
            let Region { engine, model, .. } = &*self.explorer.region.borrow();
            if let [node, ..] = *model.graph.words(next..end) {
                self.reads.set((next + 2, end));
                let id = model.members.id(node);
                if id.predicate() == C::INFO.index && *engine.table.call::<C>(id) == call {
                    return Ok(Cursor::value(model, Some(node)));
                }
            }
        }
        self.look_up(call)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&self, cursor: &mut Cursor) -> Flow<Option<()>> {
        match cursor {
            Cursor::Once(is_left, _) => Ok(std::mem::take(is_left).then_some(())),
            Cursor::Answers(call, seen) => {
                let next = self.explorer.region.borrow().engine.table.answer_after(*call, Answers::Holding, *seen);
                *seen = next.or(*seen);
                next.map(|_| self.spend(1)).transpose()
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn output<C: Call<S>>(&self, cursor: &Cursor) -> C::Output {
        let table = &self.explorer.region.borrow().engine.table;
        match *cursor {
            Cursor::Once(_, slot) => table.slot::<C>(slot).clone(),
            Cursor::Answers(_, seen) => seen.and_then(|id| table.output::<C>(id)).expect("it is at an output").clone(),
        }
    }
}

impl<S: System> Foralls<S> for Snapshot<'_, '_, S> {
    /// Whether the items so far hold.
    type Forall = Cell<bool>;
    type Way = ();

    fn forall(&self, (): (), _: Site, _: bool, _: bool) -> Cell<bool> {
        Cell::new(true)
    }

    fn draw(&self, _: &Cell<bool>, _: impl FnOnce() -> Option<String>) -> Flow {
        self.spend(1)
    }

    fn item(&self, all: &Cell<bool>) -> Flow<Option<()>> {
        all.set(false);
        Ok(Some(()))
    }

    fn item_holds(&self, all: &Cell<bool>, (): ()) -> Flow<bool> {
        all.set(true);
        Ok(true)
    }

    fn end_item(&self, all: &Cell<bool>) -> Flow<bool> {
        Ok(all.get())
    }

    fn end_forall(&self, all: &Cell<bool>) -> Flow<Option<()>> {
        Ok(all.get().then_some(()))
    }

    fn await_forall(&self, all: &Cell<bool>) -> Flow<Cursor> {
        Ok(Cursor::Once(all.get(), 0))
    }

    fn way(&self, all: &Cell<bool>, (): ()) -> Flow {
        self.item_holds(all, ()).map(drop)
    }

    fn combine(&self, (): (), _: impl Iterator<Item = ()>) -> Flow {
        Ok(())
    }
}
