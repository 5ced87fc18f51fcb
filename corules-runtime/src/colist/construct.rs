//! Lists made from their elements.

use std::hash::Hash;

use super::buffer::Buffer;
use super::entry::Entry;
use super::fingerprint;
use super::list::{Cell, Colist, Feed, LazyChunk, Node};
use super::shape::Shape;

impl<T> Colist<T> {
    /// The items of an iterator, each pulled once, when it is first needed.
    ///
    /// Such a list cannot be compared by its elements, so it is **equal only to itself**: to its clones, and to the
    /// same tail reached again. Prefer [`lasso`](Self::lasso) for a list that repeats, since a solver can see that
    /// it does.
    ///
    /// If the iterator panics, the items before stay readable, and every later attempt to read past them panics too.
    /// The iterator may read earlier items of its own list, but deadlocks if it asks for the one it is producing.
    ///
    /// ```
    /// # use corules_runtime as corules;
    /// use corules::Colist;
    ///
    /// let squares = Colist::lazy((0..).map(|n| n * n));
    /// assert_eq!(squares.get(12), Some(&144));
    /// ```
    #[must_use]
    pub fn lazy(items: impl IntoIterator<Item = T, IntoIter: Send + 'static>) -> Self {
        Self::from_feed(Feed::Source(Box::new(items.into_iter())))
    }

    pub(super) fn from_feed(feed: Feed<T>) -> Self {
        Self::from_node(Node::Chunk(LazyChunk::first(feed)))
    }
}

impl<T: Eq + Hash> Colist<T> {
    /// `head`, then `tail`, in O(1).
    #[must_use]
    pub fn cons(head: T, tail: Self) -> Self {
        // Stepping back, where that is possible, keeps the prefix as short as it can be. Equality relies on that.
        if let Some(Node::Buffer(buffer)) = tail.node.as_deref()
            && let Some(at) = buffer.step_back(tail.at, &head)
        {
            return Self { at, ..tail };
        }
        let fingerprint = fingerprint::cons(&head, tail.cursor().fingerprint());
        let Shape { prefix, cycle } = tail.cursor().shape();
        let (entry, shape) = (Entry::new(head, fingerprint), Shape { prefix: prefix + 1, cycle });
        Self::from_node(Node::Cell(Cell { entry, tail, shape }))
    }

    /// `items` repeated for ever, or the empty list if there are none.
    #[must_use]
    pub fn cycle(items: impl IntoIterator<Item = T>) -> Self {
        Self::lasso([], items)
    }

    /// `prefix`, then `cycle` repeated for ever. An empty cycle gives the finite list `prefix`.
    ///
    /// ```
    /// # use corules_runtime as corules;
    /// use corules::Colist;
    ///
    /// let xs = Colist::lasso([0], [1, 2]);
    /// assert!(xs.iter().take(6).eq(&[0, 1, 2, 1, 2, 1]));
    /// ```
    #[must_use]
    pub fn lasso(prefix: impl IntoIterator<Item = T>, cycle: impl IntoIterator<Item = T>) -> Self {
        let mut items = Vec::from_iter(prefix);
        let cycle_start = items.len();
        items.extend(cycle);
        Self::from_items(items, cycle_start)
    }

    /// The list that goes on from `items[cycle_start]` after the last item, or ends if there is no such index.
    pub(super) fn from_items(items: Vec<T>, cycle_start: usize) -> Self {
        if items.is_empty() { Self::nil() } else { Self::from_node(Node::Buffer(Buffer::new(items, cycle_start))) }
    }
}

impl<T: Eq + Hash> FromIterator<T> for Colist<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::lasso(items, [])
    }
}

impl<T: Eq + Hash> From<Vec<T>> for Colist<T> {
    fn from(items: Vec<T>) -> Self {
        Self::from_iter(items)
    }
}

impl<T: Eq + Hash, const N: usize> From<[T; N]> for Colist<T> {
    fn from(items: [T; N]) -> Self {
        Self::from_iter(items)
    }
}
