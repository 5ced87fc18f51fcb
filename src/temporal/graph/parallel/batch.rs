//! Consecutive states, in parts that the threads take in turn.

use std::hash::Hash;
use std::ops::Range;
use std::sync::Mutex;

use super::part::{Part, Worker};
use crate::__private::Allowance;
use crate::temporal::graph::draft::Draft;
use crate::temporal::graph::states::{Reader, StateId};
use crate::temporal::graph::successors::Successors;
use crate::{Limits, Undecided};

/// More parts even out the load, and leave the query more copies of a state to find.
const PARTS_PER_THREAD: usize = 2;
/// Far above a thread's usual share. It stops one that has met endless successors.
const MAX_STEPS: u64 = 1 << 20;
/// A batch may take one part in this many of the limit on memory.
const MEMORY_SHARE: u64 = 8;

pub struct Batch<S> {
    pub ids: Range<usize>,
    /// How many rows are ready.
    pub unclaimed: usize,
    part_len: usize,
    parts: Vec<Part<S>>,
}

impl<S> Default for Batch<S> {
    fn default() -> Self {
        Batch { ids: 0..0, unclaimed: 0, part_len: 1, parts: Vec::new() }
    }
}

impl<S: Eq + Hash + Send + Sync> Batch<S> {
    pub fn new(ids: Range<usize>, is_wanted: impl Fn(StateId) -> bool) -> Self {
        let part_len = ids.len().div_ceil(rayon::current_num_threads() * PARTS_PER_THREAD);
        let wanted = |index| Some(StateId::at(index)).filter(|&id| is_wanted(id));
        let parts = ids.clone().step_by(part_len).map(|first| Part::new((first..ids.end).take(part_len).map(wanted)));
        Batch { parts: parts.collect(), ids, unclaimed: 0, part_len }
    }

    /// Works out the wanted rows. A thread stops when it reaches its share of the `limits`.
    pub fn expand<A>(&mut self, successors: &(impl Successors<S, A> + Sync), states: &Reader<'_, S>, limits: &Limits) {
        let (threads, parts) = (rayon::current_num_threads(), Mutex::new(self.parts.iter_mut()));
        // Progress is reported by the query, on its own thread.
        let limits = &limits.clone().steps(MAX_STEPS).on_progress(|_| ());
        let work = || {
            let memory_factor = MEMORY_SHARE * threads as u64;
            let worker = Worker { successors, states, allowance: Allowance::new(limits), memory_factor };
            _ = std::iter::from_fn(|| parts.lock().ok()?.next()).try_for_each(|part| part.expand(&worker));
        };
        // This thread takes part, since it has the graph in its cache.
        rayon::in_place_scope(|scope| {
            (1..threads).for_each(|_| scope.spawn(|_| work()));
            work();
        });
        self.unclaimed = self.parts.iter().map(Part::ready).sum();
    }

    /// Fills in `draft`, and says whether its row was here.
    pub fn claim(&mut self, draft: &mut Draft<'_, S>) -> Result<bool, Undecided> {
        if !self.ids.contains(&draft.from.index()) {
            return Ok(false);
        }
        let place = draft.from.index() - self.ids.start;
        let claimed = self.parts[place / self.part_len].claim(place % self.part_len, draft);
        self.unclaimed -= usize::from(claimed != Ok(false));
        claimed
    }
}
