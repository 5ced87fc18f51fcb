use std::fmt::{self, Debug, Display};

/// How many steps are printed on each side of the start, of the start of the cycle and of the end.
const CONTEXT: usize = 12;

/// How many characters of a state or an action are printed.
const VALUE_WIDTH: usize = 100;

/// A path or a lasso in a [`TransitionSystem`](super::TransitionSystem), in which every step is a transition.
///
/// Where several transitions join two states, a step has the action of the first.
///
/// It prints with the `Debug` text of states and actions, a step on each line. Long values and the middle of a long
/// trace are cut, unless the format is `{:#}`.
///
/// ```
/// use corules::temporal::TransitionSystem;
///
/// let system = TransitionSystem::new([0], |&n| [("flip", n % 2 + 1)]);
/// let trace = system.infinitely_often(|&n| n == 0).trace()?.expect("0 is never met again");
/// assert_eq!(trace.to_string(), r#"0. 0
/// 1. "flip" → 1
/// 2. "flip" → 2
/// 3. "flip" → 1
/// back at state 1, and so on for ever"#);
/// # Ok::<(), corules::Undecided>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Trace<S, A> {
    start: S,
    steps: Vec<(A, S)>,
    ending: Ending,
}

/// Why a [`Trace`] stops where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// The last state is the goal that was to be reached.
    Goal,
    /// The last state breaks the invariant.
    BadState,
    /// The goal cannot be reached from the last state.
    GoalUnreachable,
    /// The last state has no successor.
    Deadlock,
    /// The last state is an earlier one again, so the run goes on for ever by repeating `steps()[start..]`.
    Cycle {
        /// The place of that earlier state in [`states`](Trace::states).
        start: usize,
    },
}

impl<S, A> Trace<S, A> {
    pub(super) fn new(start: S, steps: Vec<(A, S)>, ending: Ending) -> Self {
        Trace { start, steps, ending }
    }

    /// The first state.
    pub fn start(&self) -> &S {
        &self.start
    }

    /// Each action, with the state that it leads to.
    pub fn steps(&self) -> &[(A, S)] {
        &self.steps
    }

    /// The first state, and then the state after each step.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = &S> + Clone {
        std::iter::once(&self.start).chain(self.steps.iter().map(|(_, state)| state))
    }

    /// The last state.
    pub fn last(&self) -> &S {
        self.steps.last().map_or(&self.start, |(_, state)| state)
    }

    /// Why the trace stops there.
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// Whether the step with this number is near enough to a landmark to be printed in a trace that is cut.
    fn is_notable(&self, number: usize) -> bool {
        let cycle = if let Ending::Cycle { start } = self.ending { start } else { 0 };
        [0, cycle, self.steps.len()].iter().any(|landmark| landmark.abs_diff(number) <= CONTEXT)
    }
}

impl<S: Debug, A: Debug> Display for Trace<S, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_whole = f.alternate();
        let room = if is_whole { usize::MAX } else { VALUE_WIDTH };
        let width = self.steps.len().to_string().len();
        writeln!(f, "{:width$}. {}", 0, abridged(&self.start, room))?;
        let mut previous = 0;
        for (number, (action, state)) in (1..).zip(&self.steps) {
            // A gap of one step would take a line too.
            if is_whole || self.is_notable(number) || (previous + 1 == number && self.is_notable(number + 1)) {
                if previous + 1 < number {
                    writeln!(f, "{:width$}  … {} steps …", "", number - previous - 1)?;
                }
                writeln!(f, "{number:width$}. {} → {}", abridged(action, room), abridged(state, room))?;
                previous = number;
            }
        }
        match self.ending {
            Ending::Goal => f.write_str("this state is the goal"),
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

/// Formats a value, and stops it after `room` characters.
fn abridged(value: &dyn Debug, room: usize) -> String {
    crate::__private::cut(format_args!("{value:?}"), room)
}
