use std::fmt::{self, Debug};
use std::hash::Hash;

use super::rules::{Pair, PairGoal, PairSolver, Pointwise};
use crate::{Colist, Invalid, Limits, Refutation, Solver, Undecided, Verdict, Witness};

/// A property of two lists, from [`pointwise`](super::pointwise). It works as a [`ListProperty`](super::ListProperty) does.
///
/// A query takes time linear in the longer prefix plus the least common multiple of the cycles' lengths.
#[must_use = "a relation does nothing until it is asked: call `.holds(&xs, &ys)` or `.prove(&xs, &ys)`"]
pub struct ListRelation<'a, T: Clone + Eq + Hash + Debug, U: Clone + Eq + Hash + Debug> {
    solver: PairSolver<'a, T, U>,
}

impl<'a, T: Clone + Eq + Hash + Debug, U: Clone + Eq + Hash + Debug> ListRelation<'a, T, U> {
    pub(super) fn new(related: impl Fn(&T, &U) -> bool + 'a) -> Self {
        ListRelation { solver: Pair { related: Box::new(related) }.solver() }
    }

    /// This relation, with other limits for each query from now on. It keeps what it has settled.
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.solver.set_limits(limits);
        self
    }

    /// Whether the lists are related.
    pub fn holds(&mut self, xs: &Colist<T>, ys: &Colist<U>) -> Result<bool, Undecided> {
        self.solver.pointwise(xs.clone(), ys.clone()).holds()
    }

    /// A proof that the lists are related, or the reason why they are not.
    #[expect(clippy::type_complexity, reason = "an alias would hide the types from the documentation")]
    pub fn prove(
        &mut self,
        xs: &Colist<T>,
        ys: &Colist<U>,
    ) -> Result<Verdict<Witness<Pointwise<T, U>>, Refutation<PairGoal<T, U>>>, Undecided> {
        self.solver.pointwise(xs.clone(), ys.clone()).prove()
    }

    /// Checks that `proof` establishes its own judgment under this relation; see [`Solver::verify`].
    pub fn verify(&mut self, proof: &Witness<Pointwise<T, U>>) -> Result<(), Invalid> {
        self.solver.verify(proof)
    }
}

impl<T: Clone + Eq + Hash + Debug, U: Clone + Eq + Hash + Debug> Debug for ListRelation<'_, T, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ListRelation").finish_non_exhaustive()
    }
}
