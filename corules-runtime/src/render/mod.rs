//! Proofs and refutations as text.

use std::fmt::{self, Debug, Display};

use crate::explain::{Failure, Refutation};
use crate::proof::{Derivable, Derivation, RuleEnum, Unfoldable, Witness};

/// The `Debug` of a generated enum: its variant, and the judgments of its premises.
pub fn debug_rule(rule: &impl RuleEnum, variants: &[&str], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    const SHOWN: usize = 16;
    let inference = rule.inference();
    let mut tuple = f.debug_tuple(variants[inference.rule]);
    let mut premises = inference.into_premises();
    for premise in premises.by_ref().take(SHOWN) {
        tuple.field(&format_args!("{}", premise.0.conclusion()));
    }
    if premises.next().is_some() { tuple.finish_non_exhaustive() } else { tuple.finish() }
}

impl<J: Derivable> Display for Derivation<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} by {:?}", self.judgment(), self.rule())
    }
}

impl<J: Unfoldable> Display for Witness<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} by {:?}", self.judgment(), self.try_unfold())
    }
}

impl<G: Display> Display for Failure<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} fails", self.goal())
    }
}

impl<G: Display> Display for Refutation<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, since {}: {:?}", self.query(), self.root(), self.cause())
    }
}

impl<J: Derivable> Debug for Derivation<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl<J: Unfoldable> Debug for Witness<J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl<G: Display> Debug for Refutation<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl<G: Display> std::error::Error for Refutation<G> {}
