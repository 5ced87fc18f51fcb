//! The storage that lists share, and how it is freed without recursion.

use std::hash::Hash;
use std::sync::Arc;

use super::buffer::Buffer;
use super::equality::Class;
use super::lazy::{AnyList, Chunk};
use super::{Colist, fingerprint};

pub(super) enum Node<T> {
    Buffer(Buffer<T>),
    Cell(Cell<T>),
    Chunk(Chunk<T>),
}

/// An element of a buffer or a cell, with what is known of the list that starts at it.
pub(super) struct Entry<T> {
    pub item: T,
    pub fingerprint: u64,
    pub class: Class,
}

impl<T> Entry<T> {
    pub fn new(item: T, fingerprint: u64) -> Self {
        Self { item, fingerprint, class: Class::unknown() }
    }
}

/// The lengths of a list's shortest prefix and cycle. Equal lists have equal shapes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Shape {
    /// For a lazy list, the number of cells before the lazy part.
    pub prefix: usize,
    /// Zero for a finite list, and `None` for a lazy one.
    pub cycle: Option<usize>,
}

impl Shape {
    /// How many distinct entries the list passes through.
    pub fn size(self) -> usize {
        self.prefix + self.cycle.unwrap_or(0)
    }
}

/// One element in front of another list. It is never part of a cycle.
pub(super) struct Cell<T> {
    pub entry: Entry<T>,
    pub tail: Colist<T>,
    pub shape: Shape,
}

impl<T: Hash> Cell<T> {
    pub fn new(head: T, tail: Colist<T>) -> Self {
        let fingerprint = fingerprint::cons(&head, tail.cursor().fingerprint());
        let Shape { prefix, cycle } = tail.cursor().shape();
        Self { entry: Entry::new(head, fingerprint), tail, shape: Shape { prefix: prefix + 1, cycle } }
    }
}

impl<T> Node<T> {
    /// Frees the nodes after this one that nothing else holds. The lists that they were computed from go to `inputs`.
    pub fn unlink<'a>(&mut self, inputs: &mut Vec<AnyList<'a>>)
    where
        T: 'a,
    {
        let mut next = self.detach(inputs);
        while let Some(mut node) = next.and_then(Arc::into_inner) {
            next = node.detach(inputs);
        }
    }

    fn detach<'a>(&mut self, inputs: &mut Vec<AnyList<'a>>) -> Option<Arc<Self>>
    where
        T: 'a,
    {
        match self {
            Self::Buffer(_) => None,
            Self::Cell(cell) => cell.tail.node.take(),
            Self::Chunk(chunk) => chunk.detach(inputs),
        }
    }
}

impl<T> Drop for Node<T> {
    fn drop(&mut self) {
        let mut inputs = Vec::new();
        self.unlink(&mut inputs);
        while let Some(input) = inputs.pop() {
            input.release(&mut inputs);
        }
    }
}
