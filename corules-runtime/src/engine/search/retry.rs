//! Work that is done ahead of its turn changes no outcome.
//!
//! What the *strict* order decides, a query decides: that is breadth first, with each call run whole. To be quick, a
//! first attempt strays from it. Its probe goes depth first, and it cuts wide calls short. So it may run an expression
//! that the strict order would not have reached before a verdict, and that expression may give an error or panic.
//!
//! Such an abort is *held*. The attempt settles what it has found, its charge is taken back, and a second attempt keeps
//! to the strict order. If that gets as far, it meets the abort again, and raises it. Rules are pure, so running the
//! expression again would do. But a panic would be printed twice, and the search of an earlier group would be repeated
//! at each level of nesting. So where it is clear which call or premise aborted, the held abort is raised in its place.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::{Engine, Need};
use crate::engine::{Activity, Id, Status};
use crate::rules::{Outcome, Undecided};

/// What ends a search before its time.
pub(crate) enum Abort {
    Error(Undecided),
    Panic(Box<dyn Any + Send>),
}

impl Abort {
    /// Runs users' code. The caller must leave nothing half done that a verdict could rest on.
    pub(super) fn catch<T>(run: impl FnOnce() -> Outcome<T>) -> Result<T, Abort> {
        catch_unwind(AssertUnwindSafe(run)).map_err(Abort::Panic)?.map_err(Abort::Error)
    }

    /// Gives the error, or goes on unwinding.
    pub(super) fn into_error(self) -> Undecided {
        match self {
            Abort::Error(undecided) => undecided,
            Abort::Panic(payload) => resume_unwind(payload),
        }
    }

    /// Says that an error happened at `id`, unless it names a place already.
    pub(super) fn blamed(self, engine: &Engine<'_>, id: Id) -> Self {
        if let Abort::Error(undecided) = self { engine.blame(undecided, id).into() } else { self }
    }

    fn is_limit(&self) -> bool {
        matches!(self, Abort::Error(undecided) if undecided.limit().is_some())
    }
}

impl From<Undecided> for Abort {
    fn from(undecided: Undecided) -> Self {
        Abort::Error(undecided)
    }
}

/// An attempt that ended without a verdict.
pub(super) struct Setback {
    pub(super) abort: Abort,
    /// The call whose rules were running, and whether that was their first run.
    pub(super) call: Id,
    pub(super) is_first_run: bool,
    /// Whether the strict order might not have got there.
    pub(super) may_be_early: bool,
}

pub(super) struct Held {
    abort: Abort,
    /// The premise of an earlier group, or the call, in whose place it is to be raised.
    place: Option<(Id, Need)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Free,
    Strict,
}

/// Gives whether it explored all that there is.
pub(super) type Attempt<'a> = dyn FnMut(Order) -> Result<bool, Setback> + 'a;

impl Engine<'_> {
    /// Meets `need` for `root`, in one attempt or two.
    pub(super) fn decide(&self, root: Id, need: Need, attempt: &mut Attempt<'_>) -> Outcome {
        let began = self.meter.usage();
        let Err(setback) = attempt(Order::Free) else { return Ok(()) };
        if !setback.may_be_early {
            return Err(self.raise(setback.abort, root, need));
        }
        let now = self.meter.usage();
        self.meter.refund(now.steps - began.steps, now.judgments - began.judgments);
        self.retry(setback, attempt).map_err(|abort| self.raise(abort, root, need))
    }

    #[cold]
    fn retry(&self, setback: Setback, attempt: &mut Attempt<'_>) -> Result<(), Abort> {
        let Setback { abort, call, is_first_run, .. } = setback;
        self.history.count(Activity::Retry, 1);
        // After an error the call does run again, since the instances before that may give a verdict.
        let own_place = (is_first_run && matches!(abort, Abort::Panic(_))).then_some((call, Need::Truth));
        let outer = self.held.replace(Some(Held { abort, place: self.failed.take().or(own_place) }));
        let outcome = attempt(Order::Strict);
        match (outcome, self.held.replace(outer)) {
            (Err(setback), _) => Err(setback.abort),
            // All of the call has run, and it has not aborted again. So it is not pure, and must not go unnoticed.
            (Ok(true), Some(Held { abort, place: None }))
                if !abort.is_limit() && self.table.status(call).has(Status::COMPLETE) =>
            {
                Err(abort.blamed(self, call))
            }
            (Ok(_), _) => Ok(()),
        }
    }

    /// Notes that the query goes on, although its latest search has failed.
    pub(crate) fn recover(&self) {
        self.failed.set(None);
    }

    /// The judgment in whose place an abort is to be raised.
    pub(super) fn held_place(&self) -> Option<(Id, Need)> {
        self.held.borrow().as_ref()?.place
    }

    pub(super) fn take_held(&self, id: Id, need: Need) -> Option<Abort> {
        if self.held_place() == Some((id, need)) { self.held.take().map(|held| held.abort) } else { None }
    }

    /// Ends the search of `root` with `abort`.
    #[cold]
    pub(super) fn raise(&self, abort: Abort, root: Id, need: Need) -> Undecided {
        self.failed.set(Some((root, need)));
        abort.into_error()
    }
}
