//! Freeing lists without recursion.

use std::sync::Arc;

use super::list::{Colist, Feed, Node};
use super::source::{Inputs, Release};

impl<T> Drop for Node<T> {
    fn drop(&mut self) {
        let mut inputs = Vec::new();
        self.unlink(&mut inputs);
        while let Some(input) = inputs.pop() {
            input.release(&mut inputs);
        }
    }
}

impl<T> Release for Colist<T> {
    fn release<'a>(self: Box<Self>, inputs: &mut Inputs<'a>)
    where
        Self: 'a,
    {
        if let Some(mut node) = self.node.and_then(Arc::into_inner) {
            node.unlink(inputs);
        }
    }
}

impl<T> Node<T> {
    /// Frees the nodes after this one that nothing else holds. The lists that they were computed from go to `inputs`.
    fn unlink<'a>(&mut self, inputs: &mut Inputs<'a>)
    where
        T: 'a,
    {
        let mut next = self.detach(inputs);
        while let Some(mut node) = next.and_then(Arc::into_inner) {
            next = node.detach(inputs);
        }
    }

    fn detach<'a>(&mut self, inputs: &mut Inputs<'a>) -> Option<Arc<Self>>
    where
        T: 'a,
    {
        match self {
            Self::Buffer(_) => None,
            Self::Cell(cell) => cell.tail.node.take(),
            Self::Chunk(chunk) => {
                match chunk.take_feed().map(|feed| *feed) {
                    Some(Feed::Source(source)) => source.into_inputs(inputs),
                    Some(Feed::Append { front, back, .. }) => {
                        inputs.extend([Box::new(front) as _, Box::new(back) as _])
                    }
                    None => {}
                }
                chunk.take_next()?.node
            }
        }
    }
}
