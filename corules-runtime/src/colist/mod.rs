//! Finite and infinite lists.

mod buffer;
mod combine;
mod cursor;
mod debug;
mod enumerate;
mod equality;
mod feed;
mod fingerprint;
mod iter;
mod lazy;
mod node;
#[cfg(feature = "proptest")]
mod strategy;

use std::hash::Hash;
use std::sync::Arc;

use self::buffer::Buffer;
use self::feed::Feed;
pub use self::iter::Iter;
use self::lazy::Chunk;
use self::node::{Cell, Node};
#[cfg(feature = "proptest")]
pub use self::strategy::strategy;
use crate::Observe;

/// An immutable list that may be infinite. It is two words wide, and O(1) to clone, to observe and to hash.
///
/// A list is *finite*, a *lasso* (a prefix, then a cycle for ever) or [*lazy*](Self::lazy).
///
/// # Equality
///
/// Finite and lasso lists are equal when their elements are, however they were built. A lazy list is equal only to
/// itself.
///
/// ```
/// use corules_runtime::Colist;
///
/// assert_eq!(Colist::cycle([1, 1]), Colist::cons(1, Colist::cycle([1])));
/// assert_eq!(Colist::lasso([1], [2, 1]), Colist::cycle([1, 2]));
/// assert_ne!(Colist::lazy(0..3), Colist::lazy(0..3));
/// ```
///
/// Comparing two tails of one list is O(1). Equal lists that were built separately are compared element by element
/// once; after that, comparing them or their corresponding tails is O(1) too.
///
/// Equal elements are taken to be interchangeable: a constructor may keep one of them in place of another.
///
/// # Printing
///
/// `Debug` never pulls from a lazy list, and shows at most 16 elements of a prefix and 16 of a cycle.
///
/// ```
/// use corules_runtime::Colist;
///
/// assert_eq!(format!("{:?}", Colist::lasso([3], [1, 2])), "[3, (1, 2)…]");
/// assert_eq!(format!("{:?}", Colist::cons(3, Colist::lazy(0..))), "lazy[3, …]");
/// ```
pub struct Colist<T> {
    /// `None` for the empty list.
    node: Option<Arc<Node<T>>>,
    /// Where in the node this list starts.
    at: usize,
}

/// What a [`Colist`] [observes](Observe) to.
///
/// ```
/// use corules_runtime::colist::View::Cons;
/// use corules_runtime::{Colist, Observe};
///
/// assert_eq!(Colist::cycle([1, 2]).observe(), Cons(1, Colist::cycle([2, 1])));
/// ```
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum View<T> {
    /// The list is empty.
    Nil,
    /// The first element, and the list of the others.
    Cons(T, Colist<T>),
}

impl<T> Colist<T> {
    /// The empty list.
    #[must_use]
    pub const fn nil() -> Self {
        Self { node: None, at: 0 }
    }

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
    /// use corules_runtime::Colist;
    ///
    /// let squares = Colist::lazy((0..).map(|n| n * n));
    /// assert_eq!(squares.get(12), Some(&144));
    /// ```
    #[must_use]
    pub fn lazy(items: impl IntoIterator<Item = T, IntoIter: Send + 'static>) -> Self {
        Self::from_feed(Feed::iterator(items.into_iter()))
    }

    /// The element at `index`, or `None` if the list ends before it.
    ///
    /// O(1) on a finite or lasso list, plus one step for each [`cons`](Self::cons) in front. A lazy list is pulled as
    /// far as `index`.
    #[must_use]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.iter().nth(index)
    }

    /// Iterates over the elements, for ever if the list is infinite.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter::new(self.cursor())
    }

    /// Whether the list ends, in O(1); `None` for a lazy list, however much of it has been pulled.
    #[must_use]
    pub fn is_finite(&self) -> Option<bool> {
        self.cursor().shape().cycle.map(|cycle| cycle == 0)
    }

    /// The shortest prefix and cycle that spell the list; `None` for a lazy list.
    ///
    /// The cycle of a finite list is empty.
    ///
    /// ```
    /// use corules_runtime::Colist;
    ///
    /// let xs = Colist::lasso([3, 1], [2, 1, 2, 1]);
    /// assert_eq!(xs.as_lasso(), Some((vec![&3], vec![&1, &2])));
    /// ```
    #[must_use]
    pub fn as_lasso(&self) -> Option<(Vec<&T>, Vec<&T>)> {
        let shape = self.cursor().shape();
        let cycle = shape.cycle?;
        let mut items = self.iter();
        Some((items.by_ref().take(shape.prefix).collect(), items.take(cycle).collect()))
    }

    fn from_node(node: Node<T>) -> Self {
        Self { node: Some(Arc::new(node)), at: 0 }
    }

    fn from_feed(feed: Feed<T>) -> Self {
        Self::from_node(Node::Chunk(Chunk::first(feed)))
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
        Self::from_node(Node::Cell(Cell::new(head, tail)))
    }

    /// `items` repeated for ever, or the empty list if there are none.
    #[must_use]
    pub fn cycle(items: impl IntoIterator<Item = T>) -> Self {
        Self::lasso([], items)
    }

    /// `prefix`, then `cycle` repeated for ever. An empty cycle gives the finite list `prefix`.
    ///
    /// ```
    /// use corules_runtime::Colist;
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
    fn from_items(items: Vec<T>, cycle_start: usize) -> Self {
        if items.is_empty() { Self::nil() } else { Self::from_node(Node::Buffer(Buffer::new(items, cycle_start))) }
    }
}

impl<T: Clone> Observe for Colist<T> {
    type View = View<T>;

    fn observe(&self) -> View<T> {
        match self.cursor().split() {
            None => View::Nil,
            Some((head, tail)) => View::Cons(head.clone(), tail.to_list()),
        }
    }
}

impl<T> Clone for Colist<T> {
    fn clone(&self) -> Self {
        self.cursor().to_list()
    }
}

impl<T> Default for Colist<T> {
    fn default() -> Self {
        Self::nil()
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
