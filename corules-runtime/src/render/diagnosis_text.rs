//! A diagnosis as one line for each fault.

use std::error::Error;
use std::fmt::{self, Display};

use super::line::write_escaped;
use crate::evidence::diagnosis::{Diagnosis, Fault, Line, Report};

/// Nothing is cut, and control characters are escaped.
impl<G, T, U> Display for Fault<G, T, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_line(f, &self.shared.report, self.line)
    }
}

fn write_line(f: &mut fmt::Formatter<'_>, report: &Report, line: Line) -> fmt::Result {
    let mut separator = "";
    for step in report.steps(line).into_iter().map(|step| &report.steps[step]).filter(|step| !step.is_empty()) {
        write_escaped(f, step)?;
        separator = ": ";
    }
    f.write_str(separator)?;
    write_escaped(f, report.message(line))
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
