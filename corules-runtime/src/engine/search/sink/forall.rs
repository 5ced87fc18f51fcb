//! A `forall` as premises of an instance. An item with a choice is a hidden node, so choices cost their sum.
//!
//! If its items may wait, each is a hidden node, and a *gate* stands for all of them. The rest of the rule consumes that.

use std::cell::Cell;

use super::writer::Gaps;
use super::{Answered, Cursor, Delivery, Logger, Writer};
use crate::engine::search::model::{Basis, Role};
use crate::engine::{Graph, Id, Instance, Node};
use crate::rules::{Flow, Foralls, Shape, Sink, Site};

pub(crate) struct Forall {
    /// The instance before the `forall`, if it waits.
    before: Option<Instance>,
    /// The instance with the items so far; without what came before them, if it waits.
    joined: Cell<Instance>,
    ways: Cell<Ways>,
    drawn: Cell<usize>,
    /// The writer's when the current item began.
    gaps: Cell<Gaps>,
    gathers: bool,
    /// For a `forall … yield` that waits: its gate, and its consumer once it is awaited.
    gate: Cell<Option<Node>>,
    consumer: Cell<Option<u32>>,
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

impl Writer<'_> {
    /// The items that are not drawn yet are left out.
    #[cold]
    fn cut_forall(&self, before: Option<Instance>, joined: Instance) -> Flow {
        self.cut(before.map_or(Ok(joined), |before| self.extend(before, self.fold(joined)?))?)
    }

    /// Ways through the current item have been left out since `before`, so it may have more. Gives those that it has.
    ///
    /// Without any, the rest of the rule must not run, since the item's side conditions have not passed.
    #[cold]
    fn cut_item(&self, joined: Instance, ways: Ways, gathers: bool, before: Gaps) -> Flow<Ways> {
        // The wider run after a cut abandons the same instances again.
        let leave_out = |prefix| {
            if self.gaps.get().cut == before.cut { self.abandon(prefix, self.doubt.get()) } else { self.cut(prefix) }
        };
        let node = match ways {
            Ways::Met if !gathers => return Ok(ways),
            Ways::Met | Ways::None => return leave_out(joined).map(|()| ways),
            Ways::Only(only) => self.fold(only)?,
            Ways::Several(node) => node,
        };
        leave_out(joined.sibling(node)).map(|()| Ways::Several(node))
    }

    /// Inlined, or else the address of every `forall` would escape and its fields would stay in memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn gate(&self, all: &Forall) -> Flow<Node> {
        all.gate.get().map_or_else(|| self.node_as(Role::Gate), Ok).inspect(|&gate| all.gate.set(Some(gate)))
    }
}

