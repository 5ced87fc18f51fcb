//! Pulling the next item of a lazy list without recursion.

use std::mem;
use std::task::Poll;

use super::cursor::{Cursor, Split};
use super::list::{Colist, Feed, Node};
use super::source::{Awaited, Force, Pulled};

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

fn try_force<'a, T: 'a>(list: Cursor<'_, T>) -> Result<(), Awaited<'a>> {
    match list.node() {
        Some(Node::Chunk(chunk)) => chunk.try_fill(list.at, pull, |next| Colist::from_node(Node::Chunk(next))),
        _ => Ok(()),
    }
}

impl<T> Force for Colist<T> {
    fn try_force<'a>(&self) -> Result<(), Awaited<'a>>
    where
        Self: 'a,
    {
        try_force(self.cursor())
    }
}

fn pull<'a, T: 'a>(feed: &mut Feed<T>) -> Pulled<'a, T> {
    match feed {
        Feed::Source(source) => source.pull(),
        Feed::Append { front, back, clone } => {
            if peek(front)?.is_none() {
                *front = mem::take(back);
            }
            pop(front, *clone)
        }
    }
}

/// Splits `list`, or fails with it if it has to be forced first.
pub(super) fn peek<'a, A: 'a>(list: &Colist<A>) -> Result<Split<'_, A>, Awaited<'a>> {
    match list.cursor().peek() {
        Poll::Ready(split) => Ok(split),
        Poll::Pending => Err(Box::new(list.clone())),
    }
}

/// Applies `f` to the head of `list`, and moves `list` on to its tail.
pub(super) fn pop<'a, A: 'a, T>(list: &mut Colist<A>, f: impl FnOnce(&A) -> T) -> Pulled<'a, T> {
    let Some((head, tail)) = peek(list)? else { return Ok(None) };
    let item = f(head);
    *list = tail.to_list();
    Ok(Some(item))
}
