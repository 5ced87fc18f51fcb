//! A `forall` for the sinks that know at once whether each premise holds, and so keep no path.

use std::cell::Cell;

use super::Searching;
use crate::rules::{Flow, Foralls, Shape, Site};

pub(crate) trait Immediate: Searching<Path = ()> {
    /// A cursor with one way to go on, or with none.
    fn once(holds: bool) -> Self::Cursor;
}

impl<K: Immediate> Foralls for K {
    /// Whether the items so far hold.
    type Forall = Cell<bool>;
    type Way = ();

    fn forall(&self, (): (), _: Site, _: Shape) -> Cell<bool> {
        Cell::new(true)
    }

    fn draw(&self, _: &Cell<bool>, _: impl FnOnce() -> Option<String>) -> Flow<bool> {
        Ok(self.engine().meter.spend(1).map(|()| true)?)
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

    fn await_forall(&self, all: &Cell<bool>) -> Flow<K::Cursor> {
        Ok(K::once(all.get()))
    }

    fn way(&self, all: &Cell<bool>, (): ()) -> Flow {
        self.item_holds(all, ()).map(drop)
    }

    fn combine(&self, (): (), _: impl Iterator<Item = ()>) -> Flow {
        Ok(())
    }
}