impl<D: Delivery> Foralls for Logger<'_, D> {
    type Forall = Forall;
    /// The node that stands for its premises, if it has any.
    type Way = (Option<Node>, Basis);

    #[inline]
    fn forall(&self, at: Instance, _: Site, shape: Shape) -> Forall {
        let (before, gathers) = (shape.waits.then_some(at), shape.gathers);
        let (joined, ways) = (Cell::new(if shape.waits { at.sibling(Graph::FALSE) } else { at }), Cell::new(Ways::Met));
        let (drawn, gaps, gate, consumer) = Default::default();
        Forall { before, joined, ways, drawn, gaps, gathers, gate, consumer }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn draw(&self, all: &Forall, _: impl FnOnce() -> Option<String>) -> Flow<bool> {
        let writer = &self.writer;
        self.spend(1)?;
        all.gaps.set(writer.gaps.get());
        if !writer.is_too_wide(all.drawn.replace(all.drawn.get() + 1)) {
            return Ok(true);
        }
        all.ways.set(Ways::None);
        writer.cut_forall(all.before.as_ref().map(Instance::detached), all.joined.get().detached()).map(|()| false)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item(&self, all: &Forall) -> Flow<Option<Instance>> {
        all.gaps.set(self.writer.gaps.get());
        let node = match all.before {
            Some(_) if D::WAITS && all.gathers => self.writer.node_as(Role::ItemOf(self.writer.gate(all)?))?,
            Some(_) if D::WAITS => self.writer.hidden_node()?,
            _ => Graph::FALSE,
        };
        all.ways.set(if all.before.is_some() { Ways::Several(node) } else { Ways::None });
        Ok(Some(all.joined.get().sibling(node)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item_holds(&self, all: &Forall, at: Instance) -> Flow<bool> {
        if D::WAITS && all.before.is_some() {
            return self.writer.log_apart(at).map(|()| false);
        }
        let is_enough = at.len() <= 1 && at.latest() == Graph::TRUE;
        let node = match all.ways.get() {
            Ways::Several(node) if at.len() > 0 => node,
            Ways::Only(first) if !is_enough => self.writer.fold(first)?,
            _ => {
                all.ways.set(if at.len() == 0 { Ways::Met } else { Ways::Only(at) });
                return Ok(is_enough);
            }
        };
        all.ways.set(Ways::Several(node));
        self.writer.log_apart(at.with_head(node)).map(|()| false)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_item(&self, all: &Forall) -> Flow<bool> {
        if all.before.is_none() && all.gaps.get() != self.writer.gaps.get() {
            all.ways.set(self.writer.cut_item(
                all.joined.get().detached(),
                all.ways.get(),
                all.gathers,
                all.gaps.get(),
            )?);
        }
        let node = match all.ways.get() {
            Ways::Met => return Ok(true),
            Ways::None => return Ok(false),
            Ways::Only(only) if only.len() == 1 => only.latest(),
            Ways::Only(only) => self.writer.fold(only)?,
            Ways::Several(node) => node,
        };
        all.ways.set(Ways::Met);
        // A settled truth adds nothing, except that only an instance with no premise at all may end the walk.
        if node != Graph::TRUE || all.joined.get().len() == 0 {
            all.joined.set(self.writer.extend(all.joined.get(), node)?);
        }
        Ok(true)
    }

    #[inline]
    fn end_forall(&self, all: &Forall) -> Flow<Option<Instance>> {
        Ok(matches!(all.ways.get(), Ways::Met).then(|| all.joined.get()))
    }

    fn await_forall(&self, all: &Forall) -> Flow<Cursor> {
        let (writer, end) = (&self.writer, self.end_forall(all)?);
        let (Some(before), Some(items)) = (all.before, end) else { return Ok(Cursor::Settled(Answered::once(end))) };
        let gate = writer.gate(all)?;
        writer.log_apart(items.with_head(gate))?;
        let consumer = writer.suspend(gate, if all.gathers { writer.extend(before, gate)? } else { before })?;
        if all.gathers {
            all.consumer.set(Some(consumer));
            return Ok(Cursor::Updates { consumer, is_first: true, slot: 0 });
        }
        writer.model().suspensions.listen(consumer);
        Ok(Cursor::Items { consumer, seen: Id::NONE })
    }

    fn way(&self, all: &Forall, at: Instance) -> Flow<Self::Way> {
        let node = if at.len() > 1 { Some(self.writer.fold(at)?) } else { at.premises().next() };
        if all.before.is_some() {
            self.writer.log_apart(at)?;
            all.consumer.get().into_iter().for_each(|consumer| self.writer.model().suspensions.wake(consumer));
        } else {
            all.ways.set(Ways::Met);
        }
        Ok((node, self.writer.basis.get()))
    }

    fn lifetime(&self, (_, basis): Self::Way) -> std::ops::Range<u32> {
        0..self.writer.model().suspensions.is_current(basis).into()
    }

    fn combine(&self, at: Instance, ways: impl Iterator<Item = Self::Way>) -> Flow<Instance> {
        ways.filter_map(|(node, _)| node).try_fold(at, |at, node| self.writer.extend(at, node))
    }
}
