//! Walking a shared or cyclic proof without a visited set.

use std::fmt::{self, Debug, Display};
use std::iter::FusedIterator;

use super::{AnyProof, Derivable, Derivation, Distinct, Erase, Judgment, Unfoldable, Witness};

impl<J: Derivable> Derivation<J> {
    /// This derivation and all the proofs below it, of any predicate, nearest first. One that is shared comes once.
    pub fn subproofs<'a>(&self) -> Subproofs<'a>
    where
        J: 'a,
    {
        Subproofs::new(self.erase())
    }
}

impl<J: Unfoldable> Witness<J> {
    /// This witness and all the proofs below it, of any predicate, nearest first. One that is shared or on a cycle
    /// comes once. Bounds are left out: walk the [`bound`](Self::bound) for those.
    pub fn subproofs<'a>(&self) -> Subproofs<'a>
    where
        J: 'a,
    {
        Subproofs::new(self.erase())
    }
}

/// The distinct nodes of a proof, breadth first, from [`Derivation::subproofs`] or [`Witness::subproofs`].
///
/// Each call of `next` unfolds one step, so a lazy witness that never repeats can be walked with `take`. Time and memory
/// are linear in the nodes so far and their premises.
///
/// A proof from `prove()` has one node for each judgment. In one that is built by hand, derivations are the same only if
/// one is a clone of the other, and witnesses if their judgments have the same hash and text.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Subproofs<'a> {
    met: Distinct<'a>,
    /// How many of them have been given.
    given: usize,
}

impl<'a> Subproofs<'a> {
    fn new(root: AnyProof<'a>) -> Self {
        let mut met = Distinct::default();
        met.intern(root);
        Subproofs { met, given: 0 }
    }
}

impl Subproofs<'static> {
    /// The conclusions of the nodes that are about the predicate of `J`.
    pub fn judgments<J: Judgment + 'static>(self) -> impl Iterator<Item = J> {
        self.filter_map(|node| node.judgment().cloned())
    }
}

impl<'a> Iterator for Subproofs<'a> {
    type Item = Subproof<'a>;

    fn next(&mut self) -> Option<Subproof<'a>> {
        let proof = self.met.proofs.get(self.given)?.clone();
        self.given += 1;
        let rule = proof.0.inference().ok().map(|inference| {
            let rule = proof.0.predicate().rules[inference.rule].name;
            for premise in inference.into_premises() {
                self.met.intern(premise);
            }
            rule
        });
        Some(Subproof { proof, rule })
    }
}

impl FusedIterator for Subproofs<'_> {}

impl Debug for Subproofs<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Subproofs").finish_non_exhaustive()
    }
}

/// One node of a proof, about any predicate. It displays as its judgment.
///
/// The methods that give it back as a typed value go by [`Any`](std::any::Any), so they need a proof whose judgments
/// borrow nothing. The struct of the rules may borrow.
#[derive(Clone)]
pub struct Subproof<'a> {
    proof: AnyProof<'a>,
    rule: Option<&'static str>,
}

impl Subproof<'_> {
    /// The name of the predicate.
    pub fn predicate(&self) -> &'static str {
        self.proof.0.predicate().name
    }

    /// The name of the last rule or corule applied.
    ///
    /// It is `None` only where [`Witness::try_unfold`] fails. The walk does not go below such a node.
    pub fn rule(&self) -> Option<&'static str> {
        self.rule
    }
}

impl Subproof<'static> {
    /// The conclusion, if it is a `J`.
    pub fn judgment<J: Judgment + 'static>(&self) -> Option<&J> {
        self.proof.0.any_judgment().downcast_ref()
    }

    /// The node itself, if it is a derivation of a `J`.
    pub fn derivation<J: Derivable + 'static>(&self) -> Option<Derivation<J>> {
        self.downcast()
    }

    /// The node itself, if it is a witness of a `J`.
    pub fn witness<J: Unfoldable + 'static>(&self) -> Option<Witness<J>> {
        self.downcast()
    }

    fn downcast<P: 'static>(&self) -> Option<P> {
        self.proof.clone().0.into_any().downcast().ok().map(|proof| *proof)
    }
}

impl Display for Subproof<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.proof.fmt(f)
    }
}

impl Debug for Subproof<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Subproof").field("judgment", &format_args!("{self}")).field("rule", &self.rule).finish()
    }
}
