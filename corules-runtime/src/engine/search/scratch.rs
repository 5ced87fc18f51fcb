use std::cell::Cell;

use crate::engine::fixpoint::{Graph, Instance};

const WORDS: usize = 128;

/// The end of the log, in plain cells, so that a rule adds an instance in few stores.
pub(super) struct Scratch {
    words: [Cell<u32>; WORDS],
    len: Cell<usize>,
    has_fact: Cell<bool>,
    /// The length of the log proper.
    start: Cell<usize>,
}

impl Scratch {
    #[inline]
    pub(super) fn new() -> Self {
        Scratch {
            words: [const { Cell::new(0) }; WORDS],
            len: Cell::new(0),
            has_fact: Cell::new(false),
            start: Cell::new(0),
        }
    }

    /// Gives whether there was room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push(&self, instance: Instance) -> bool {
        let len = self.len.get();
        if len > WORDS - Instance::WORDS {
            return false;
        }
        instance.with_words(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |words| {
                (len..).zip(words).for_each(|(place, &word)| self.words[place].set(word));
                self.len.set(len + words.len());
            },
        );
        if instance.len() == 0 {
            self.has_fact.set(true);
        }
        true
    }

    #[inline]
    pub(super) fn has_fact(&self) -> bool {
        self.has_fact.get()
    }

    /// The length of the whole log, provided that [`follow`](Self::follow) has seen the last change to the log proper.
    #[inline]
    pub(super) fn log_len(&self) -> usize {
        self.start.get() + self.len.get()
    }

    #[inline]
    pub(super) fn follow(&self, graph: &Graph) {
        self.start.set(graph.len());
    }

    /// Moves its words to the log proper.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn flush(&self, graph: &mut Graph) {
        if self.len.get() > 0 {
            graph.append(&self.words[..self.len.take()], self.has_fact.take());
        }
    }
}
