//! Proofs of any predicate behind one type, so that a loop can walk them where typed code would recurse.

use std::any::Any;
use std::fmt::{self, Debug, Display};
use std::sync::Arc;

use super::Invalid;
use crate::rules::PredicateInfo;

/// One field of a rule's variant. A `Vec` or an `Option` is its length, and then the fields of its items.
pub(crate) enum Field<N> {
    Premise(N),
    List(usize),
}

/// One rule instance, whose premises are `N`s.
pub struct Inference<N> {
    /// An index into the predicate's rules.
    pub(crate) rule: usize,
    pub(crate) fields: Vec<Field<N>>,
}

impl<N> Inference<N> {
    pub fn new(rule: usize) -> Self {
        Inference { rule, fields: Vec::new() }
    }

    pub fn premise(&mut self, proof: &impl Erase<N>) {
        self.fields.push(Field::Premise(proof.erase()));
    }

    /// Starts a `Vec` or an `Option`. The fields of its `items` are to follow.
    pub fn items<'i, T>(&mut self, items: &'i [T]) -> &'i [T] {
        self.fields.push(Field::List(items.len()));
        items
    }

    pub(crate) fn into_premises(self) -> impl DoubleEndedIterator<Item = N> {
        self.fields.into_iter().filter_map(|field| match field {
            Field::Premise(premise) => Some(premise),
            Field::List(_) => None,
        })
    }
}

/// A proof that can be seen as an `N`.
pub trait Erase<N> {
    fn erase(&self) -> N;
}

/// A generated `…Ind` or `…Step` enum.
pub trait RuleEnum: Clone + Debug {
    fn inference<'a>(&self) -> Inference<AnyProof<'a>>
    where
        Self: 'a;
}

/// How to tell that a node has been met before. An address is good only while its node is alive.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    /// A derivation, by address: two derivations of one judgment may differ.
    Derivation(usize),
    /// A witness in a finite store: the store's address, the predicate and the index.
    Stored(usize, usize, u32),
    /// A witness that may unfold for ever: the predicate and a hash of the judgment, which may collide.
    Lazy(usize, u64),
}

/// A node of a derivation or of a witness. It displays as its judgment.
#[derive(Clone)]
pub struct AnyProof<'a>(pub(crate) Arc<dyn ProofNode<'a> + 'a>);

impl Display for AnyProof<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.conclusion().fmt(f)
    }
}

pub(crate) trait ProofNode<'a> {
    fn predicate(&self) -> &'static PredicateInfo;

    fn conclusion(&self) -> &dyn Display;

    fn any_judgment(&self) -> &dyn Any
    where
        'a: 'static;

    /// The `Derivation` or `Witness` that this is the node of.
    fn into_any(self: Arc<Self>) -> Box<dyn Any>
    where
        'a: 'static;

    fn identity(&self) -> Identity;

    /// Fails only for a witness whose steps are checked as they are unfolded.
    fn inference(&self) -> Result<Inference<AnyProof<'a>>, Invalid>;

    /// The bound of a flexible witness.
    fn erased_bound(&self) -> Option<AnyProof<'a>> {
        None
    }

    /// Drops this reference, and hands over the premises if that would drop them.
    fn release(self: Arc<Self>, _premises: &mut Vec<AnyProof<'a>>) {}
}
