//! The sink for rules that may wait for outputs. All that does not wait is left to its [`Writer`](super::Writer).

use std::cell::Cell;
use std::ops::Range;

use super::forall::{self, Ways};
use super::{Answered, Cursor, Searching, Waiting};
use crate::engine::budget::owned_bytes;
use crate::engine::graph::{Graph, Instance, Node};
use crate::engine::search::model::{Basis, Model, Role};
use crate::engine::search::{Block, Engine};
use crate::engine::table::{Id, Status};
use crate::rules::{
    Call, Flow, Foralls, Key, Premise, Premises, Router, Sink, Site, System, Tasks, Undecided, ValuesOf,
};

/// How the outputs of a group's own calls reach the rules that read them.
pub(crate) trait Delivery {
    /// For a call that an earlier search has completed.
    fn complete(at: Instance, call: Id) -> Cursor;

    /// For one of this search, to which the running rule has just become a `consumer`.
    fn consume(&self, model: &mut Model, producer: Node, consumer: u32) -> Cursor;

    /// A consumer with a [`Cursor::Updates`] has looked again, and has `read` something new or not. Gives the slot to read.
    fn updated(&self, _waiting: &Waiting<'_>, _consumer: u32, _read: Option<Basis>) -> u32 {
        0
    }

    fn conclude<S: System, C: Call<S>>(
        &self,
        waiting: &Waiting<'_>,
        block: (&S, &ValuesOf<C>),
        at: Instance,
        output: Option<C::Output>,
    ) -> Flow;
}

pub(crate) struct Waiter<'e, D> {
    pub(crate) waiting: Waiting<'e>,
    pub(crate) delivery: D,
}

impl<D: Delivery> Waiter<'_, D> {
    #[inline(never)]
    pub(crate) fn expand<'r, S: System, C: Call<S>>(
        &'r self,
        block: &Block<'r, S>,
        call: Id,
        tasks: &mut Tasks<'r>,
    ) -> Flow {
        let call = self.waiting.engine.call(C::values(block.values), call);
        self.waiting.basis.set(Basis::NONE);
        self.waiting.handed_bytes.set(owned_bytes(&call));
        call.expand(block.system, block.values, self, tasks)
    }

    #[inline(never)]
    fn read_own(&self, at: Instance, call: Id) -> Result<Cursor, Undecided> {
        let engine = self.waiting.engine;
        if engine.table.status(call).has(Status::COMPLETE) {
            return Ok(D::complete(at, call));
        }
        let producer = self.waiting.model().enlist(engine, call);
        let consumer = self.waiting.suspend(producer, at)?;
        Ok(self.delivery.consume(&mut self.waiting.model(), producer, consumer))
    }

    /// The node for the conjunction of the items of a `forall` that waits.
    ///
    /// Inlined, or else the address of every `forall` would escape and its fields would stay in memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn gate(&self, all: &Forall) -> Flow<Node> {
        if all.gate.get().is_none() {
            all.gate.set(Some(self.waiting.node_as(Role::Gate)?));
        }
        Ok(all.gate.get().unwrap_or(Graph::FALSE))
    }
}

impl<D: Delivery> Searching for Waiter<'_, D> {
    fn engine(&self) -> &Engine<'_> {
        self.waiting.engine
    }
}

impl<D: Delivery> Sink for Waiter<'_, D> {
    #[inline]
    fn router(&self) -> Option<&Router> {
        Some(&self.waiting.router)
    }

    #[inline]
    fn rule(&self, index: u32, is_corule: bool) -> Option<Instance> {
        self.waiting.rule(index, is_corule)
    }

    #[inline]
    fn spend(&self, steps: u64) -> Flow {
        self.waiting.spend(steps)
    }

    #[inline]
    fn choose(&self, at: Instance, drawn: usize) -> Flow<bool> {
        self.waiting.choose(at, drawn)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conclude<S: System, C: Call<S>>(
        &self,
        block: (&S, &ValuesOf<C>),
        at: Instance,
        output: Option<C::Output>,
    ) -> Flow {
        self.delivery.conclude::<S, C>(&self.waiting, block, at, output)
    }
}

impl<D: Delivery> Premises for Waiter<'_, D> {
    type Path = Instance;
    type Cursor = Cursor;

    #[inline]
    fn premise<C: Key>(&self, at: Instance, premise: Premise<'_, C>) -> Flow<Option<Instance>> {
        debug_assert!(!self.waiting.is_batch.get(), "a rule that waits would carry its ticket past the round");
        self.waiting.premise(at, premise)
    }

    #[inline]
    fn outputs<C: Key>(&self, at: Instance, premise: Premise<'_, C>) -> Flow<Cursor> {
        if C::INFO.group != self.waiting.group {
            return self.settled(at, premise).map(Cursor::Settled);
        }
        Ok(self.read_own(at, self.waiting.engine.intern(premise))?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&self, cursor: &mut Cursor) -> Flow<Option<Instance>> {
        let waiting = &self.waiting;
        match cursor {
            Cursor::Settled(answered) => answered.next(waiting.engine),
            Cursor::Items { consumer, seen } => waiting.next_item(*consumer, seen),
            Cursor::Bounded { at, call, seen } => match waiting.next_bounded(*call, seen)? {
                Some(premise) => Ok(Some(waiting.extend(*at, premise)?)),
                None => Ok(None),
            },
            Cursor::Updates { consumer, is_first, slot } => {
                let update = waiting.model().suspensions.take_update(*consumer, std::mem::take(is_first));
                *slot = self.delivery.updated(waiting, *consumer, update.map(|(_, basis)| basis));
                self.spend(update.is_some().into())?;
                Ok(update.map(|(at, _)| at))
            }
        }
    }

    #[inline]
    fn output<C: Key>(&self, values: &ValuesOf<C>, cursor: &Cursor) -> C::Output {
        let output = match *cursor {
            Cursor::Settled(Answered { seen, .. }) | Cursor::Bounded { seen, .. } | Cursor::Items { seen, .. } => {
                values.output(seen.index())
            }
            Cursor::Updates { slot, .. } => values.provisional.borrow()[slot as usize].clone(),
        };
        if std::mem::needs_drop::<C::Output>() {
            self.waiting.handed_bytes.set(owned_bytes(&output));
        }
        output
    }

    #[inline]
    fn is_live(&self, cursor: &Cursor) -> bool {
        matches!(cursor, Cursor::Items { .. } | Cursor::Updates { .. })
    }
}

