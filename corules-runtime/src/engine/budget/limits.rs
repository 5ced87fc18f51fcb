use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::Tuning;
use super::outside::Charges;

const DEFAULT_JUDGMENTS: u64 = 16_000_000;
/// The peak stays under twice the limit, and a 32-bit process has at most 4 GiB in all.
const IS_32_BIT: bool = usize::BITS < 64;
const DEFAULT_MEMORY: u64 = if IS_32_BIT { 1 << 30 } else { 4 << 30 };

/// What one query may spend before it gives up with [`Undecided`](crate::Undecided).
///
/// Limits count afresh for each query, and what earlier queries settled is free. They start again, the timeout included,
/// once [`prove`](crate::Query::prove) has its verdict and goes on to the evidence.
///
/// ```
/// # use corules_runtime as corules;
/// use corules::{CancelToken, Limits};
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
    pub(super) memory: Option<u64>,
    pub(super) depth: Option<u64>,
    pub(super) timeout: Option<Duration>,
    pub(super) cancel: Option<CancelToken>,
    pub(super) progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(super) charges: Option<Arc<Charges>>,
    pub(crate) tuning: &'static Tuning,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            judgments: DEFAULT_JUDGMENTS,
            steps: 1 << 28,
            memory: None,
            depth: None,
            timeout: None,
            cancel: None,
            progress: None,
            charges: None,
            tuning: &Tuning::DEFAULT,
        }
    }
}

impl Limits {
    /// How many judgments a query may reach, besides those that earlier queries settled. The default is 16 million.
    ///
    /// For a predicate with an output, the call and each of its candidate outputs count as one each.
    pub fn judgments(self, judgments: u64) -> Self {
        Limits { judgments, ..self }
    }

    /// How many steps of work a query may take. The default is 2<sup>28</sup>.
    ///
    /// A step is a run of a call's rules, an item drawn from an iterator, a premise or a conclusion. A rule that waits
    /// for an output is charged for the memory it holds, a step for every four bytes.
    pub fn steps(self, steps: u64) -> Self {
        Limits { steps, ..self }
    }

    /// How many bytes a query's tables, keys and outputs may own. Their peak stays under twice this. Proofs and
    /// refutations are not counted.
    ///
    /// A library cannot see the allocator, so what a value owns is estimated from the bytes that it feeds a `Hasher`.
    /// Data behind an `Rc` or an `Arc` then counts once for each key that has it, and data that `Hash` skips not at all.
    ///
    /// The default is 4 GiB, and more in proportion when [`judgments`](Self::judgments) is raised. On a 32-bit target it is
    /// always 1 GiB. On Linux the default stops a query only if the process's resident size has grown too, so that shared
    /// data does not use it up. A limit that you set goes by the estimate alone.
    ///
    /// **The default ignores what the machine or the container has.** With less than twice the default, the process may
    /// be killed before the query is undecided. Set this to at most half of what the query may use.
    pub fn memory(self, bytes: u64) -> Self {
        Limits { memory: Some(bytes), ..self }
    }

    /// How many premises deep the search of one group goes. By default there is no limit.
    ///
    /// Evidence within the depth still gives a verdict, and what lies deeper is neither true nor false. A premise of an
    /// earlier group starts again from zero, and ends the query if it is undecided.
    ///
    /// This stops an input that grows for ever, such as a type `T` that needs `Box<T>`, after one run for each level. But
    /// all that lies within the depth is searched, so **a type that grows in two fields takes exponential time**: a rule
    /// with two such premises runs 2,047 times at depth 10, and 2,097,151 times at depth 20. Set
    /// [`judgments`](Self::judgments) as well, which caps the search whatever its shape.
    pub fn depth(self, premises: u64) -> Self {
        Limits { depth: Some(premises), ..self }
    }

    /// How long a query may search. By default there is no limit.
    ///
    /// The clock is read only when a timeout is set: about every 32 steps, and more often while they are slow. A running
    /// expression is never interrupted.
    ///
    /// `wasm32-unknown-unknown` has no clock. There a query that has a timeout and has to run a rule is undecided, and says
    /// so. Use [`steps`](Self::steps) instead.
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

    pub(super) fn memory_in_bytes(&self) -> u64 {
        match self.memory {
            Some(bytes) => bytes,
            None if self.judgments <= DEFAULT_JUDGMENTS || IS_32_BIT => DEFAULT_MEMORY,
            None => {
                let scaled = u128::from(DEFAULT_MEMORY) * u128::from(self.judgments) / u128::from(DEFAULT_JUDGMENTS);
                scaled.try_into().unwrap_or(u64::MAX)
            }
        }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("judgments", &self.judgments)
            .field("steps", &self.steps)
            .field("memory", &self.memory_in_bytes())
            .field("depth", &self.depth)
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
