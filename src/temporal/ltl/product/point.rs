use std::fmt::{self, Debug};
use std::sync::Arc;

use crate::temporal::ltl::automaton::Obligation;

/// A state, with the parts of the negated formula that a run has yet to make true from there. It prints them by number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Point<S> {
    pub(super) state: S,
    pub(super) obligations: Arc<[Obligation]>,
}

impl<S> Point<S> {
    /// The state of the system.
    pub fn state(&self) -> &S {
        &self.state
    }
}

impl<S: Debug> Debug for Point<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} with {:?}", self.state, self.obligations)
    }
}
