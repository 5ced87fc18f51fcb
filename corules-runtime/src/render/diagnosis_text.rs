//! A diagnosis as one line for each fault.

use std::error::Error;
use std::fmt::{self, Display};

use super::line::Length;
use crate::evidence::diagnosis::{Diagnosis, Fault, Line, Report};

/// Nothing is cut, and control characters are escaped.
impl<G, T, U> Display for Fault<G, T, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_line(f, &self.shared.report, self.line)
    }
}

fn write_line(f: &mut fmt::Formatter<'_>, report: &Report, line: Line) -> fmt::Result {
    let (trail, message) = (Length::Whole.line(&report.trail(line)), Length::Whole.line(&report.message(line)));
    if trail.is_empty() { f.write_str(&message) } else { write!(f, "{trail}: {message}") }
}

/// Each cause, or with `{:#}` each place.
impl<G, T, U> Display for Diagnosis<G, T, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for fault in if f.alternate() { self.in_order() } else { self.iter() } {
            f.write_str(std::mem::replace(&mut separator, "\n"))?;
            Display::fmt(fault, f)?;
        }
        Ok(())
    }
}

debug_as_display!(Fault<G, T, U>);
debug_as_display!(Diagnosis<G, T, U>);

impl<G, T, U> Error for Diagnosis<G, T, U> {}
