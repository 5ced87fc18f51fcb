//! The part of a system that has been explored, which all its properties share. It keeps no actions.

mod draft;
#[cfg(feature = "rayon")]
mod parallel;
mod rows;
mod states;
mod successors;

use std::cell::Cell;
use std::hash::Hash;
use std::rc::Rc;

use self::draft::{Draft, weight};
#[cfg(feature = "rayon")]
pub use self::parallel::Parallel;
use self::rows::Rows;
pub use self::rows::{Explored, Row, Targets, make_room};
pub use self::states::StateId;
use self::states::States;
pub use self::successors::{Closure, Successors, Visit};
use crate::__private::Allowance;
use crate::{Limits, Undecided};

/// [`Graph::is_deadlocked`] has no limits to go by, and leaves a state with more transitions than this unexplored.
const GLANCE: u64 = 1 << 10;

pub struct Graph<'a, S, A> {
    pub initial: Vec<StateId>,
    pub states: States<S>,
    pub successors: Rc<dyn Successors<S, A> + 'a>,
    rows: Rows,
    /// The state that a query has last put to a condition.
    tested: Cell<Option<StateId>>,
    buffer: Cell<Vec<StateId>>,
}

impl<'a, S: Clone + Eq + Hash, A> Graph<'a, S, A> {
    pub fn new(initial: impl IntoIterator<Item = S>, successors: Rc<dyn Successors<S, A> + 'a>) -> Self {
        let (states, (rows, tested, buffer)) = (States::new(), Default::default());
        let initial = initial.into_iter().map(|state| states.intern(state)).collect();
        Graph { initial, states, successors, rows, tested, buffer }
    }

    pub fn explored(&self) -> Explored {
        self.rows.explored()
    }

    pub fn id(&self, state: &S) -> StateId {
        self.states.find(state).unwrap_or_else(|hash| self.states.add(state.clone(), hash))
    }

    pub fn state(&self, id: StateId) -> S {
        self.states.get(id).clone()
    }

    pub fn test(&self, id: StateId, condition: &dyn Fn(&S) -> bool) -> bool {
        self.tested.set(Some(id));
        condition(&self.states.get(id))
    }

    /// `None` if the state has not been explored.
    pub fn row(&self, id: StateId) -> Option<Row> {
        self.rows.get(id)
    }

    /// No state may be explored while this lives.
    pub fn targets(&self, row: Row) -> Targets<'_> {
        self.rows.targets(row)
    }

    /// Explores the state that a query is testing, so that the query need not run the successor function again. Any
    /// other stays out of the graph, which a simulation would fill otherwise.
    pub fn is_deadlocked(&self, state: &S) -> bool {
        if let Some(id) = self.tested.get().filter(|&id| *self.states.get(id) == *state) {
            let explore = || self.explore(id, &Allowance::new(&Limits::default().steps(GLANCE))).ok();
            return self.row(id).or_else(explore).is_some_and(Row::is_empty);
        }
        if let Some(row) = self.states.find(state).ok().and_then(|id| self.row(id)) {
            return row.is_empty();
        }
        let mut is_deadlocked = true;
        let visited = self.successors.visit(state, &mut |_, _| {
            is_deadlocked = false;
            Ok(false)
        });
        visited.is_ok() && is_deadlocked
    }

    /// Gives a row to a state that has none.
    pub fn explore(&self, id: StateId, allowance: &Allowance<'_>) -> Result<Row, Undecided> {
        self.draft(
            id,
            allowance,
            |draft| if self.successors.fill_in(draft)? { Ok(()) } else { self.expand(draft, |_| 0) },
        )
    }

    /// Runs the successor function on a state, explored or not. `read` sees each action, and says how many bytes it keeps.
    pub fn read(
        &self,
        id: StateId,
        allowance: &Allowance<'_>,
        mut read: impl FnMut(&A) -> usize,
    ) -> Result<Row, Undecided> {
        let Some(row) = self.row(id) else { return self.draft(id, allowance, |draft| self.expand(draft, read)) };
        let mut targets = Vec::from_iter(self.targets(row)).into_iter();
        self.successors.visit(&self.states.get(id), &mut |action, next| {
            targets.next().filter(|&target| *self.states.get(target) == next).ok_or_else(impure)?;
            read(&action);
            Ok(true)
        })?;
        targets.next().map_or(Ok(row), |_| Err(impure()))
    }

    /// The first transition between two states whose place among those of `from` is `wanted`.
    pub fn transition(&self, from: StateId, to: StateId, wanted: impl Fn(usize) -> bool) -> Result<(A, S), Undecided> {
        let (mut places, mut found) = (0..self.row(from).map_or(0, Row::len), None);
        self.successors.visit(&self.states.get(from), &mut |action, next| {
            let place = places.next().ok_or_else(impure)?;
            found = (wanted(place) && *self.states.get(to) == next).then_some((action, next));
            Ok(found.is_none())
        })?;
        found.ok_or_else(impure)
    }

    fn draft(
        &self,
        from: StateId,
        allowance: &Allowance<'_>,
        fill_in: impl FnOnce(&mut Draft<'_, S>) -> Result<(), Undecided>,
    ) -> Result<Row, Undecided> {
        let mut targets = self.buffer.take();
        targets.clear();
        let mut draft =
            Draft { from, states: &self.states, rows: &self.rows, allowance, targets: &mut targets, bytes: 0 };
        let row = fill_in(&mut draft).and_then(|()| draft.finish())?;
        self.buffer.set(targets);
        Ok(row)
    }

    fn expand(&self, draft: &mut Draft<'_, S>, mut read: impl FnMut(&A) -> usize) -> Result<(), Undecided> {
        let state = &*self.states.get(draft.from);
        self.successors.visit(state, &mut |action, next| {
            draft.pay_transitions(1, read(&action))?;
            // Many actions change nothing, and that is quicker to see than to look up.
            let known = if *state == next { Ok(draft.from) } else { self.states.find(&next) };
            let target = known.or_else(|hash| draft.pay_state(weight(&next)).map(|()| self.states.add(next, hash)))?;
            draft.targets.push(target);
            Ok(true)
        })
    }
}

pub fn impure() -> Undecided {
    Undecided::other("the successor function or a condition gave another result when it ran again; it must be pure")
}
