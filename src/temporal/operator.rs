//! One predicate of a solver, as a value.

use crate::{Invalid, Judgment, Refutation, Undecided, Verdict};

/// A user's condition on an element or a state.
pub(super) type Condition<'a, T> = Box<dyn Fn(&T) -> bool + 'a>;

/// What `prove` gives for the judgment `J` of a system whose goals are `G`.
pub(super) type Proved<J, G> = Result<Verdict<<J as Judgment>::Proof, Refutation<G>>, Undecided>;

/// The calls of the solver `V` for the judgment `J`. Going through these keeps the solver out of public signatures.
pub(super) struct Operator<V, Input, J: Judgment, G> {
    pub(super) holds: fn(&mut V, Input) -> Result<bool, Undecided>,
    pub(super) prove: fn(&mut V, Input) -> Proved<J, G>,
    pub(super) verify: fn(&mut V, &J::Proof) -> Result<(), Invalid>,
}

/// The [`Operator`] of the predicate with this name.
macro_rules! operator {
    ($predicate:ident) => {
        $crate::temporal::operator::Operator {
            holds: |solver, input| solver.$predicate(input).holds(),
            prove: |solver, input| solver.$predicate(input).prove(),
            verify: |solver, proof| $crate::Solver::verify(solver, proof),
        }
    };
}

pub(super) use operator;
