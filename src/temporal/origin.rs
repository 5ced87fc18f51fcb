use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};

use self::Origin::{Initial, State};

/// Where the runs that a judgment speaks of start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin<S> {
    /// At the initial states of the system.
    Initial,
    /// At this state.
    State(S),
}

/// Just the state, so that the solver can index by a state's id.
impl<S: Hash> Hash for Origin<S> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Initial => hasher.write_u32(0),
            State(state) => state.hash(hasher),
        }
    }
}

/// `Initial`, or just the state, which keeps printed proofs short.
impl<S: Debug> Debug for Origin<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Initial => f.write_str("Initial"),
            State(state) => state.fmt(f),
        }
    }
}
