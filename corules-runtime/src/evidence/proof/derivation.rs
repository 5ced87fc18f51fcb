use std::any::Any;
use std::fmt::Display;
use std::mem::ManuallyDrop;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

use super::{AnyProof, Derivable, Erase, Identity, Inference, Invalid, ProofNode, RuleEnum, Store, Stored};
use crate::rules::PredicateInfo;

/// A finite proof tree: a judgment, and the rule that concludes it with the proofs of its premises.
///
/// For an `inductive` predicate it shows that the judgment holds. For a `flexible` one it may use corules, and
/// **shows only that the judgment is in the bound**; the proof that it holds is a [`Witness`](crate::Witness).
///
/// Its premises of other kinds are witnesses. In a group of both kinds, those may lead back to it.
///
/// A derivation owns its data, shares its sub-proofs and clones in constant time. One that is built by hand may be
/// wrong until [`verify`](crate::Solver::verify) accepts it.
pub struct Derivation<J: Derivable>(pub(crate) Arc<DerivationNode<J>>);

impl<J: Derivable> Derivation<J> {
    /// Claims that `rule` concludes `judgment`.
    pub fn new(judgment: J, rule: J::Ind) -> Self {
        Derivation(Arc::new(DerivationNode { origin: Origin::Built(judgment), rule: ManuallyDrop::new(rule.into()) }))
    }

    /// The conclusion.
    pub fn judgment(&self) -> &J {
        self.0.judgment()
    }

    /// The last rule or corule applied, with the proofs of its premises.
    pub fn rule(&self) -> &J::Ind {
        self.0.rule()
    }
}

impl<J: Derivable> Clone for Derivation<J> {
    fn clone(&self) -> Self {
        Derivation(Arc::clone(&self.0))
    }
}

/// The nodes that have been made from one column of a store and are still alive, so that none is made twice.
pub struct Shared<J: Derivable>(Mutex<Vec<Weak<DerivationNode<J>>>>);

impl<J: Derivable> Default for Shared<J> {
    fn default() -> Self {
        Shared(Mutex::default())
    }
}

impl<J: Derivable> Stored for Derivation<J> {
    type Judgment = J;

    fn stored(store: &Arc<Store<J::Columns>>, index: u32) -> Self {
        let mut nodes = J::__shared(&store.columns).0.lock().unwrap_or_else(PoisonError::into_inner);
        while nodes.len() <= index as usize {
            nodes.push(Weak::new());
        }
        let slot = &mut nodes[index as usize];
        Derivation(slot.upgrade().unwrap_or_else(|| {
            let node = Arc::new(DerivationNode {
                origin: Origin::Stored(store.clone(), index),
                rule: ManuallyDrop::default(),
            });
            *slot = Arc::downgrade(&node);
            node
        }))
    }
}

impl<'a, J: Derivable + 'a> Erase<AnyProof<'a>> for Derivation<J> {
    fn erase(&self) -> AnyProof<'a> {
        AnyProof(self.0.clone())
    }
}

enum Origin<J: Derivable> {
    Built(J),
    Stored(Arc<Store<J::Columns>>, u32),
}

pub(crate) struct DerivationNode<J: Derivable> {
    origin: Origin<J>,
    /// `drop` empties it. The wrapper keeps rustc's drop check from following the premises' types, which overflows on a
    /// cycle of some dozens of predicates.
    rule: ManuallyDrop<OnceLock<J::Ind>>,
}

impl<J: Derivable> DerivationNode<J> {
    pub(crate) fn judgment(&self) -> &J {
        match &self.origin {
            Origin::Built(judgment) => judgment,
            Origin::Stored(store, index) => store.judgment(*index),
        }
    }

    pub(crate) fn rule(&self) -> &J::Ind {
        self.rule.get_or_init(|| match &self.origin {
            Origin::Stored(store, index) => J::__read_ind(&mut store.reader(store.offsets::<J>(*index).bound)),
            Origin::Built(_) => unreachable!("a built node has its rule from the start"),
        })
    }

    /// Drops the rule, once `premises` holds a second reference to each of its premises.
    fn detach<'a>(&mut self, premises: &mut Vec<AnyProof<'a>>)
    where
        J: 'a,
    {
        if let Some(rule) = self.rule.take() {
            premises.extend(rule.inference().into_premises());
        }
    }
}

impl<J: Derivable> Drop for DerivationNode<J> {
    fn drop(&mut self) {
        let mut premises = Vec::new();
        self.detach(&mut premises);
        while let Some(premise) = premises.pop() {
            premise.0.release(&mut premises);
        }
    }
}

impl<'a, J: Derivable + 'a> ProofNode<'a> for DerivationNode<J> {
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
        Box::new(Derivation(self))
    }

    fn identity(&self) -> Identity {
        Identity::Derivation(std::ptr::from_ref(self).addr())
    }

    fn inference(&self) -> Result<Inference<AnyProof<'a>>, Invalid> {
        Ok(self.rule().inference())
    }

    fn release(self: Arc<Self>, premises: &mut Vec<AnyProof<'a>>) {
        if let Some(mut node) = Arc::into_inner(self) {
            node.detach(premises);
        }
    }
}
