//! The transitions of some consecutive states, worked out by one thread and not yet in the graph.
//!
//! Most successors that the graph lacks are met several times, from states that lie close together. A part keeps each
//! once, so that comparing and dropping the copies is not left to the query. A table that all threads share would catch
//! more of them, but costs more than it saves, in cache lines that go back and forth.

use std::hash::Hash;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use hashbrown::HashTable;

use crate::__private::Allowance;
use crate::Undecided;
use crate::temporal::graph::draft::{Draft, weight};
use crate::temporal::graph::states::{Reader, StateId, spread};
use crate::temporal::graph::successors::Successors;

pub struct Part<S> {
    rows: Vec<Slot>,
    targets: Vec<Target>,
    fresh: Vec<Fresh<S>>,
}

enum Slot {
    Wanted(StateId),
    /// Where its targets lie.
    Ready(Range<u32>),
    Spent,
}

#[derive(Clone, Copy)]
enum Target {
    Known(StateId),
    Fresh(u32),
}

/// A state that the graph lacked. It has either its value or, once it has gone in, its id.
struct Fresh<S> {
    state: Option<S>,
    id: Option<StateId>,
    hash: u32,
    weight: usize,
}

/// What one thread works with.
pub struct Worker<'w, S, A> {
    pub successors: &'w dyn Successors<S, A>,
    pub states: &'w Reader<'w, S>,
    pub allowance: Allowance<'w>,
    /// It counts each byte so many times, which holds it to its share of the limit.
    pub memory_factor: u64,
}

impl<S: Eq + Hash> Part<S> {
    /// It has a place for each item, and a row for each that is an id.
    pub fn new(ids: impl Iterator<Item = Option<StateId>>) -> Self {
        let rows = ids.map(|id| id.map_or(Slot::Spent, Slot::Wanted)).collect();
        Part { rows, targets: Vec::new(), fresh: Vec::new() }
    }

    pub fn ready(&self) -> usize {
        self.rows.iter().filter(|slot| matches!(slot, Slot::Ready(_))).count()
    }

    /// Works out the rows, until the worker reaches a limit. It leaves out a row that panics.
    pub fn expand<A>(&mut self, worker: &Worker<'_, S, A>) -> Result<(), Undecided> {
        let mut index = HashTable::new();
        for place in 0..self.rows.len() {
            let Slot::Wanted(id) = self.rows[place] else { continue };
            let start = self.targets.len() as u32;
            if let Ok(outcome) = catch_unwind(AssertUnwindSafe(|| self.push_targets(id, worker, &mut index))) {
                self.rows[place] = outcome.map(|()| Slot::Ready(start..self.targets.len() as u32))?;
            }
        }
        Ok(())
    }

    /// `index` has the places of the fresh states.
    fn push_targets<A>(
        &mut self,
        id: StateId,
        worker: &Worker<'_, S, A>,
        index: &mut HashTable<u32>,
    ) -> Result<(), Undecided> {
        let Worker { successors, states, allowance, memory_factor } = worker;
        let (state, Part { targets, fresh, .. }) = (states.get(id), self);
        allowance.spend(1)?;
        successors.visit(state, &mut |_, next| {
            let mut bytes = size_of::<Target>();
            let target = if *state == next {
                Target::Known(id)
            } else {
                let hash = states.hash(&next);
                let copy = index.find(spread(hash.into()), |&place| fresh[place as usize].is(&next, hash));
                let known = copy.copied().map(Target::Fresh).or_else(|| states.find(&next, hash).map(Target::Known));
                known.unwrap_or_else(|| {
                    let (place, weight) = (fresh.len() as u32, weight(&next));
                    bytes += weight;
                    fresh.push(Fresh { state: Some(next), id: None, hash, weight });
                    index.insert_unique(spread(hash.into()), place, |&place| spread(fresh[place as usize].hash.into()));
                    Target::Fresh(place)
                })
            };
            targets.push(target);
            allowance.spend(1)?;
            allowance.grow(bytes as u64 * memory_factor).map(|()| true)
        })
    }

    /// Fills in `draft` from the row at `place`, and says whether that was ready.
    pub fn claim(&mut self, place: usize, draft: &mut Draft<'_, S>) -> Result<bool, Undecided> {
        let Slot::Ready(row) = std::mem::replace(&mut self.rows[place], Slot::Spent) else { return Ok(false) };
        debug_assert!(draft.rows.get(draft.from).is_none(), "a row goes in only when a query lacks it");
        draft.pay_transitions(row.len(), 0)?;
        for &target in &self.targets[row.start as usize..row.end as usize] {
            let id = match target {
                Target::Known(id) => id,
                Target::Fresh(place) => self.fresh[place as usize].id(draft)?,
            };
            draft.targets.push(id);
        }
        Ok(true)
    }
}

impl<S: Eq + Hash> Fresh<S> {
    fn is(&self, state: &S, hash: u32) -> bool {
        self.hash == hash && self.state.as_ref() == Some(state)
    }

    fn id(&mut self, draft: &mut Draft<'_, S>) -> Result<StateId, Undecided> {
        // A row from elsewhere may have added it since.
        let find = |state| draft.states.read(|states| states.find(state, self.hash));
        if let Some(id) = self.id.or_else(|| self.state.as_ref().and_then(find)) {
            return Ok(*self.id.insert(id));
        }
        draft.pay_state(self.weight)?;
        let state = self.state.take().expect("a state has its value until it has an id");
        Ok(*self.id.insert(draft.states.add(state, self.hash)))
    }
}
