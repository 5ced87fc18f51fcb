//! Moving a cursor along a list, which may pull from it.

use std::task::Poll;

use super::cursor::{Cursor, Split};
use super::force::force;
use super::list::Node;

impl<'a, T> Cursor<'a, T> {
    /// Splits the list, pulling an item if need be.
    #[inline]
    pub fn split(self) -> Split<'a, T> {
        loop {
            match self.peek() {
                Poll::Ready(split) => return split,
                Poll::Pending => force(self),
            }
        }
    }

    /// The list without its first `steps` elements.
    pub fn skip(mut self, mut steps: usize) -> Self {
        while steps > 0 {
            match self.node() {
                Some(Node::Buffer(buffer)) => return self.moved(buffer.advance(self.at, steps)),
                Some(Node::Chunk(chunk)) => {
                    let leap = chunk.leap(self.at, steps - 1);
                    self = self.moved(Some(self.at + leap));
                    steps -= leap;
                }
                Some(Node::Cell(_)) | None => {}
            }
            let Some((_, tail)) = self.split() else { break };
            self = tail;
            steps -= 1;
        }
        self
    }
}
