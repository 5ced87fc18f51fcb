//! What the rules of the operators read: the graph and the conditions, with states named in one of two ways.
//!
//! The types of states and actions are hidden from them, so that all systems share the code of one solver on ids.

use std::cell::RefCell;
use std::fmt::Debug;
use std::hash::Hash;
use std::rc::Rc;

use super::explorer::Explorer;
use super::graph::{Graph, StateId};
use super::tree::Tree;
use crate::Undecided;
use crate::temporal::operator::Condition;

pub struct Conditions<'a, S, A> {
    pub explorer: Explorer<'a, S, A>,
    /// The first condition of `leads_to`.
    pub trigger: Condition<'a, S>,
    pub wanted: Condition<'a, S>,
    /// While there is one, the rules see only its transitions.
    pub tree: RefCell<Option<Tree>>,
}

/// [`Conditions`] by id.
trait Source {
    fn next(&self, from: StateId) -> Result<Vec<StateId>, Undecided>;
    fn is_deadlocked(&self, id: StateId) -> Result<bool, Undecided>;
    fn is_trigger(&self, id: StateId) -> bool;
    fn is_wanted(&self, id: StateId) -> bool;
}

impl<S: Clone + Eq + Hash + Debug, A> Source for Conditions<'_, S, A> {
    fn next(&self, from: StateId) -> Result<Vec<StateId>, Undecided> {
        let mut targets = Vec::from_iter(self.explorer.graph.targets(self.explorer.row(from)?));
        if let Some(tree) = &mut *self.tree.borrow_mut() {
            targets.retain(|&to| tree.claims(from, to));
        }
        Ok(targets)
    }

    fn is_deadlocked(&self, id: StateId) -> Result<bool, Undecided> {
        Ok(self.explorer.row(id)?.is_empty())
    }

    fn is_trigger(&self, id: StateId) -> bool {
        self.explorer.graph.states.with(id, &self.trigger)
    }

    fn is_wanted(&self, id: StateId) -> bool {
        self.explorer.graph.states.with(id, &self.wanted)
    }
}

trait Names<K> {
    fn id(&self, key: &K) -> StateId;
    fn key(&self, id: StateId) -> K;
}

impl<S: Clone + Eq + Hash, A> Names<S> for Graph<'_, S, A> {
    fn id(&self, state: &S) -> StateId {
        Graph::id(self, state)
    }

    fn key(&self, id: StateId) -> S {
        self.state(id)
    }
}

struct Ids;

impl Names<StateId> for Ids {
    fn id(&self, id: &StateId) -> StateId {
        *id
    }

    fn key(&self, id: StateId) -> StateId {
        id
    }
}

/// The system with keys of type `K` for its states: ids to decide by, or the states themselves for evidence.
pub struct View<'a, K> {
    source: Rc<dyn Source + 'a>,
    names: &'a dyn Names<K>,
    initial: &'a [StateId],
}

/// What a run does next. Making a deadlock an item keeps a `forall` from holding there for want of items.
#[derive(Debug)]
pub enum Step<K> {
    To(K),
    Deadlock,
}

impl<'a, S: Clone + Eq + Hash + Debug, A> Conditions<'a, S, A> {
    pub fn by_id(self: &Rc<Self>) -> View<'a, StateId> {
        self.view(&Ids)
    }

    pub fn by_value(self: &Rc<Self>) -> View<'a, S> {
        self.view(self.explorer.graph)
    }

    fn view<K>(self: &Rc<Self>, names: &'a dyn Names<K>) -> View<'a, K> {
        View { source: Rc::<Self>::clone(self), names, initial: &self.explorer.graph.initial }
    }
}

impl<K> View<'_, K> {
    pub fn initial(&self) -> impl Iterator<Item = K> {
        self.initial.iter().map(|&id| self.names.key(id))
    }

    pub fn next<'v>(&'v self, state: &K) -> Result<impl Iterator<Item = K> + use<'v, K>, Undecided> {
        let names: &dyn Names<K> = self.names;
        Ok(self.source.next(names.id(state))?.into_iter().map(|id| names.key(id)))
    }

    pub fn steps<'v>(&'v self, state: &K) -> Result<impl Iterator<Item = Step<K>> + use<'v, K>, Undecided> {
        let mut next = self.next(state)?;
        Ok(std::iter::once(next.next().map_or(Step::Deadlock, Step::To)).chain(next.map(Step::To)))
    }

    pub fn is_deadlocked(&self, state: &K) -> Result<bool, Undecided> {
        self.source.is_deadlocked(self.names.id(state))
    }

    pub fn is_wanted(&self, state: &K) -> bool {
        self.source.is_wanted(self.names.id(state))
    }

    pub fn must_wait(&self, state: &K) -> bool {
        let id = self.names.id(state);
        self.source.is_trigger(id) && !self.source.is_wanted(id)
    }
}
