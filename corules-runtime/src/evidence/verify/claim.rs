use std::sync::Arc;

use crate::evidence::Module;
use crate::evidence::imports::{Import, Owner, Route};
use crate::evidence::proof::{
    Declared, Derivable, Derivation, DerivationNode, Erase, Field, Inference, Invalid, Predicate, Unfoldable, Witness,
    WitnessNode,
};
use crate::rules::Call;

/// A node of a proof about `S`, of any of its predicates.
pub struct Claim<'a, S: Module>(pub(super) Arc<dyn ClaimNode<'a, S> + 'a>);

impl<S: Module> Claim<'_, S> {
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

impl<'a, S: Module + 'a> Claim<'a, S> {
    /// For a proof in the block of the `N`th importing field.
    pub(crate) fn imported<const N: usize>(claim: Claim<'a, S::Inner>) -> Self
    where
        S: Import<N>,
    {
        Claim(Arc::new(Imported::<S, N>(claim)))
    }
}

struct Imported<'a, S: Import<N>, const N: usize>(Claim<'a, S::Inner>);

impl<'a, S: Import<N> + 'a, const N: usize> ClaimNode<'a, S> for Imported<'a, S, N> {
    fn goal(&self) -> S::Goal {
        S::wrap(self.0.goal())
    }

    fn address(&self) -> Option<usize> {
        self.0.0.address()
    }

    fn claimed(&self) -> Result<Inference<Claim<'a, S>>, Invalid> {
        let Inference { rule, fields } = self.0.0.claimed()?;
        let import = |field| match field {
            Field::Premise(claim) => Field::Premise(Claim::imported::<N>(claim)),
            Field::List(len) => Field::List(len),
        };
        Ok(Inference { rule, fields: fields.into_iter().map(import).collect() })
    }

    fn claimed_bound(&self) -> Option<Claim<'a, S>> {
        self.0.bound().map(Claim::imported::<N>)
    }
}

/// A judgment as the system sees it.
fn goal_of<S: Module>(judgment: &impl Declared<S>) -> S::Goal {
    let (call, output) = judgment.parts();
    call.into_goal(output)
}

pub(super) trait ClaimNode<'a, S: Module> {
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
pub trait Proof<S: Module> {
    #[doc(hidden)]
    fn __claim<'a>(&self) -> Claim<'a, S>
    where
        Self: 'a,
        S: 'a;
}

pub trait CheckInd<S: Module>: Derivable + Declared<S> {
    fn claims<'a>(rule: &Self::Ind) -> Inference<Claim<'a, S>>
    where
        Self: 'a,
        S: 'a;
}

pub trait CheckStep<S: Module>: Unfoldable + Declared<S> {
    fn claims<'a>(step: &Self::Step) -> Inference<Claim<'a, S>>
    where
        Self: 'a,
        S: 'a;

    fn bound_claim<'a>(_bound: &Self::Bound) -> Option<Claim<'a, S>>
    where
        Self: 'a,
        S: 'a,
    {
        None
    }
}

macro_rules! proof {
($($proof:ident<J: $check:ident>),*) => {$(
        impl<S: Module, J: Predicate<S> + $check<Owner<S, J>>> Proof<S> for $proof<J> {
            fn __claim<'a>(&self) -> Claim<'a, S>
            where
                Self: 'a,
                S: 'a,
            {
                J::Route::claim(Claim(self.0.clone()))
            }
        }
    )*};
}

proof!(Derivation<J: CheckInd>, Witness<J: CheckStep>);

impl<'a, S: Module + 'a, P: Proof<S> + 'a> Erase<Claim<'a, S>> for P {
    fn erase(&self) -> Claim<'a, S> {
        self.__claim()
    }
}

impl<'a, S: Module + 'a, J: CheckInd<S> + 'a> ClaimNode<'a, S> for DerivationNode<J> {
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

impl<'a, S: Module + 'a, J: CheckStep<S> + 'a> ClaimNode<'a, S> for WitnessNode<J> {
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
