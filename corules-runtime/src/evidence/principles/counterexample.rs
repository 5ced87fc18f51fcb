use std::fmt;

use crate::evidence::refutation::{Failure, Refutation};

/// Where rules and a specification part. `G` is the generated `…Goal` enum.
#[derive(Clone)]
#[non_exhaustive]
pub enum Counterexample<G> {
    /// This rule instance has its premises in the specification, and its conclusion outside.
    #[non_exhaustive]
    NotClosed {
        /// The name of the rule.
        rule: &'static str,
        /// Its positive premises, in written order.
        premises: Vec<G>,
        /// Its conclusion.
        conclusion: G,
    },
    /// No rule concludes this member from members. A premise that "fails" here is one outside the specification.
    NotConsistent(Failure<G>),
    /// This member has no finite derivation, even with the corules.
    NotBounded(Refutation<G>),
    /// This judgment holds, and is outside the specification.
    #[non_exhaustive]
    Unsound {
        /// The judgment.
        judgment: G,
        /// Its proof, as it displays.
        proof: String,
    },
    /// This member does not hold.
    Incomplete(Refutation<G>),
}

impl<G> Counterexample<G> {
    /// The judgment that it is about.
    pub fn judgment(&self) -> &G {
        match self {
            Self::NotClosed { conclusion: judgment, .. } | Self::Unsound { judgment, .. } => judgment,
            Self::NotConsistent(failure) => failure.goal(),
            Self::NotBounded(refutation) | Self::Incomplete(refutation) => refutation.query().goal(),
        }
    }

    pub(super) fn map<H: Clone>(self, convert: impl Fn(&G) -> H) -> Counterexample<H> {
        match self {
            Self::NotClosed { rule, premises, conclusion } => Counterexample::NotClosed {
                rule,
                premises: premises.iter().map(&convert).collect(),
                conclusion: convert(&conclusion),
            },
            Self::NotConsistent(failure) => {
                Counterexample::NotConsistent(failure.map(&convert, &mut Default::default()))
            }
            Self::NotBounded(refutation) => Counterexample::NotBounded(refutation.map(convert)),
            Self::Unsound { judgment, proof } => Counterexample::Unsound { judgment: convert(&judgment), proof },
            Self::Incomplete(refutation) => Counterexample::Incomplete(refutation.map(convert)),
        }
    }
}

/// A check found no counterexample. That speaks for the inputs given, and is no proof for others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// How many inputs were checked.
    pub inputs: usize,
}

impl fmt::Display for Checked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "holds on the {} input{} given", self.inputs, if self.inputs == 1 { "" } else { "s" })
    }
}
