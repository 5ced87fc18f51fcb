//! A user's successor function, behind a type that names neither the closure nor its iterator.

use std::marker::PhantomData;

use super::draft::Draft;
use crate::{Limits, Undecided};

/// Looks at a transition, and says whether it wants the next.
pub type Visit<'v, S, A> = &'v mut dyn FnMut(A, S) -> Result<bool, Undecided>;

pub trait Successors<S, A> {
    fn visit(&self, state: &S, visit: Visit<'_, S, A>) -> Result<(), Undecided>;

    /// Fills in `draft` from work that was done ahead of its turn, and says whether there was any.
    fn fill_in(&self, _draft: &mut Draft<'_, S>) -> Result<bool, Undecided> {
        Ok(false)
    }

    /// Holds such work to `limits` from now on.
    fn set_limits(&self, _limits: &Limits) {}
}

pub struct Closure<F, I>(F, PhantomData<fn() -> I>);

impl<F, I> Closure<F, I> {
    pub fn new(successors: F) -> Self {
        Closure(successors, PhantomData)
    }
}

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
