//! Runs the successor function on rayon's pool, a batch of states ahead of the query.
//!
//! A query asks for states in about the order of their ids, since both are breadth first. So when it has used up one
//! batch, its thread and the pool expand the next ids together.
//!
//! # Invariants
//!
//! - **The graph is the one that a single thread builds.** A batch only reads it. A row goes in when the query asks for
//!   it, and its new states get their ids and are paid for then. So no verdict or trace depends on the threads.
//! - **Nothing that goes wrong in a batch is reported.** A state at which it meets a panic or a limit is left out. If the
//!   query asks for that state, it expands it then, as it would without threads.
//! - **Waste is bounded.** A batch has only states that a query has found, and each at most once. Two batches are kept.

mod batch;
mod part;

use std::cell::RefCell;
use std::hash::Hash;

use self::batch::Batch;
use super::draft::Draft;
use super::rows::Explored;
use super::states::StateId;
use super::successors::{Successors, Visit};
use crate::{Limits, Undecided};

/// Fewer states than this are not worth waking the pool for.
const MIN_STATES: usize = 32;
/// A batch has at most one part in this many of the states explored so far, so that a short query wastes little.
const GROWTH: usize = 8;
/// About what each thread gets of a full batch.
const TRANSITIONS_PER_THREAD: usize = 1 << 16;

pub struct Parallel<F, S> {
    successors: F,
    limits: RefCell<Limits>,
    window: RefCell<Window<S>>,
}

struct Window<S> {
    latest: Batch<S>,
    /// A query strays from the order of ids, so it may not have used this up.
    previous: Batch<S>,
    /// How often the query has asked for a state beyond the latest batch.
    misses: usize,
}

impl<F, S> Parallel<F, S> {
    pub fn new(successors: F) -> Self {
        let window = Window { latest: Batch::default(), previous: Batch::default(), misses: 0 };
        Parallel { successors, limits: RefCell::default(), window: window.into() }
    }
}

impl<S: Eq + Hash + Send + Sync, A, F: Successors<S, A> + Sync> Successors<S, A> for Parallel<F, S> {
    fn visit(&self, state: &S, visit: Visit<'_, S, A>) -> Result<(), Undecided> {
        self.successors.visit(state, visit)
    }

    fn fill_in(&self, draft: &mut Draft<'_, S>) -> Result<bool, Undecided> {
        let Window { latest, previous, misses } = &mut *self.window.borrow_mut();
        let start = latest.ids.end;
        if draft.from.index() >= start {
            *misses += 1;
            // One miss may be the search going deep. As many as there are rows left show that it has moved on.
            if *misses >= latest.unclaimed
                && let Some(len) = batch_len(draft.states.len() - start, draft.rows.explored())
            {
                *previous = std::mem::take(latest);
                let is_wanted = |id: StateId| draft.rows.get(id).is_none();
                (*latest, *misses) = (Batch::new(start..start + len, is_wanted), 0);
                draft.states.read(|states| latest.expand(&self.successors, &states, &self.limits.borrow()));
            }
        }
        Ok(latest.claim(draft)? || previous.claim(draft)?)
    }

    fn set_limits(&self, limits: &Limits) {
        *self.limits.borrow_mut() = limits.clone();
    }
}

/// How many of the `waiting` states the next batch has, if one is worth it.
fn batch_len(waiting: usize, Explored { states, transitions }: Explored) -> Option<usize> {
    let threads = (waiting >= MIN_STATES).then(rayon::current_num_threads).filter(|&threads| threads > 1)?;
    let full = threads * TRANSITIONS_PER_THREAD / (1 + transitions / states.max(1));
    Some(full.min(states / GROWTH).clamp(MIN_STATES, waiting))
}
