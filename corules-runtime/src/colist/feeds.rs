//! The sources of lazy lists: an iterator, a map and a zip.

use std::task::Poll;

use super::force::{peek, pop};
use super::list::Colist;
use super::source::{Inputs, Pulled, Source};

impl<I: Iterator> Source<I::Item> for I {
    fn pull(&mut self) -> Pulled<'static, I::Item> {
        Ok(self.next())
    }

    fn into_inputs(self: Box<Self>, _: &mut Inputs<'_>) {}
}

pub(super) struct Map<A, F> {
    pub xs: Colist<A>,
    pub f: F,
}

impl<A: 'static, T, F: Fn(&A) -> T> Source<T> for Map<A, F> {
    fn pull(&mut self) -> Pulled<'static, T> {
        pop(&mut self.xs, &self.f)
    }

    fn into_inputs(self: Box<Self>, inputs: &mut Inputs<'_>) {
        inputs.push(Box::new(self.xs));
    }
}

pub(super) struct Zip<A, B, F> {
    pub xs: Colist<A>,
    pub ys: Colist<B>,
    pub f: F,
}

impl<A: 'static, B: 'static, T, F: Fn(&A, &B) -> T> Source<T> for Zip<A, B, F> {
    fn pull(&mut self) -> Pulled<'static, T> {
        // Once `ys` is known to be over, no further item of `xs` is needed.
        if let Poll::Ready(None) = self.ys.cursor().peek() {
            return Ok(None);
        }
        let Some((x, xs)) = peek(&self.xs)? else { return Ok(None) };
        let item = pop(&mut self.ys, |y| (self.f)(x, y))?;
        self.xs = xs.to_list();
        Ok(item)
    }

    fn into_inputs(self: Box<Self>, inputs: &mut Inputs<'_>) {
        inputs.push(Box::new(self.xs));
        inputs.push(Box::new(self.ys));
    }
}
