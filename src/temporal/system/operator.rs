//! One predicate of both of a property's solvers, as a value.

use std::fmt::Debug;
use std::hash::Hash;

use super::rules::{SystemGoal, SystemSolver};
use crate::temporal::graph::StateId;
use crate::temporal::operator::Operator;
use crate::temporal::origin::Origin;
use crate::temporal::trace::Ending;
use crate::{Judgment, Refutation, Undecided};

pub struct SystemOperator<'a, S: Clone + Eq + Hash + Debug, J: Judgment> {
    /// The most premises that its rules take for one step of a run.
    pub premises: u64,
    /// How its trace ends, if that is a path to some state. Otherwise it is read off a refutation.
    pub path_to: Option<Ending>,
    pub holds: ById<'a, bool>,
    pub refute: ById<'a, Option<Refutation<SystemGoal<StateId>>>>,
    pub(super) by_value: Operator<SystemSolver<'a, S>, Origin<S>, J, SystemGoal<S>>,
}

type ById<'a, T> = fn(&mut SystemSolver<'a, StateId>, Origin<StateId>) -> Result<T, Undecided>;

impl<S: Clone + Eq + Hash + Debug, J: Judgment> SystemOperator<'_, S, J> {
    /// The verdict that its trace shows. A path ends in a state that is wanted just if this is true.
    pub fn traced_verdict(&self) -> bool {
        self.path_to == Some(Ending::Goal)
    }
}

/// The [`SystemOperator`] of the predicate with this name.
macro_rules! system_operator {
    ($predicate:ident) => {
        $crate::temporal::system::operator::SystemOperator {
            premises: 1,
            path_to: None,
            holds: |solver, from| solver.$predicate(from).holds(),
            refute: |solver, from| Ok(solver.$predicate(from).prove()?.into_result().err()),
            by_value: $crate::temporal::operator::operator!($predicate),
        }
    };
}

pub(super) use system_operator;
