//! A `forall` as premises of an instance. An item with a choice is a hidden node, so choices cost their sum.

use std::cell::Cell;

use super::premises::{Cursor, Source};
use super::role::Role;
use super::sink::Explorer;
use super::streams::Basis;
use crate::engine::fixpoint::{Graph, Instance, Node};
use crate::rules::{Flow, Foralls, Sink, Site, System};

pub(super) struct Forall {
    /// The instance before the `forall`, if it waits.
    waiting: Option<Instance>,
    /// The instance with the items so far; without what came before them, if it waits.
    joined: Cell<Instance>,
    ways: Cell<Ways>,
    /// For a `forall … yield` that waits: its gate, and its subscription once it is awaited.
    gate: Cell<Option<Node>>,
    subscription: Cell<Option<u32>>,
    gathers: bool,
}

/// The ways in which the current item holds.
#[derive(Clone, Copy)]
enum Ways {
    /// There is no current item, or nothing is left to show for it.
    Met,
    None,
    /// One way, so far, which needs no node of its own.
    Only(Instance),
    Several(Node),
}

impl<S: System> Foralls<S> for Explorer<'_, S> {
    type Forall = Forall;
    /// The node that stands for its premises, if it has any.
    type Way = (Option<Node>, Basis);

    #[inline]
    fn forall(&self, at: Instance, _: Site, waits: bool, _: bool) -> Forall {
        let joined = if waits { at.sibling(Graph::FALSE) } else { at };
        Forall {
            waiting: waits.then_some(at),
            joined: Cell::new(joined),
            ways: Cell::new(Ways::Met),
            gate: Cell::new(None),
            subscription: Cell::new(None),
            gathers: false,
        }
    }

    #[inline]
    fn draw(&self, _: &Forall, _: impl FnOnce() -> Option<String>) -> Flow {
        self.spend(1)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item(&self, all: &Forall) -> Flow<Option<Instance>> {
        if all.waiting.is_none() {
            all.ways.set(Ways::None);
            return Ok(Some(all.joined.get().sibling(Graph::FALSE)));
        }
        let gate = if all.gathers { Some(self.gate(all)?) } else { None };
        let node = self.hidden_node()?;
        gate.into_iter().for_each(|gate| self.region.borrow_mut().model.streams.cast(node, Role::ItemOf(gate)));
        all.ways.set(Ways::Several(node));
        Ok(Some(all.joined.get().sibling(node)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item_holds(&self, all: &Forall, at: Instance) -> Flow<bool> {
        if all.waiting.is_some() {
            self.log(at)?;
            return Ok(false);
        }
        if at.len() == 0 {
            all.ways.set(Ways::Met);
            return Ok(true);
        }
        if at.len() == 1 && at.latest() == Graph::TRUE && !matches!(all.ways.get(), Ways::Several(_)) {
            all.ways.set(Ways::Only(at));
            return Ok(true);
        }
        let node = match all.ways.get() {
            Ways::Met | Ways::None => {
                all.ways.set(Ways::Only(at));
                return Ok(false);
            }
            Ways::Only(first) => self.fold(first)?,
            Ways::Several(node) => node,
        };
        all.ways.set(Ways::Several(node));
        self.log(at.with_head(node))?;
        Ok(false)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_item(&self, all: &Forall) -> Flow<bool> {
        let node = match all.ways.get() {
            Ways::Met => return Ok(true),
            Ways::None => return Ok(false),
            Ways::Only(only) if only.len() == 1 => only.latest(),
            Ways::Only(only) => self.fold(only)?,
            Ways::Several(node) => node,
        };
        all.ways.set(Ways::Met);
        // A settled truth adds nothing, except that only an instance with no premise at all may end the walk.
        if node != Graph::TRUE || all.joined.get().len() == 0 {
            all.joined.set(self.extend(all.joined.get(), node)?);
        }
        Ok(true)
    }

    #[inline]
    fn end_forall(&self, all: &Forall) -> Flow<Option<Instance>> {
        Ok(matches!(all.ways.get(), Ways::Met).then(|| all.joined.get()))
    }

    fn await_forall(&self, all: &Forall) -> Flow<Cursor> {
        let Some(before) = all.waiting else { return Ok(Source::Once(self.end_forall(all)?).into()) };
        let gate = self.gate(all)?;
        self.log(all.joined.get().with_head(gate))?;
        let before = if all.gathers { self.extend(before, gate)? } else { before };
        let subscription = self.writing(|region| self.subscribe(region, gate, before))?;
        if all.gathers {
            all.subscription.set(Some(subscription));
            return Ok(Source::News(subscription, true).into());
        }
        self.region.borrow_mut().model.streams.listen(subscription);
        Ok(Source::Items(subscription).into())
    }

    #[inline]
    fn gather(&self, at: Instance, site: Site, waits: bool, is_field: bool) -> Forall {
        Forall { gathers: true, ..self.forall(at, site, waits, is_field) }
    }

    fn way(&self, all: &Forall, at: Instance) -> Flow<Self::Way> {
        let node = match at.len() {
            0 => None,
            1 => Some(at.latest()),
            _ => Some(self.fold(at)?),
        };
        if all.waiting.is_some() {
            self.log(at)?;
            all.subscription.get().into_iter().for_each(|rule| self.region.borrow_mut().model.streams.wake(rule));
        } else {
            all.ways.set(Ways::Met);
        }
        Ok((node, self.basis.get()))
    }

    fn is_current(&self, (_, basis): Self::Way) -> bool {
        self.region.borrow().model.streams.is_current(basis)
    }

    fn combine(&self, at: Instance, ways: impl Iterator<Item = Self::Way>) -> Flow<Instance> {
        Ok(ways.filter_map(|(node, _)| node).try_fold(at, |at, node| self.extend(at, node))?)
    }
}

impl<S: System> Explorer<'_, S> {
    /// The node for the conjunction of the items of a `forall` that waits.
    ///
    /// Inlined, or else the address of every `forall` would escape and its fields would stay in memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn gate(&self, all: &Forall) -> Flow<Node> {
        if let Some(gate) = all.gate.get() {
            return Ok(gate);
        }
        let gate = self.hidden_node()?;
        self.region.borrow_mut().model.streams.cast(gate, Role::Gate);
        all.gate.set(Some(gate));
        Ok(gate)
    }
}
