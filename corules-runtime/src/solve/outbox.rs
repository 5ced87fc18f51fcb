use std::cell::{Cell, OnceCell};

use crate::fixpoint::{Graph, Instance, Node};
use crate::table::Batch;

/// Marks a premise that is a place in the outbox, until its call is looked up.
const DEFERRED: Node = 1 << 31;

/// Beyond this a long expansion looks its premises up at once, since its open instances cannot be patched.
const CALLS: usize = 1 << 10;
const WORDS: usize = 1 << 11;

/// Where the rules of a large search drop their premises and instances, to be taken in at the end of a round.
///
/// A rule often misses the cache on the user's own data. The processor overlaps those misses only if it can run several
/// rules ahead, so this does as little as it can: plain cells, with no look-up, no growth and no borrow flag.
pub(super) struct Outbox<C> {
    /// Empty while the search is small.
    slots: OnceCell<Box<Slots<C>>>,
}

pub(super) struct Slots<C> {
    calls: Box<[Cell<Option<C>>]>,
    call_count: Cell<usize>,
    words: [Cell<u32>; WORDS],
    word_count: Cell<usize>,
}

impl<C> Outbox<C> {
    pub(super) fn closed() -> Self {
        Outbox { slots: OnceCell::new() }
    }

    #[cold]
    pub(super) fn open(&self) {
        self.slots.get_or_init(|| {
            let calls = (0..CALLS).map(|_| Cell::new(None)).collect();
            Box::new(Slots {
                calls,
                call_count: Cell::new(0),
                words: [const { Cell::new(0) }; WORDS],
                word_count: Cell::new(0),
            })
        });
    }

    #[inline(always)]
    pub(super) fn is_open(&self) -> bool {
        self.slots.get().is_some()
    }

    /// What stands for `call` until the end of the round. Gives it back if there is no room.
    #[inline(always)]
    pub(super) fn defer(&self, call: C) -> Result<Node, C> {
        let Some(slots) = self.slots.get() else { return Err(call) };
        let place = slots.call_count.get();
        let Some(slot) = slots.calls.get(place) else { return Err(call) };
        slot.set(Some(call));
        slots.call_count.set(place + 1);
        Ok(DEFERRED | place as Node)
    }

    /// Gives whether there was room. The instance must have a premise.
    #[inline(always)]
    pub(super) fn post(&self, instance: Instance) -> bool {
        let Some(slots) = self.slots.get() else { return false };
        let start = slots.word_count.get();
        let Some(window) = slots.words.get(start..).and_then(<[_]>::first_chunk::<{ Instance::WORDS }>) else {
            return false;
        };
        instance.with_words(
            #[inline(always)]
            |words| {
                window.iter().zip(words).for_each(|(cell, &word)| cell.set(word));
                slots.word_count.set(start + words.len());
            },
        );
        true
    }

    pub(super) fn take_calls(&self, batch: &mut Batch<C>) {
        let Some(slots) = self.slots.get() else { return };
        let calls = &slots.calls[..slots.call_count.take()];
        batch.keys.extend(calls.iter().map(|call| call.take().expect("it was deferred")));
    }

    /// Logs the instances, given the node of each call. Also patches those that were logged from `start` on because
    /// they found no room here. Gives the number of words that it adds.
    pub(super) fn deliver(&self, nodes: &[Node], graph: &mut Graph, start: usize) -> usize {
        let Some(slots) = self.slots.get() else { return 0 };
        // Any other word turns into a place beyond the end.
        let resolve = |word: u32| nodes.get((word ^ DEFERRED) as usize).copied().unwrap_or(word);
        graph.patch(start, resolve);
        let words = &slots.words[..slots.word_count.take()];
        graph.append(words.iter().map(|word| resolve(word.get())));
        words.len()
    }
}
