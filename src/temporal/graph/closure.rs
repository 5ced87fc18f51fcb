//! A user's successor function, behind a type that names neither the closure nor its iterator.

use std::marker::PhantomData;

use crate::Undecided;

/// Looks at a transition, and says whether it wants the next.
pub type Visit<'v, S, A> = &'v mut dyn FnMut(A, S) -> Result<bool, Undecided>;

pub trait Successors<S, A> {
    fn visit(&self, state: &S, visit: Visit<'_, S, A>) -> Result<(), Undecided>;
}

pub fn boxed<'a, S, A, I: IntoIterator<Item = (A, S)> + 'a>(
    successors: impl Fn(&S) -> I + 'a,
) -> Box<dyn Successors<S, A> + 'a> {
    Box::new(Closure(successors, PhantomData))
}

struct Closure<F, I>(F, PhantomData<fn() -> I>);

impl<S, A, F: Fn(&S) -> I, I: IntoIterator<Item = (A, S)>> Successors<S, A> for Closure<F, I> {
    fn visit(&self, state: &S, visit: Visit<'_, S, A>) -> Result<(), Undecided> {
        for (action, next) in (self.0)(state) {
            if !visit(action, next)? {
                break;
            }
        }
        Ok(())
    }
}
