//! A borrowed position in a list: the way to walk one without touching reference counts.

use std::sync::Arc;
use std::task::Poll;

use super::entry::Entry;
use super::fingerprint;
use super::list::{Colist, Node};
use super::shape::Shape;

pub(super) struct Cursor<'a, T> {
    node: Option<&'a Arc<Node<T>>>,
    pub at: usize,
}

/// The head and the tail of a list, or `None` if it is empty.
pub(super) type Split<'a, T> = Option<(&'a T, Cursor<'a, T>)>;

impl<T> Colist<T> {
    pub(super) fn cursor(&self) -> Cursor<'_, T> {
        Cursor { node: self.node.as_ref(), at: self.at }
    }
}

impl<'a, T> Cursor<'a, T> {
    const NIL: Self = Self { node: None, at: 0 };

    pub fn to_list(self) -> Colist<T> {
        Colist { node: self.node.cloned(), at: self.at }
    }

    /// Splits the list, unless that would take pulling an item.
    #[inline]
    pub fn peek(self) -> Poll<Split<'a, T>> {
        match self.node() {
            None => Poll::Ready(None),
            Some(Node::Buffer(buffer)) => {
                Poll::Ready(Some((&buffer.entries[self.at].item, self.moved(buffer.advance(self.at, 1)))))
            }
            Some(Node::Cell(cell)) => Poll::Ready(Some((&cell.entry.item, cell.tail.cursor()))),
            Some(Node::Chunk(chunk)) => chunk.peek(self.at).map(|head| {
                let head = head?;
                Some((head, chunk.following(self.at).map_or(self.moved(Some(self.at + 1)), Colist::cursor)))
            }),
        }
    }

    pub fn shape(self) -> Shape {
        match self.node() {
            None => Shape { prefix: 0, cycle: Some(0) },
            Some(Node::Buffer(buffer)) => buffer.shape(self.at),
            Some(Node::Cell(cell)) => cell.shape,
            Some(Node::Chunk(_)) => Shape { prefix: 0, cycle: None },
        }
    }

    /// The first entry; `None` at the end of a finite list and in the lazy part of a lazy one.
    pub fn entry(self) -> Option<&'a Entry<T>> {
        match self.node()? {
            Node::Buffer(buffer) => Some(&buffer.entries[self.at]),
            Node::Cell(cell) => Some(&cell.entry),
            Node::Chunk(_) => None,
        }
    }

    pub fn fingerprint(self) -> u64 {
        match (self.entry(), self.node) {
            (Some(entry), _) => entry.fingerprint,
            (None, Some(chunk)) => fingerprint::cons(&self.at, Arc::as_ptr(chunk).addr() as u64),
            (None, None) => fingerprint::NIL,
        }
    }

    pub fn node(self) -> Option<&'a Node<T>> {
        self.node.map(Arc::as_ref)
    }

    pub fn shares_node(self, other: Self) -> bool {
        self.node.map(Arc::as_ptr) == other.node.map(Arc::as_ptr)
    }

    /// Another position in the same node, or the empty list.
    pub fn moved(self, at: Option<usize>) -> Self {
        at.map_or(Self::NIL, |at| Self { at, ..self })
    }
}

impl<T> Clone for Cursor<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Cursor<'_, T> {}
