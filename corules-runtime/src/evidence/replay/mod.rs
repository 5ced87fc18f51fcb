//! Runs the rules of a call again, against what is known, and keeps every instance as data.

mod captions;
mod failures;
mod forall;
mod inquiry;
mod premises;
mod prices;
mod recorder;
mod replays;
mod rules;
mod stage;
mod supposition;
mod trace;

pub(super) use inquiry::{Explain, Inquiry};
pub(crate) use replays::Replays;
pub(super) use replays::{Instances, Wanted};
pub(super) use rules::{ReplayRouter, Replayable, rerun};
pub(super) use stage::{Stage, View};
pub(super) use supposition::Supposition;
pub(super) use trace::{Event, Layout, Mode, Part, Span, Trace, What, children, siblings};

use crate::rules::Undecided;

/// How many judgments to replay together, so that their look-ups overlap.
pub(super) const ROUND: usize = 128;

/// For a replay that lacks what the search saw.
#[cold]
pub(super) fn impure() -> Undecided {
    Undecided::other("a rule gave other instances when it ran again; its expressions must be pure")
}
