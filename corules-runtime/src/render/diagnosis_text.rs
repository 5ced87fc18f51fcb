//! A diagnosis as one line for each fault.

use std::error::Error;
use std::fmt::{self, Display};

use super::line::Length;
use crate::evidence::diagnosis::{Diagnosis, Fault};

/// Nothing is cut, and control characters are escaped.
impl<G> Display for Fault<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (trail, message) = (Length::Whole.line(&self.trail()), Length::Whole.line(&self.message()));
        if trail.is_empty() { f.write_str(&message) } else { write!(f, "{trail}: {message}") }
    }
}

impl<G> Display for Diagnosis<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut faults = self.iter();
        faults.next().map_or(Ok(()), |first| write!(f, "{first}"))?;
        faults.try_for_each(|fault| write!(f, "\n{fault}"))
    }
}

debug_as_display!(Fault<G>);
debug_as_display!(Diagnosis<G>);

impl<G> Error for Diagnosis<G> {}
