//! A `forall` that does not wait, as premises of an instance. An item with a choice is a hidden node, so choices cost
//! their sum.

use std::cell::Cell;

use super::{Answered, Writer};
use crate::engine::graph::{Graph, Instance, Node};
use crate::rules::{Flow, Foralls, Sink, Site};

pub(crate) struct Forall {
    /// The instance with the items so far.
    pub(super) joined: Cell<Instance>,
    pub(super) ways: Cell<Ways>,
    drawn: Cell<usize>,
    /// The writer's count of cuts when the current item began.
    inner_cuts: Cell<u32>,
    pub(super) gathers: bool,
}

/// The ways in which the current item holds.
#[derive(Clone, Copy)]
pub(super) enum Ways {
    /// There is no current item, or nothing is left to show for it.
    Met,
    None,
    /// One way, so far, which needs no node of its own.
    Only(Instance),
    Several(Node),
}

impl Writer<'_> {
    /// What stands for the premises of `at`, if it has any.
    pub(super) fn node_for(&self, at: Instance) -> Flow<Option<Node>> {
        Ok(if at.len() > 1 { Some(self.fold(at)?) } else { at.premises().next() })
    }

    /// Spends the step for an item. Gives whether the loop may go on.
    #[inline]
    pub(super) fn count_item(&self, all: &Forall) -> Flow<bool> {
        self.spend(1)?;
        let goes_on = !self.is_too_wide(all.drawn.replace(all.drawn.get() + 1));
        all.ways.set(if goes_on { Ways::Met } else { Ways::None });
        Ok(goes_on)
    }

    /// Makes the current item a premise. Gives whether it may hold.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn join_item(&self, all: &Forall) -> Flow<bool> {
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

    /// A loop within the current item has been cut short, so the item may have more ways. Gives those that it has.
    ///
    /// Without any, the rest of the rule must not run, since the item's side conditions have not passed.
    #[cold]
    fn cut_item(&self, joined: Instance, ways: Ways, gathers: bool) -> Flow<Ways> {
        let node = match ways {
            Ways::Met if !gathers => return Ok(ways),
            Ways::Met | Ways::None => return Ok(self.cut(joined).map(|()| ways)?),
            Ways::Only(only) => self.fold(only)?,
            Ways::Several(node) => node,
        };
        self.cut(joined.sibling(node))?;
        Ok(Ways::Several(node))
    }
}

impl Foralls for Writer<'_> {
    type Forall = Forall;
    /// The node that stands for its premises, if it has any.
    type Way = Option<Node>;

    #[inline]
    fn forall(&self, at: Instance, _: Site, _: bool, _: bool) -> Forall {
        Forall {
            joined: Cell::new(at),
            ways: Cell::new(Ways::Met),
            drawn: Cell::new(0),
            inner_cuts: Cell::new(0),
            gathers: false,
        }
    }

    #[inline]
    fn draw(&self, all: &Forall, _: impl FnOnce() -> Option<String>) -> Flow<bool> {
        if !self.count_item(all)? {
            self.cut(all.joined.get())?;
            return Ok(false);
        }
        all.inner_cuts.set(self.inner_cuts.get());
        Ok(true)
    }

    #[inline]
    fn item(&self, all: &Forall) -> Flow<Option<Instance>> {
        all.ways.set(Ways::None);
        all.inner_cuts.set(self.inner_cuts.get());
        Ok(Some(all.joined.get().sibling(Graph::FALSE)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn item_holds(&self, all: &Forall, at: Instance) -> Flow<bool> {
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
        if all.inner_cuts.get() != self.inner_cuts.get() {
            all.ways.set(self.cut_item(all.joined.get(), all.ways.get(), all.gathers)?);
        }
        self.join_item(all)
    }

    #[inline]
    fn end_forall(&self, all: &Forall) -> Flow<Option<Instance>> {
        Ok(matches!(all.ways.get(), Ways::Met).then(|| all.joined.get()))
    }

    #[inline]
    fn await_forall(&self, all: &Forall) -> Flow<Answered<Instance>> {
        self.end_forall(all).map(Answered::once)
    }

    #[inline]
    fn gather(&self, at: Instance, site: Site, waits: bool, is_field: bool) -> Forall {
        Forall { gathers: true, ..self.forall(at, site, waits, is_field) }
    }

    fn way(&self, all: &Forall, at: Instance) -> Flow<Option<Node>> {
        all.ways.set(Ways::Met);
        self.node_for(at)
    }

    fn combine(&self, at: Instance, ways: impl Iterator<Item = Option<Node>>) -> Flow<Instance> {
        Ok(ways.flatten().try_fold(at, |at, node| self.extend(at, node))?)
    }
}
