//! Counterexamples to a specification as text.

use std::fmt;

use crate::evidence::principles::Counterexample;

impl<G: fmt::Display> fmt::Display for Counterexample<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 8;
        let judgment = self.judgment();
        match self {
            Self::NotClosed { rule, premises, .. } => {
                write!(f, "not closed: {judgment} is outside the specification, but rule {rule} concludes it")?;
                for (place, premise) in premises.iter().take(SHOWN).enumerate() {
                    write!(f, "{}{premise}", if place == 0 { " from " } else { ", " })?;
                }
                if premises.len() > SHOWN { write!(f, " and {} more", premises.len() - SHOWN) } else { Ok(()) }
            }
            Self::NotConsistent(failure) => {
                writeln!(
                    f,
                    "not consistent: {judgment} is in the specification, but no rule concludes it from members"
                )?;
                fmt::Display::fmt(failure, f)
            }
            Self::NotBounded(refutation) => {
                writeln!(f, "not bounded: {judgment} is in the specification, but has no finite derivation")?;
                fmt::Display::fmt(refutation, f)
            }
            Self::Unsound { proof, .. } => {
                write!(f, "unsound: {judgment} holds, but is outside the specification\n{proof}")
            }
            Self::Incomplete(refutation) => {
                writeln!(f, "incomplete: {judgment} is in the specification, but does not hold")?;
                fmt::Display::fmt(refutation, f)
            }
        }
    }
}

debug_as_display!(Counterexample<G: fmt::Display>);

impl<G: fmt::Display> std::error::Error for Counterexample<G> {}
