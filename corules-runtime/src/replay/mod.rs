//! Runs the rules of a call again, against what is known, and keeps every instance as data.
//!
//! Proofs, refutations and the proof principles are all read off such traces, so a search records nothing for them.

mod recorder;
mod stage;
mod trace;

pub(crate) use stage::Stage;
pub(crate) use trace::{Event, Mode, Part, Ref, Span, Trace, What};

/// How many judgments to replay together, so that their look-ups overlap.
pub(crate) const ROUND: usize = 128;
