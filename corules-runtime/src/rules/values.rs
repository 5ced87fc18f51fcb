//! Room for users' values. It is all that a solver has at their types: what is known about them is the engine's.

use std::cell::{Cell, OnceCell, RefCell};

use super::{Key, Place};

/// The calls and the outputs of one predicate, each at its own size.
pub struct Values<C, O> {
    /// Its indices in the solver. They are not constants, since a block is compiled once for all that import it.
    pub(crate) predicate: usize,
    pub(crate) group: usize,
    pub(crate) calls: RefCell<Vec<C>>,
    pub(crate) outputs: RefCell<Vec<O>>,
    /// Joined values that may still grow.
    pub(crate) provisional: RefCell<Vec<O>>,
    /// Calls that wait to be looked up together. They are plain cells, so that adding one takes two stores.
    pub(crate) pending: OnceCell<Vec<Cell<Option<C>>>>,
    pub(crate) pending_len: Cell<usize>,
}

pub(crate) type ValuesOf<C> = Values<C, <C as Key>::Output>;

impl<C, O: Clone> Values<C, O> {
    pub(crate) fn output(&self, answer: u32) -> O {
        self.outputs.borrow()[answer as usize].clone()
    }
}

impl<C: Key> ValuesOf<C> {
    /// For a block that starts `at` this place.
    #[inline]
    pub fn new(at: Place) -> Self {
        Values {
            predicate: at.predicate + C::INFO.index,
            group: at.group + C::INFO.group,
            calls: RefCell::new(Vec::new()),
            outputs: RefCell::new(Vec::new()),
            provisional: RefCell::new(Vec::new()),
            pending: OnceCell::new(),
            pending_len: Cell::new(0),
        }
    }
}
