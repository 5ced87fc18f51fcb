use std::error::Error;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::cut;

/// How much of a user's error is quoted. All of it stays available as the source.
const ERROR_WIDTH: usize = 1000;

/// The solver could not decide a query. It says nothing about whether the judgment holds.
///
/// The query reached one of its [`Limits`](crate::Limits), a rule passed on [an error](Self::other), or the judgment is
/// [undefined](Self::is_undefined). For a limit, the message names it, the method that raises it, the predicate that grew
/// and a few of its latest judgments. The solver stays usable.
///
/// Two are equal if they name the same [`Limit`] with the same value, are both undefined, or carry the very same error. So
/// `assert_eq!(query.holds(), Ok(true))` compiles.
#[derive(Clone)]
pub struct Undecided(
    /// Shared, so that the many places that drop or clone one have little code.
    Arc<Details>,
);

struct Details {
    reason: Reason,
    predicate: Option<&'static str>,
    /// A few of its latest judgments, or why it is undefined.
    latest: String,
}

#[derive(Clone)]
enum Reason {
    Limit(Limit),
    Undefined,
    Other(Arc<dyn Error + Send + Sync>),
}

/// The limit that stopped a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::judgments`](crate::Limits::judgments), with its value.
    Judgments(u64),
    /// [`Limits::steps`](crate::Limits::steps), with its value.
    Steps(u64),
    /// [`Limits::timeout`](crate::Limits::timeout), with its value.
    Timeout(Duration),
    /// [`Limits::cancel_on`](crate::Limits::cancel_on).
    Cancelled,
    /// The solver's 32-bit ids ran out: one query holds at most about 2<sup>26</sup> judgments of one group.
    Capacity,
    /// [`Limits::memory`](crate::Limits::memory), with its value in bytes.
    Memory(u64),
    /// [`Limits::depth`](crate::Limits::depth), with its value.
    Depth(u64),
}

impl Undecided {
    /// Carries an error of your own out of a rule's expression. It comes back as the [`source`](Error::source).
    ///
    /// ```
    /// # use corules_runtime as corules;
    /// use corules::Undecided;
    /// use std::{error::Error, num::ParseIntError};
    ///
    /// let undecided = "x".parse::<u32>().map_err(Undecided::other).unwrap_err();
    /// assert!(undecided.source().is_some_and(|source| source.is::<ParseIntError>()));
    /// ```
    pub fn other(error: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self::new(Reason::Other(error.into().into()))
    }

    /// The limit that was reached, if that is the cause.
    pub fn limit(&self) -> Option<Limit> {
        match self.0.reason {
            Reason::Limit(limit) => Some(limit),
            Reason::Undefined | Reason::Other(_) => None,
        }
    }

    /// Whether the judgment depends on its own negation, or rests on one that does, and so neither holds nor fails.
    ///
    /// That takes a `#[well_founded]` predicate. No limit changes it, and the message shows a cycle through a negation.
    pub fn is_undefined(&self) -> bool {
        matches!(self.0.reason, Reason::Undefined)
    }

    pub(crate) fn undefined() -> Self {
        Self::new(Reason::Undefined)
    }

    /// The predicate that the solver was working on.
    pub fn predicate(&self) -> Option<&'static str> {
        self.0.predicate
    }

    #[cold]
    pub(crate) fn at(limit: Limit) -> Self {
        Self::new(Reason::Limit(limit))
    }

    /// Says where it happened.
    pub(crate) fn within(self, predicate: &'static str, latest: String) -> Self {
        Undecided(Arc::new(Details { reason: self.0.reason.clone(), predicate: Some(predicate), latest }))
    }

    fn new(reason: Reason) -> Self {
        Undecided(Arc::new(Details { reason, predicate: None, latest: String::new() }))
    }
}

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_undefined() { "undefined: " } else { "undecided: " })?;
        let remedy = match &self.0.reason {
            Reason::Undefined => return f.write_str(&self.0.latest),
            Reason::Limit(limit) => Some(describe(*limit, f)?),
            Reason::Other(error) => f.write_str(&cut(format_args!("{error}"), ERROR_WIDTH)).map(|()| None)?,
        };
        if let Some(predicate) = self.0.predicate {
            write!(f, " (in `{predicate}`, latest: {})", self.0.latest)?;
        }
        remedy.map_or(Ok(()), |remedy| write!(f, "; {remedy}"))
    }
}

/// Writes what happened, and gives what to do about it.
fn describe(limit: Limit, f: &mut fmt::Formatter<'_>) -> Result<&'static str, fmt::Error> {
    let (written, remedy) = match limit {
        Limit::Judgments(n) => (write!(f, "reached the limit of {n} judgments"), "`Limits::judgments` raises it"),
        Limit::Steps(n) => (write!(f, "reached the limit of {n} steps"), "`Limits::steps` raises it"),
        Limit::Memory(n) => (write!(f, "reached the limit of {n} bytes of memory"), "`Limits::memory` raises it"),
        Limit::Depth(n) => (write!(f, "reached the limit of {n} premises in depth"), "`Limits::depth` raises it"),
        Limit::Timeout(time) => (write!(f, "reached the timeout of {time:?}"), "`Limits::timeout` raises it"),
        Limit::Cancelled => (f.write_str("cancelled"), "`CancelToken::reset` lets queries run again"),
        Limit::Capacity => (f.write_str("reached the capacity of the solver's tables"), "no limit raises it"),
    };
    written.map(|()| remedy)
}

impl PartialEq for Undecided {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0.reason, &other.0.reason) {
            (Reason::Limit(ours), Reason::Limit(theirs)) => ours == theirs,
            (Reason::Other(ours), Reason::Other(theirs)) => Arc::ptr_eq(ours, theirs),
            (Reason::Undefined, Reason::Undefined) => true,
            _ => false,
        }
    }
}

impl Eq for Undecided {}

/// The same as `Display`, since this is what `unwrap` and a `main` that returns an error print.
impl fmt::Debug for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for Undecided {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match &self.0.reason {
            Reason::Other(error) => Some(&**error),
            Reason::Limit(_) | Reason::Undefined => None,
        }
    }
}
