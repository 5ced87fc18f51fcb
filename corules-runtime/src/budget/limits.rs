use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// What one query may spend before it gives up with [`Undecided`](crate::Undecided).
///
/// The defaults are 16 million judgments, 2<sup>28</sup> steps and no timeout. Limits count afresh for each query,
/// and what earlier queries settled is free.
///
/// ```
/// use corules_runtime::{CancelToken, Limits};
/// use std::time::Duration;
///
/// let cancel = CancelToken::new();
/// let limits = Limits::default()
///     .judgments(1_000_000)
///     .timeout(Duration::from_secs(5))
///     .cancel_on(&cancel)
///     .on_progress(|progress| eprintln!("{} judgments", progress.judgments));
/// ```
#[derive(Clone)]
#[must_use]
pub struct Limits {
    pub(super) judgments: u64,
    pub(super) steps: u64,
    pub(super) timeout: Option<Duration>,
    pub(super) cancel: Option<CancelToken>,
    pub(super) progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { judgments: 16_000_000, steps: 1 << 28, timeout: None, cancel: None, progress: None }
    }
}

impl Limits {
    /// How many unsettled judgments a query may reach. For a predicate with an output, the call and each of its
    /// candidate outputs count as one each.
    pub fn judgments(self, judgments: u64) -> Self {
        Limits { judgments, ..self }
    }

    /// How many steps a query may take. A step is a judgment expanded, an item drawn from an iterator, a premise or a
    /// conclusion. A rule that waits for an output is charged for the memory it holds, a step for every four bytes.
    pub fn steps(self, steps: u64) -> Self {
        Limits { steps, ..self }
    }

    /// How long a query may search. The clock is read only when a timeout is set: about every 32 steps, and more often
    /// while they are slow. A running expression is never interrupted.
    pub fn timeout(self, timeout: Duration) -> Self {
        Limits { timeout: Some(timeout), ..self }
    }

    /// Stops a query once `token` is cancelled, from any thread. The query notices within about 32 steps.
    pub fn cancel_on(self, token: &CancelToken) -> Self {
        Limits { cancel: Some(token.clone()), ..self }
    }

    /// Calls `report` on the querying thread about every 65,536 steps.
    pub fn on_progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Limits { progress: Some(Arc::new(report)), ..self }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("judgments", &self.judgments)
            .field("steps", &self.steps)
            .field("timeout", &self.timeout)
            .field("cancel", &self.cancel)
            .finish_non_exhaustive()
    }
}

/// A flag that stops queries from another thread; see [`Limits::cancel_on`]. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the running query, and every later one that has to search, until [`reset`](Self::reset).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets queries run again.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// Whether the token is cancelled now.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far the running query has come; see [`Limits::on_progress`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The judgments reached.
    pub judgments: u64,
    /// The steps taken.
    pub steps: u64,
}
