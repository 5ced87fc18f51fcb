use std::cell::{Cell, OnceCell};

/// Where rules drop calls of one predicate, to be looked up together later. It takes none until it is opened.
///
/// It is plain cells, with no growth and no borrow flag, so that dropping a call is two stores.
pub struct Outbox<C> {
    slots: OnceCell<Box<[Cell<Option<C>>]>>,
    /// The next slot. Beyond the last while it is closed.
    next: Cell<usize>,
}

/// The most calls that an outbox takes.
pub(crate) const OUTBOX_ROOM: usize = 1 << 10;

impl<C> Default for Outbox<C> {
    #[inline]
    fn default() -> Self {
        Outbox { slots: OnceCell::new(), next: Cell::new(usize::MAX) }
    }
}

impl<C> Outbox<C> {
    pub(crate) fn open(&self) {
        let room = ((1 << 15) / size_of::<Option<C>>().max(1)).min(OUTBOX_ROOM);
        self.slots.get_or_init(|| {
            let mut slots = Vec::with_capacity(room);
            while slots.len() < room {
                slots.push(Cell::new(None));
            }
            slots.into_boxed_slice()
        });
        self.next.set(0);
    }

    /// The place that `call` takes, or the call if there is none.
    #[inline]
    pub(crate) fn put(&self, call: C) -> Result<usize, C> {
        let place = self.next.get();
        let Some(slot) = self.slots.get().and_then(|slots| slots.get(place)) else { return Err(call) };
        slot.set(Some(call));
        self.next.set(place + 1);
        Ok(place)
    }

    /// The slots that have calls, in order.
    #[inline]
    pub(crate) fn close(&self) -> &[Cell<Option<C>>] {
        match (self.slots.get(), self.next.replace(usize::MAX)) {
            (Some(slots), len) if len <= slots.len() => &slots[..len],
            _ => &[],
        }
    }
}
