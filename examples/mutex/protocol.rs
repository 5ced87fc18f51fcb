//! What the checks need to know about a protocol.

use std::fmt::{self, Debug};
use std::hash::Hash;

use corules::temporal::TransitionSystem;

/// Processes that take turns, in any order, and compete for a critical section.
pub trait Protocol {
    type State: Clone + Eq + Hash + Debug;

    fn name(&self) -> String;

    fn system(&self) -> TransitionSystem<'_, Self::State, Action>;

    fn processes(&self) -> usize;

    /// Whether `process` has claimed something, and is not inside yet.
    fn is_waiting(&self, state: &Self::State, process: usize) -> bool;

    fn is_inside(&self, state: &Self::State, process: usize) -> bool;

    /// Whether no neighbours are inside together.
    fn is_exclusive(&self, state: &Self::State) -> bool {
        let count = self.processes();
        !(0..count).any(|p| self.is_inside(state, p) && self.is_inside(state, (p + 1) % count))
    }
}

/// One step of one process.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Action {
    pub process: usize,
    pub does: &'static str,
}

/// Traces print actions with `Debug`.
impl Debug for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "P{} {}", self.process, self.does)
    }
}
