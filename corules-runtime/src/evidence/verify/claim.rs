use std::sync::Arc;

use crate::evidence::proof::{
    Derivable, Derivation, DerivationNode, Erase, Inference, Invalid, Predicate, Unfoldable, Witness, WitnessNode,
};
use crate::rules::{Call, System};

/// A node of a proof about `S`, of any of its predicates.
pub struct Claim<'a, S: System>(pub(super) Arc<dyn ClaimNode<'a, S> + 'a>);

impl<S: System> Claim<'_, S> {
    pub(crate) fn goal(&self) -> S::Goal {
        self.0.goal()
    }

    /// None if it cannot be unfolded.
    pub(crate) fn premises(&self) -> Vec<Self> {
        self.0.claimed().map(|inference| inference.into_premises().collect()).unwrap_or_default()
    }

    pub(crate) fn bound(&self) -> Option<Self> {
        self.0.claimed_bound()
    }
}

/// A judgment as the system sees it.
fn goal_of<S: System>(judgment: &impl Predicate<S>) -> S::Goal {
    let (call, output) = judgment.parts();
    call.into_goal(output)
}

pub(super) trait ClaimNode<'a, S: System> {
    fn goal(&self) -> S::Goal;

    /// The address of a derivation's node. A witness has none.
    fn address(&self) -> Option<usize> {
        None
    }

    fn claimed(&self) -> Result<Inference<Claim<'a, S>>, Invalid>;

    fn claimed_bound(&self) -> Option<Claim<'a, S>> {
        None
    }
}

/// A [`Derivation`] or a [`Witness`] of a predicate of the system `S`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a proof about `{S}`",
    note = "`verify` takes a `&Derivation` or a `&Witness` of a predicate of the solver's own `corules!` block"
)]
pub trait Proof<S: System> {
    #[doc(hidden)]
    fn __claim<'a>(&self) -> Claim<'a, S>
    where
        Self: 'a;
}

pub trait CheckInd<S: System>: Derivable + Predicate<S> {
    fn claims<'a>(rule: &Self::Ind) -> Inference<Claim<'a, S>>
    where
        Self: 'a;
}

pub trait CheckStep<S: System>: Unfoldable + Predicate<S> {
    fn claims<'a>(step: &Self::Step) -> Inference<Claim<'a, S>>
    where
        Self: 'a;

    fn bound_claim<'a>(_bound: &Self::Bound) -> Option<Claim<'a, S>>
    where
        Self: 'a,
    {
        None
    }
}

macro_rules! proof {
($($proof:ident<J: $check:ident>),*) => {$(
        impl<S: System, J: $check<S>> Proof<S> for $proof<J> {
            fn __claim<'a>(&self) -> Claim<'a, S>
            where
                Self: 'a,
            {
                Claim(self.0.clone())
            }
        }
    )*};
}

proof!(Derivation<J: CheckInd>, Witness<J: CheckStep>);

impl<'a, S: System, P: Proof<S> + 'a> Erase<Claim<'a, S>> for P {
    fn erase(&self) -> Claim<'a, S> {
        self.__claim()
    }
}

impl<'a, S: System, J: CheckInd<S> + 'a> ClaimNode<'a, S> for DerivationNode<J> {
    fn goal(&self) -> S::Goal {
        goal_of(self.judgment())
    }

    fn address(&self) -> Option<usize> {
        Some(std::ptr::from_ref(self).addr())
    }

    fn claimed(&self) -> Result<Inference<Claim<'a, S>>, Invalid> {
        Ok(J::claims(self.rule()))
    }
}

impl<'a, S: System, J: CheckStep<S> + 'a> ClaimNode<'a, S> for WitnessNode<J> {
    fn goal(&self) -> S::Goal {
        goal_of(self.judgment())
    }

    fn claimed(&self) -> Result<Inference<Claim<'a, S>>, Invalid> {
        Ok(J::claims(&self.step()?))
    }

    fn claimed_bound(&self) -> Option<Claim<'a, S>> {
        J::bound_claim(&self.bound())
    }
}
