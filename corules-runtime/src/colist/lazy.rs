//! The items that a lazy list has pulled, and how it pulls the next without recursion.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::task::Poll;

use super::Colist;
use super::cursor::Cursor;
use super::feed::Feed;
use super::node::Node;

/// Chunks double in length up to a cap: short lists stay small, and long ones free what has been left behind.
const FIRST_CHUNK: usize = 4;
const LONGEST_CHUNK: usize = 1024;

/// A run of consecutive items of a lazy list. Reading takes no lock.
///
/// Slots fill in order, and no list points past the first empty one.
pub(super) struct Chunk<T> {
    slots: Box<[OnceLock<T>]>,
    /// Set just before the last slot is.
    next: OnceLock<Colist<T>>,
    /// The slot at which the feed ran out, or `usize::MAX`.
    end: AtomicUsize,
    /// `None` once the feed has moved to the next chunk, run out or panicked.
    feed: Mutex<Option<Box<Feed<T>>>>,
}

impl<T> Chunk<T> {
    pub fn first(feed: Feed<T>) -> Self {
        Self::new(FIRST_CHUNK, Box::new(feed))
    }

    fn new(len: usize, feed: Box<Feed<T>>) -> Self {
        Self {
            slots: (0..len).map(|_| OnceLock::new()).collect(),
            next: OnceLock::new(),
            end: AtomicUsize::new(usize::MAX),
            feed: Mutex::new(Some(feed)),
        }
    }

    /// The item at `at` or the end of the list, if either is known.
    pub fn peek(&self, at: usize) -> Poll<Option<&T>> {
        match self.slots[at].get() {
            None if self.end.load(Relaxed) != at => Poll::Pending,
            item => Poll::Ready(item),
        }
    }

    /// The list after the filled slot `at`, if it starts in another chunk.
    pub fn following(&self, at: usize) -> Option<&Colist<T>> {
        self.next.get().filter(|_| at + 1 == self.slots.len())
    }

    /// How many of `steps` can be taken from `at` in one go, staying on filled slots of this chunk.
    pub fn leap(&self, at: usize, steps: usize) -> usize {
        let steps = steps.min(self.slots.len() - 1 - at);
        if self.slots[at + steps].get().is_some() { steps } else { 0 }
    }

    /// Makes `peek(at)` ready, or fails with the input that has to be forced first.
    fn try_fill<'a>(&self, at: usize) -> Result<(), AnyList<'a>>
    where
        T: 'a,
    {
        let mut home = self.feed.lock().unwrap_or_else(PoisonError::into_inner);
        if self.peek(at).is_ready() {
            return Ok(());
        }
        // A feed that panics is not put back: it may have lost an item, so going on could give a wrong list.
        let mut feed = home.take().expect("this lazy `Colist` cannot go on, since computing its next item panicked");
        match feed.pull() {
            Err(input) => {
                *home = Some(feed);
                return Err(input);
            }
            Ok(None) => self.end.store(at, Relaxed),
            Ok(Some(item)) => {
                if at + 1 < self.slots.len() {
                    *home = Some(feed);
                } else {
                    let len = LONGEST_CHUNK.min(2 * self.slots.len());
                    self.next.get_or_init(|| Colist::from_node(Node::Chunk(Self::new(len, feed))));
                }
                self.slots[at].get_or_init(|| item);
            }
        }
        Ok(())
    }

    /// Takes the next chunk, and moves the lists that the feed reads to `inputs`.
    pub fn detach<'a>(&mut self, inputs: &mut Vec<AnyList<'a>>) -> Option<Arc<Node<T>>>
    where
        T: 'a,
    {
        if let Some(feed) = self.feed.get_mut().unwrap_or_else(PoisonError::into_inner).take() {
            feed.into_inputs(inputs);
        }
        self.next.take()?.node
    }
}

/// Makes `list.peek()` ready.
pub(super) fn force<T>(list: Cursor<'_, T>) {
    while let Err(input) = try_force(list) {
        let mut waiting = vec![input];
        while let Some(innermost) = waiting.last() {
            match innermost.try_force() {
                Ok(()) => drop(waiting.pop()),
                Err(input) => waiting.push(input),
            }
        }
    }
}

fn try_force<'a, T: 'a>(list: Cursor<'_, T>) -> Result<(), AnyList<'a>> {
    match list.node() {
        Some(Node::Chunk(chunk)) => chunk.try_fill(list.at()),
        _ => Ok(()),
    }
}

/// A list of any element type. A chain of `map`s mixes types, and is forced and dropped from one explicit stack.
pub(super) type AnyList<'a> = Box<dyn Input + 'a>;

pub(super) trait Input {
    /// Pulls the first item, or fails with the input that has to be forced first.
    fn try_force<'a>(&self) -> Result<(), AnyList<'a>>
    where
        Self: 'a;

    /// Drops the list, but moves the lists that it was computed from to `inputs`.
    fn release<'a>(self: Box<Self>, inputs: &mut Vec<AnyList<'a>>)
    where
        Self: 'a;
}

impl<T> Input for Colist<T> {
    fn try_force<'a>(&self) -> Result<(), AnyList<'a>>
    where
        Self: 'a,
    {
        try_force(self.cursor())
    }

    fn release<'a>(self: Box<Self>, inputs: &mut Vec<AnyList<'a>>)
    where
        Self: 'a,
    {
        if let Some(mut node) = self.node.and_then(Arc::into_inner) {
            node.unlink(inputs);
        }
    }
}
