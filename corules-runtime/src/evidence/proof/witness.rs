use std::any::Any;
use std::fmt::Display;
use std::hash::BuildHasher;
use std::sync::Arc;

use super::deferred::Deferred;
use super::{
    AnyProof, Bound, CoinductiveJudgment, Derivation, Erase, FlexibleJudgment, Identity, Inference, Invalid, ProofNode,
    RuleEnum, Store, Stored, Unfoldable,
};
use crate::rules::PredicateInfo;

/// A possibly infinite proof of a `coinductive` or `flexible` judgment, which unfolds one step at a time.
///
/// A witness of a `flexible` judgment also carries its [`bound`](Self::bound), at every node.
///
/// A witness owns its data, shares its sub-proofs and clones in constant time. One that is built by hand may be wrong
/// until [`verify`](crate::Solver::verify) accepts it.
pub struct Witness<J: Unfoldable>(pub(crate) Arc<WitnessNode<J>>);

impl<J: Unfoldable> Witness<J> {
    /// Claims a `coinductive` judgment. `step` runs each time the witness is unfolded.
    pub fn lazy(judgment: J, step: impl Fn() -> J::Step + Send + Sync + 'static) -> Self
    where
        J: CoinductiveJudgment,
    {
        Witness(Arc::new(WitnessNode::Built { judgment, bound: (), step: Deferred::new(step) }))
    }

    /// Claims the `flexible` judgment that `bound` derives. `step` runs each time the witness is unfolded.
    pub fn bounded(bound: Derivation<J>, step: impl Fn() -> J::Step + Send + Sync + 'static) -> Self
    where
        J: FlexibleJudgment,
    {
        Witness(Arc::new(WitnessNode::Built { judgment: bound.judgment().clone(), bound, step: Deferred::new(step) }))
    }

    /// The conclusion.
    pub fn judgment(&self) -> &J {
        self.0.judgment()
    }

    /// The last rule applied, with the proofs of its premises. It is computed on each call.
    ///
    /// # Panics
    ///
    /// Only for a witness from [`lazy_witness`](crate::Principles::lazy_witness), if this step fails its check. Unfold
    /// those with [`try_unfold`](Self::try_unfold).
    pub fn unfold(&self) -> J::Step {
        self.try_unfold().unwrap_or_else(|invalid| panic!("{invalid}"))
    }

    /// Like [`unfold`](Self::unfold), for a witness whose steps are checked only as they are unfolded.
    ///
    /// # Errors
    ///
    /// If the witness is from [`lazy_witness`](crate::Principles::lazy_witness), and its specification is not
    /// consistent here, a premise is outside the bound, or that is undecided.
    pub fn try_unfold(&self) -> Result<J::Step, Invalid> {
        self.0.step()
    }
}

impl<J: FlexibleJudgment> Witness<J> {
    /// A finite derivation of the same judgment, by rules and corules.
    pub fn bound(&self) -> Derivation<J> {
        self.0.bound()
    }
}

impl<J: Unfoldable> Clone for Witness<J> {
    fn clone(&self) -> Self {
        Witness(Arc::clone(&self.0))
    }
}

impl<J: Unfoldable> Stored for Witness<J> {
    type Judgment = J;

    fn stored(store: &Arc<Store<J::Columns>>, index: u32) -> Self {
        Witness(Arc::new(WitnessNode::Stored(Arc::clone(store), index)))
    }
}

impl<'a, J: Unfoldable + 'a> Erase<AnyProof<'a>> for Witness<J> {
    fn erase(&self) -> AnyProof<'a> {
        AnyProof(self.0.clone())
    }
}

pub(crate) enum WitnessNode<J: Unfoldable> {
    Built { judgment: J, bound: J::Bound, step: Deferred<J::Step> },
    Stored(Arc<Store<J::Columns>>, u32),
}

impl<J: Unfoldable> WitnessNode<J> {
    pub(crate) fn judgment(&self) -> &J {
        match self {
            WitnessNode::Built { judgment, .. } => judgment,
            WitnessNode::Stored(store, index) => store.judgment(*index),
        }
    }

    pub(crate) fn bound(&self) -> J::Bound {
        match self {
            WitnessNode::Built { bound, .. } => bound.clone(),
            WitnessNode::Stored(store, index) => Bound::load(store, *index),
        }
    }

    pub(crate) fn step(&self) -> Result<J::Step, Invalid> {
        let read =
            |store: &Arc<Store<J::Columns>>, index| J::__read_step(&mut store.reader(store.offsets::<J>(index).step));
        match self {
            WitnessNode::Built { step, .. } => Ok(step.call()),
            WitnessNode::Stored(store, index) => match store.extender.get() {
                Some(extend) if store.offsets::<J>(*index).step == 0 => {
                    extend(store.first + J::INFO.index, *index).map(|(store, index)| read(&store, index))
                }
                _ => Ok(read(store, *index)),
            },
        }
    }
}

impl<'a, J: Unfoldable + 'a> ProofNode<'a> for WitnessNode<J> {
    fn predicate(&self) -> &'static PredicateInfo {
        J::INFO
    }

    fn conclusion(&self) -> &dyn Display {
        self.judgment()
    }

    fn any_judgment(&self) -> &dyn Any
    where
        'a: 'static,
    {
        self.judgment()
    }

    fn into_any(self: Arc<Self>) -> Box<dyn Any>
    where
        'a: 'static,
    {
        Box::new(Witness(self))
    }

    fn identity(&self) -> Identity {
        match self {
            WitnessNode::Stored(store, index) if store.extender.get().is_none() => {
                Identity::Stored(Arc::as_ptr(store).addr(), J::INFO.index, *index)
            }
            _ => Identity::Lazy(J::INFO.index, foldhash::quality::FixedState::default().hash_one(self.judgment())),
        }
    }

    fn inference(&self) -> Result<Inference<AnyProof<'a>>, Invalid> {
        Ok(self.step()?.inference())
    }

    fn erased_bound(&self) -> Option<AnyProof<'a>> {
        self.bound().erased()
    }
}
