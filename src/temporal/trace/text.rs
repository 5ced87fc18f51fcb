//! A trace as text, with a step on each line.

use std::fmt::{self, Debug, Display};

use super::changes::{VALUE_WIDTH, changes};
use super::{Ending, Trace};
use crate::__private::cut;

/// How many steps are printed on each side of the start, of the start of the cycle and of the end.
const CONTEXT: usize = 12;

impl<S, A> Trace<S, A> {
    /// Whether the step with this number is near enough to a landmark to be printed in a trace that is cut.
    fn is_notable(&self, number: usize) -> bool {
        let cycle = if let Ending::Cycle { start } = self.ending { start } else { 0 };
        [0, cycle, self.steps.len()].iter().any(|landmark| landmark.abs_diff(number) <= CONTEXT)
    }

    /// Ends the line of the state with this number.
    fn annotate(&self, f: &mut fmt::Formatter<'_>, number: usize, width: usize) -> fmt::Result {
        match self.atoms.as_ref().map(|atoms| &atoms[number]) {
            Some(atoms) if !atoms.is_empty() => writeln!(f, "  [{}]", atoms.join(", "))?,
            _ => writeln!(f)?,
        }
        if self.ending == (Ending::Cycle { start: number }) {
            writeln!(f, "{:width$}  the cycle starts here", "")?;
        }
        Ok(())
    }
}

impl<S: Debug, A: Debug> Display for Trace<S, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (is_whole, width) = (f.alternate(), self.steps.len().to_string().len());
        write!(f, "{:width$}. {:?}", 0, self.start)?;
        self.annotate(f, 0, width)?;
        let mut previous = 0;
        for (number, (before, (action, state))) in (1..).zip(self.states().zip(&self.steps)) {
            // A gap of one step would take a line too.
            if !(is_whole || self.is_notable(number) || (previous + 1 == number && self.is_notable(number + 1))) {
                continue;
            }
            let gap = number - std::mem::replace(&mut previous, number) - 1;
            if gap > 0 {
                writeln!(f, "{:width$}  … {gap} steps …", "")?;
            }
            let action = cut(format_args!("{action:?}"), if is_whole { usize::MAX } else { VALUE_WIDTH });
            let state = format!("{state:?}");
            // After a gap the reader has nothing to apply changes to.
            let state = if is_whole || gap > 0 { state } else { changes(&format!("{before:?}"), &state) };
            write!(f, "{number:width$}. {action} → {state}")?;
            self.annotate(f, number, width)?;
        }
        match self.ending {
            Ending::Goal => f.write_str("this state is the goal"),
            Ending::BadState if self.atoms.is_some() => f.write_str("the formula is violated, however the run goes on"),
            Ending::BadState => f.write_str("this state breaks the invariant"),
            Ending::GoalUnreachable => f.write_str("the goal cannot be reached from this state"),
            Ending::Deadlock => f.write_str("this state has no successor"),
            Ending::Cycle { start } => write!(f, "back at state {start}, and so on for ever"),
        }
    }
}

/// The same as `Display`, and always cut, since this is what a failed assertion and `dbg!` print.
impl<S: Debug, A: Debug> Debug for Trace<S, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
