mod changes;
mod parts;
mod text;

use std::sync::Arc;

/// A path or a lasso in a [`TransitionSystem`](super::TransitionSystem), in which every step is a transition.
///
/// The [manual](crate::manual::temporal#traces) says which trace a property gives, and how it prints.
///
/// ```
/// use corules::temporal::TransitionSystem;
///
/// let system = TransitionSystem::new([0], |&n| [("flip", n % 2 + 1)]);
/// let trace = system.infinitely_often(|&n| n == 0).trace()?.expect("0 is never met again");
/// assert_eq!(trace.to_string(), r#"0. 0
/// 1. "flip" → 1
///    the cycle starts here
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
    /// For a formula: the atoms that hold of each state, or of the action that leads to it.
    atoms: Option<Vec<Vec<Arc<str>>>>,
}

/// Why a [`Trace`] stops where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// The last state is the goal that was to be reached.
    Goal,
    /// The last state breaks the invariant; or, for a formula, every run that starts with this trace violates it.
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
        Trace { start, steps, ending, atoms: None }
    }

    /// This trace as one of a formula, whose `atoms` are given a state and the action that leads to it.
    pub(super) fn with_atoms(self, atoms: impl Fn(&S, Option<&A>) -> Vec<Arc<str>>) -> Self {
        let later = self.steps.iter().map(|(action, state)| atoms(state, Some(action)));
        Trace { atoms: Some(std::iter::once(atoms(&self.start, None)).chain(later).collect()), ..self }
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
}
