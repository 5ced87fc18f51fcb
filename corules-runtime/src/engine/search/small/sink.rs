//! The sink of a small query. A path is the set of the premises so far.

use std::cell::Cell;

use super::{BOUNDED, EDGES, NODES, Set, Small, TRUE};
use crate::engine::search::model::constant;
use crate::engine::search::sink::{Answered, Searching};
use crate::engine::{Engine, Graph, Id};
use crate::rules::{
    Call, Conclusion, Flow, Foralls, Halt, Key, Outcome, Premise, Premises, Shape, Sink, Site, System, ValuesOf,
};

impl Small<'_> {
    #[cfg_attr(not(debug_assertions), inline)]
    fn add_node(&self, call: Id) -> Outcome<usize> {
        let node = self.nodes.get();
        if node >= self.max_nodes {
            return Err(self.overflow());
        }
        self.calls[node % NODES].set(call);
        self.nodes.set(node + 1);
        Ok(node)
    }

    /// The node for a call that was in the table already.
    fn find_node(&self, call: Id) -> Outcome<usize> {
        let met = || self.calls[Graph::CONSTANTS..self.nodes.get()].iter().position(|met| met.get() == call);
        let known = constant(self.engine.table.status(call)).or_else(|| Some((Graph::CONSTANTS + met()?) as u32));
        known.map_or_else(|| self.add_node(call), |node| Ok(node as usize))
    }

    #[inline(never)]
    fn look_up<C: Key>(&self, values: &ValuesOf<C>, call: C) -> Outcome<usize> {
        match self.engine.intern_among_few(values, call) {
            Ok(found) => self.node::<C>(found),
            Err(call) => self.look_up_among_many(values, call),
        }
    }

    #[cold]
    #[inline(never)]
    fn look_up_among_many<C: Key>(&self, values: &ValuesOf<C>, call: C) -> Outcome<usize> {
        self.node::<C>(self.engine.intern_call(values, call))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node<C: Key>(&self, (call, is_new): (Id, bool)) -> Outcome<usize> {
        self.engine.check_value::<C>()?;
        if const { C::INFO.may_change } {
            self.engine.note_member(self.running_call(), call)?;
        }
        if is_new { self.add_node(call) } else { self.find_node(call) }
    }

    #[cfg_attr(not(debug_assertions), inline)]
    fn add_edge(&self, head: u8, premises: Set) -> Outcome {
        let edge = self.edges.get();
        if edge >= EDGES {
            return Err(self.overflow());
        }
        self.heads[edge].set(head);
        self.premises[edge].set(premises);
        self.edges.set(edge + 1);
        self.demanded.update(|demanded| demanded | premises);
        self.concluded.update(|concluded| concluded | 1 << head);
        self.may_derive.update(|so_far| so_far | (premises & !self.expanded.get() == 0));
        Ok(())
    }

    /// A wide loop is left to a search, which can cut it short.
    #[cfg_attr(not(debug_assertions), inline)]
    fn count_item(&self, drawn: usize) -> Flow<bool> {
        self.engine.meter.spend(1)?;
        if drawn < self.engine.meter.tuning().width { Ok(true) } else { Err(self.overflow().into()) }
    }

    /// Adds `way` to the ways of an item, of which there is one already. Gives the hidden node for all of them.
    fn add_way(&self, all: &Forall, first: Set, way: Set) -> Outcome<Set> {
        if all.choice.get() == 0 {
            all.choice.set(self.add_node(Id::NONE)? as u8);
            [&self.hidden, &self.expanded].into_iter().for_each(|set| set.update(|set| set | 1 << all.choice.get()));
            self.add_edge(all.choice.get(), first)?;
        }
        self.add_edge(all.choice.get(), way).map(|()| 1 << all.choice.get())
    }
}

impl Searching for Small<'_> {
    fn engine(&self) -> &Engine<'_> {
        self.engine
    }

    fn reader(&self) -> Id {
        self.running_call()
    }
}

impl Sink for Small<'_> {
    fn warned(&self, at: Set, _: Site) -> Set {
        self.engine.history.has_warned.set(true);
        at
    }

    fn rule(&self, _: u32, is_corule: bool) -> Option<Set> {
        Some(if is_corule { BOUNDED } else { 0 })
    }

    fn spend(&self, steps: u64) -> Flow {
        Ok(self.engine.meter.spend(steps)?)
    }

    #[inline]
    fn choose(&self, _: Set, drawn: usize) -> Flow<bool> {
        self.count_item(drawn)
    }

    fn conclude<S: System, C: Call<S>>(&self, at: Set, _: Conclusion<'_, S, C>) -> Flow {
        self.add_edge(self.running.get(), at)?;
        if at == 0 { Err(Halt::Enough) } else { Ok(()) }
    }
}

impl Premises for Small<'_> {
    type Path = Set;
    type Cursor = Answered<Set>;

    fn premise<C: Key>(&self, at: Set, premise: Premise<'_, C>) -> Flow<Option<Set>> {
        Ok(Some(at | 1 << self.look_up(premise.values, premise.call)?))
    }

    fn outputs<C: Key>(&self, at: Set, premise: Premise<'_, C>) -> Flow<Answered<Set>> {
        self.settled(at, premise)
    }

    fn next(&self, cursor: &mut Answered<Set>) -> Flow<Option<Set>> {
        cursor.next(self)
    }

    fn output<C: Key>(&self, values: &ValuesOf<C>, cursor: &Answered<Set>) -> C::Output {
        values.output(cursor.seen.index())
    }
}

pub(crate) struct Forall {
    /// The premises with those of the items so far, unless one of these has no way.
    joined: Cell<Set>,
    /// What stands for the ways of the current item, if it has any, and its hidden node if it has several.
    item: Cell<Option<Set>>,
    choice: Cell<u8>,
    drawn: Cell<usize>,
}

impl Foralls for Small<'_> {
    type Forall = Forall;
    type Way = Set;

    fn forall(&self, at: Set, _: Site, _: Shape) -> Forall {
        Forall { joined: Cell::new(at), item: Cell::new(Some(0)), choice: Cell::new(0), drawn: Cell::new(0) }
    }

    fn draw(&self, all: &Forall, _: impl FnOnce() -> Option<String>) -> Flow<bool> {
        self.count_item(all.drawn.replace(all.drawn.get() + 1))
    }

    fn item(&self, all: &Forall) -> Flow<Option<Set>> {
        all.item.set(None);
        all.choice.set(0);
        Ok(Some(0))
    }

    #[inline]
    fn item_holds(&self, all: &Forall, at: Set) -> Flow<bool> {
        let is_enough = at & !TRUE == 0;
        all.item.set(Some(match all.item.get() {
            Some(first) if !is_enough => self.add_way(all, first, at)?,
            _ => at,
        }));
        Ok(is_enough)
    }

    fn end_item(&self, all: &Forall) -> Flow<bool> {
        all.joined.update(|joined| joined | all.item.get().unwrap_or(0));
        Ok(all.item.get().is_some())
    }

    fn end_forall(&self, all: &Forall) -> Flow<Option<Set>> {
        Ok(all.item.get().and(Some(all.joined.get())))
    }

    fn await_forall(&self, all: &Forall) -> Flow<Answered<Set>> {
        self.end_forall(all).map(Answered::once)
    }

    fn way(&self, all: &Forall, at: Set) -> Flow<Set> {
        all.item.set(Some(0));
        Ok(at)
    }

    fn combine(&self, at: Set, ways: impl Iterator<Item = Set>) -> Flow<Set> {
        Ok(ways.fold(at, |at, way| at | way))
    }
}
