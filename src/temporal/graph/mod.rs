//! The part of a system that has been explored, which all its properties share. It keeps no actions.

mod closure;
mod rows;
mod states;

use std::cell::Cell;
use std::hash::Hash;

use self::closure::Successors;
use self::rows::Rows;
pub use self::rows::{Row, make_room};
pub use self::states::StateId;
use self::states::States;
use crate::__private::{Allowance, owned_bytes};
use crate::{Limits, Undecided};

/// What a state takes in the index and among the rows.
const STATE_BYTES: usize = 32;

/// [`Graph::is_deadlocked`] has no limits to go by, and leaves a state with more transitions than this unexplored.
const GLANCE: u64 = 1 << 10;

/// How much of a [`TransitionSystem`](super::TransitionSystem) its properties have explored between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explored {
    /// The states whose successors were asked for.
    pub states: usize,
    /// The transitions out of those states.
    pub transitions: usize,
}

pub struct Graph<'a, S, A> {
    pub initial: Vec<StateId>,
    pub states: States<S>,
    successors: Box<dyn Successors<S, A> + 'a>,
    rows: Rows,
    explored: Cell<Explored>,
    buffer: Cell<Vec<StateId>>,
}

impl<'a, S: Clone + Eq + Hash, A> Graph<'a, S, A> {
    pub fn new<I: IntoIterator<Item = (A, S)> + 'a>(
        initial: impl IntoIterator<Item = S>,
        successors: impl Fn(&S) -> I + 'a,
    ) -> Self {
        let (states, (rows, explored, buffer)) = (States::new(), Default::default());
        let initial = initial.into_iter().map(|state| states.intern(state)).collect();
        Graph { initial, states, successors: closure::boxed(successors), rows, explored, buffer }
    }

    pub fn explored(&self) -> Explored {
        self.explored.get()
    }

    pub fn id(&self, state: &S) -> StateId {
        self.states.find(state).unwrap_or_else(|hash| self.states.add(state.clone(), hash))
    }

    pub fn state(&self, id: StateId) -> S {
        self.states.with(id, S::clone)
    }

    /// `None` if the state has not been explored.
    pub fn row(&self, id: StateId) -> Option<Row> {
        self.rows.get(id)
    }

    pub fn targets(&self, row: Row) -> impl Iterator<Item = StateId> + use<'_, 'a, S, A> {
        self.rows.targets(row)
    }

    /// Explores a state that a query has met, so that the query need not run the successor function again.
    pub fn is_deadlocked(&self, state: &S) -> bool {
        let Ok(id) = self.states.find(state) else {
            let mut is_deadlocked = true;
            let visited = self.successors.visit(state, &mut |_, _| {
                is_deadlocked = false;
                Ok(false)
            });
            return visited.is_ok() && is_deadlocked;
        };
        let explore = || self.explore(id, &Allowance::new(&Limits::default().steps(GLANCE)), |_| 0).ok();
        self.row(id).or_else(explore).is_some_and(Row::is_empty)
    }

    /// Runs the successor function on a state that has no row yet, and lets `read` see each action and say how many
    /// bytes it keeps of it.
    pub fn explore(
        &self,
        id: StateId,
        allowance: &Allowance<'_>,
        mut read: impl FnMut(&A) -> usize,
    ) -> Result<Row, Undecided> {
        let (mut found, mut bytes) = (self.buffer.take(), 0);
        found.clear();
        self.visit(id, |state, action, next| {
            allowance.spend(1)?;
            allowance.grow((size_of::<StateId>() + read(&action)) as u64)?;
            // Many actions change nothing, and that is quicker to see than to look up.
            let known = if *state == next { Ok(id) } else { self.states.find(&next) };
            found.push(known.or_else(|hash| {
                let weight = STATE_BYTES + size_of::<S>() + owned_bytes(&next);
                bytes += weight;
                allowance.keep(weight as u64)?;
                if self.states.is_full() { Err(too_large()) } else { Ok(self.states.add(next, hash)) }
            })?);
            Ok(true)
        })?;
        // `read` may have had the state explored meanwhile.
        let row = self.row(id).map_or_else(|| self.add_row(id, &found, bytes), Ok);
        self.buffer.set(found);
        row
    }

    /// Runs the successor function on an explored state again, and lets `read` see each action.
    pub fn reread(&self, id: StateId, row: Row, mut read: impl FnMut(&A)) -> Result<(), Undecided> {
        let mut targets = self.targets(row);
        self.visit(id, |_, action, next| {
            targets.next().filter(|&target| self.is(target, &next)).ok_or_else(impure)?;
            read(&action);
            Ok(true)
        })?;
        targets.next().map_or(Ok(()), |_| Err(impure()))
    }

    /// The first transition between two states whose place among those of `from` is `wanted`.
    pub fn transition(&self, from: StateId, to: StateId, wanted: impl Fn(usize) -> bool) -> Result<(A, S), Undecided> {
        let (mut places, mut found) = (0..self.row(from).map_or(0, Row::len), None);
        self.visit(from, |_, action, next| {
            let place = places.next().ok_or_else(impure)?;
            found = (wanted(place) && self.is(to, &next)).then_some((action, next));
            Ok(found.is_none())
        })?;
        found.ok_or_else(impure)
    }

    fn is(&self, id: StateId, state: &S) -> bool {
        self.states.with(id, |known| known == state)
    }

    fn visit(&self, id: StateId, mut visit: impl FnMut(&S, A, S) -> Result<bool, Undecided>) -> Result<(), Undecided> {
        self.states.with(id, |state| self.successors.visit(state, &mut |action, next| visit(state, action, next)))
    }

    fn add_row(&self, id: StateId, found: &[StateId], bytes: usize) -> Result<Row, Undecided> {
        let row = self.rows.add(id, found, bytes).ok_or_else(too_large)?;
        let Explored { states, transitions } = self.explored.get();
        self.explored.set(Explored { states: states + 1, transitions: transitions + found.len() });
        Ok(row)
    }
}

pub fn impure() -> Undecided {
    Undecided::other("the successor function or a condition gave another result when it ran again; it must be pure")
}

fn too_large() -> Undecided {
    Undecided::other("the system has more states or transitions than 32-bit ids can number")
}
