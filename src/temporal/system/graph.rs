//! A user's initial states and successor function, behind a type that names neither the closure nor its iterator.

use std::marker::PhantomData;

pub(super) struct Graph<'a, S, A> {
    pub(super) initial: Vec<S>,
    successors: Box<dyn Successors<S, A> + 'a>,
}

impl<'a, S, A> Graph<'a, S, A> {
    pub(super) fn new<I: IntoIterator<Item = (A, S)> + 'a>(initial: Vec<S>, successors: impl Fn(&S) -> I + 'a) -> Self {
        Graph { initial, successors: Box::new(Closure(successors, PhantomData)) }
    }

    pub(super) fn successors(&self, state: &S) -> Box<dyn Iterator<Item = (A, S)> + '_> {
        self.successors.of(state)
    }

    pub(super) fn is_deadlocked(&self, state: &S) -> bool {
        self.successors(state).next().is_none()
    }
}

// A boxed `Fn` that returned a borrowing iterator would make `Graph` invariant in its lifetime.
trait Successors<S, A> {
    fn of(&self, state: &S) -> Box<dyn Iterator<Item = (A, S)> + '_>;
}

struct Closure<F, I>(F, PhantomData<fn() -> I>);

impl<S, A, F: Fn(&S) -> I, I: IntoIterator<Item = (A, S)>> Successors<S, A> for Closure<F, I> {
    fn of(&self, state: &S) -> Box<dyn Iterator<Item = (A, S)> + '_> {
        Box::new((self.0)(state).into_iter())
    }
}
