use std::fmt::{self, Debug};
use std::hash::Hash;

use super::rules::{List, ListGoal, ListSolver};
use crate::temporal::operator::Operator;
use crate::{Colist, Invalid, Judgment, Limits, Refutation, Solver, Undecided, Verdict};

/// An operator on lists with its conditions, such as [`always(…)`](super::always). `J` is the judgment that it proves.
///
/// A query takes time linear in the list's prefix and cycle. The property remembers what it has settled, so asking
/// about every tail of a list costs about as much as asking once. It also keeps those lists alive until it is dropped.
///
/// A [lazy](Colist::lazy) list is decided where a finite part of it, or its end, settles the question. Otherwise, and
/// whenever a query reaches its [`Limits`], the result is [`Undecided`].
#[must_use = "a property does nothing until it is asked: call `.holds(&list)` or `.prove(&list)`"]
pub struct ListProperty<'a, T: Clone + Eq + Hash + Debug, J: Judgment> {
    solver: ListSolver<'a, T>,
    operator: ListOperator<'a, T, J>,
}

type ListOperator<'a, T, J> = Operator<ListSolver<'a, T>, Colist<T>, J, ListGoal<T>>;

impl<'a, T: Clone + Eq + Hash + Debug, J: Judgment> ListProperty<'a, T, J> {
    pub(super) fn new(
        operator: ListOperator<'a, T, J>,
        given: impl Fn(&T) -> bool + 'a,
        wanted: impl Fn(&T) -> bool + 'a,
    ) -> Self {
        ListProperty { solver: List { given: Box::new(given), wanted: Box::new(wanted) }.solver(), operator }
    }

    /// This property, with other limits for each query from now on. It keeps what it has settled.
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.solver.set_limits(limits);
        self
    }

    /// Whether the property holds of `list`.
    pub fn holds(&mut self, list: &Colist<T>) -> Result<bool, Undecided> {
        (self.operator.holds)(&mut self.solver, list.clone())
    }

    /// A proof that the property holds of `list`, or the reason why it does not.
    pub fn prove(&mut self, list: &Colist<T>) -> Result<Verdict<J::Proof, Refutation<ListGoal<T>>>, Undecided> {
        (self.operator.prove)(&mut self.solver, list.clone())
    }

    /// Checks that `proof` establishes its own judgment under this property's conditions; see [`Solver::verify`].
    pub fn verify(&mut self, proof: &J::Proof) -> Result<(), Invalid> {
        (self.operator.verify)(&mut self.solver, proof)
    }
}

impl<T: Clone + Eq + Hash + Debug, J: Judgment> Debug for ListProperty<'_, T, J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ListProperty").finish_non_exhaustive()
    }
}
