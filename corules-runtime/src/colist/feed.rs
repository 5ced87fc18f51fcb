//! Where the items of a lazy list come from.
//!
//! A feed that reads other lists never forces them. It names the one it waits for, and the caller forces that.

use std::mem;
use std::task::Poll;

use super::Colist;
use super::cursor::Split;
use super::lazy::AnyList;

/// The next item, the end, or the input that has to be forced first.
type Pulled<'a, T> = Result<Option<T>, AnyList<'a>>;

pub(super) enum Feed<T> {
    Source(Box<dyn Source<T> + Send>),
    /// Not a `Source`, since boxing it as one would require `T: Send + Sync + 'static` of every `append`.
    Append {
        front: Colist<T>,
        back: Colist<T>,
        clone: fn(&T) -> T,
    },
}

impl<T> Feed<T> {
    pub fn iterator(items: impl Iterator<Item = T> + Send + 'static) -> Self {
        Self::Source(Box::new(Items(items)))
    }

    pub fn map<A: Send + Sync + 'static>(xs: Colist<A>, f: impl Fn(&A) -> T + Send + 'static) -> Self {
        Self::Source(Box::new(Map { xs, f }))
    }

    pub fn zip<A, B>(xs: Colist<A>, ys: Colist<B>, f: impl Fn(&A, &B) -> T + Send + 'static) -> Self
    where
        A: Send + Sync + 'static,
        B: Send + Sync + 'static,
    {
        Self::Source(Box::new(Zip { xs, ys, f }))
    }

    pub fn pull<'a>(&mut self) -> Pulled<'a, T>
    where
        T: 'a,
    {
        match self {
            Self::Source(source) => source.pull(),
            Self::Append { front, back, clone } => {
                if peek(front)?.is_none() {
                    *front = mem::take(back);
                }
                pop(front, *clone)
            }
        }
    }

    pub fn into_inputs<'a>(self, inputs: &mut Vec<AnyList<'a>>)
    where
        T: 'a,
    {
        match self {
            Self::Source(source) => source.into_inputs(inputs),
            Self::Append { front, back, .. } => inputs.extend([Box::new(front) as AnyList<'a>, Box::new(back)]),
        }
    }
}

pub(super) trait Source<T> {
    fn pull(&mut self) -> Pulled<'static, T>;

    /// Drops the source, but moves the lists that it reads to `inputs`.
    fn into_inputs(self: Box<Self>, inputs: &mut Vec<AnyList<'_>>);
}

struct Items<I>(I);

impl<I: Iterator> Source<I::Item> for Items<I> {
    fn pull(&mut self) -> Pulled<'static, I::Item> {
        Ok(self.0.next())
    }

    fn into_inputs(self: Box<Self>, _: &mut Vec<AnyList<'_>>) {}
}

struct Map<A, F> {
    xs: Colist<A>,
    f: F,
}

impl<A: 'static, T, F: Fn(&A) -> T> Source<T> for Map<A, F> {
    fn pull(&mut self) -> Pulled<'static, T> {
        pop(&mut self.xs, &self.f)
    }

    fn into_inputs(self: Box<Self>, inputs: &mut Vec<AnyList<'_>>) {
        inputs.push(Box::new(self.xs));
    }
}

struct Zip<A, B, F> {
    xs: Colist<A>,
    ys: Colist<B>,
    f: F,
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

    fn into_inputs(self: Box<Self>, inputs: &mut Vec<AnyList<'_>>) {
        inputs.push(Box::new(self.xs));
        inputs.push(Box::new(self.ys));
    }
}

fn peek<'a, A: 'a>(list: &Colist<A>) -> Result<Split<'_, A>, AnyList<'a>> {
    match list.cursor().peek() {
        Poll::Ready(split) => Ok(split),
        Poll::Pending => Err(Box::new(list.clone())),
    }
}

/// Applies `f` to the head of `list`, and moves `list` on to its tail.
fn pop<'a, A: 'a, T>(list: &mut Colist<A>, f: impl FnOnce(&A) -> T) -> Pulled<'a, T> {
    let Some((head, tail)) = peek(list)? else { return Ok(None) };
    let item = f(head);
    *list = tail.to_list();
    Ok(Some(item))
}