/// If its items may wait, each is a hidden node, and a *gate* stands for all of them. The rest of the rule consumes that.
pub(crate) struct Forall {
    /// If it waits, this has only the items.
    items: forall::Forall,
    /// The instance before the `forall`, if it waits.
    before: Option<Instance>,
    gate: Cell<Option<Node>>,
    /// For a `forall … yield`, once it is awaited.
    consumer: Cell<Option<u32>>,
}

impl<D: Delivery> Foralls for Waiter<'_, D> {
    type Forall = Forall;
    type Way = (Option<Node>, Basis);

    #[inline]
    fn forall(&self, at: Instance, site: Site, waits: bool, is_field: bool) -> Forall {
        let items = self.waiting.forall(if waits { at.sibling(Graph::FALSE) } else { at }, site, waits, is_field);
        Forall { items, before: waits.then_some(at), gate: Cell::new(None), consumer: Cell::new(None) }
    }

    #[inline]
    fn draw(&self, all: &Forall, text: impl FnOnce() -> Option<String>) -> Flow<bool> {
        let (writer, Some(before)) = (&self.waiting.writer, all.before) else {
            return self.waiting.draw(&all.items, text);
        };
        let goes_on = writer.count_item(&all.items)?;
        if !goes_on {
            writer.cut(writer.extend(before, writer.fold(all.items.joined.get())?)?)?;
        }
        Ok(goes_on)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item(&self, all: &Forall) -> Flow<Option<Instance>> {
        let node = match all.before {
            None => return self.waiting.item(&all.items),
            Some(_) if all.items.gathers => self.waiting.node_as(Role::ItemOf(self.gate(all)?))?,
            Some(_) => self.waiting.hidden_node()?,
        };
        all.items.ways.set(Ways::Several(node));
        Ok(Some(all.items.joined.get().sibling(node)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item_holds(&self, all: &Forall, at: Instance) -> Flow<bool> {
        if all.before.is_none() {
            return self.waiting.item_holds(&all.items, at);
        }
        self.waiting.log(at)?;
        Ok(false)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_item(&self, all: &Forall) -> Flow<bool> {
        if all.before.is_none() { self.waiting.end_item(&all.items) } else { self.waiting.join_item(&all.items) }
    }

    #[inline]
    fn end_forall(&self, all: &Forall) -> Flow<Option<Instance>> {
        self.waiting.end_forall(&all.items)
    }

    fn await_forall(&self, all: &Forall) -> Flow<Cursor> {
        let (writer, items) = (&self.waiting.writer, self.end_forall(all)?);
        let (Some(before), Some(items)) = (all.before, items) else {
            return Ok(Cursor::Settled(Answered::once(items)));
        };
        let gate = self.gate(all)?;
        writer.log(items.with_head(gate))?;
        let before = if all.items.gathers { writer.extend(before, gate)? } else { before };
        let consumer = self.waiting.suspend(gate, before)?;
        if all.items.gathers {
            all.consumer.set(Some(consumer));
            return Ok(Cursor::Updates { consumer, is_first: true, slot: 0 });
        }
        writer.model().suspensions.listen(consumer);
        Ok(Cursor::Items { consumer, seen: Id::NONE })
    }

    #[inline]
    fn gather(&self, at: Instance, site: Site, waits: bool, is_field: bool) -> Forall {
        let mut all = self.forall(at, site, waits, is_field);
        all.items.gathers = true;
        all
    }

    fn way(&self, all: &Forall, at: Instance) -> Flow<Self::Way> {
        let (writer, basis) = (&self.waiting.writer, self.waiting.basis.get());
        if all.before.is_none() {
            return Ok((writer.way(&all.items, at)?, basis));
        }
        let node = writer.node_for(at)?;
        writer.log(at)?;
        all.consumer.get().into_iter().for_each(|consumer| self.waiting.model().suspensions.wake(consumer));
        Ok((node, basis))
    }

    fn lifetime(&self, (_, basis): Self::Way) -> Range<u32> {
        0..self.waiting.model().suspensions.is_current(basis).into()
    }

    fn combine(&self, at: Instance, ways: impl Iterator<Item = Self::Way>) -> Flow<Instance> {
        self.waiting.combine(at, ways.map(|(node, _)| node))
    }
}
