//! What the rules of the operators read: the graph, and one property's conditions.

use std::cell::RefCell;
use std::fmt::Debug;
use std::hash::Hash;

use super::tree::Tree;
use crate::Undecided;
use crate::temporal::explorer::Explorer;
use crate::temporal::graph::{Graph, StateId};
use crate::temporal::operator::Condition;
use crate::temporal::view::{Model, Names, View};

pub struct Conditions<'a, S, A> {
    pub explorer: Explorer<'a, S, A>,
    /// The first condition of `leads_to`.
    pub trigger: Condition<'a, S>,
    pub wanted: Condition<'a, S>,
    /// While there is one, the rules see only its transitions.
    pub tree: RefCell<Option<Tree>>,
}

impl<'a, S: Clone + Eq + Hash + Debug, A> Conditions<'a, S, A> {
    pub fn new(
        graph: &'a Graph<'a, S, A>,
        trigger: impl Fn(&S) -> bool + 'a,
        wanted: impl Fn(&S) -> bool + 'a,
    ) -> Self {
        Conditions {
            explorer: Explorer::new(graph),
            trigger: Box::new(trigger),
            wanted: Box::new(wanted),
            tree: None.into(),
        }
    }
}

/// [`Conditions`] on any states and actions.
pub trait SystemModel: Model<Id = StateId> {
    /// Adds the successors of a state to `next`.
    fn next(&self, from: StateId, next: &mut Vec<StateId>) -> Result<(), Undecided>;
    fn is_deadlocked(&self, id: StateId) -> Result<bool, Undecided>;
    fn is_trigger(&self, id: StateId) -> bool;
    fn is_wanted(&self, id: StateId) -> bool;
}

impl<S, A> Model for Conditions<'_, S, A> {
    type Id = StateId;

    fn initial(&self) -> Vec<StateId> {
        self.explorer.graph.initial.clone()
    }
}

impl<S: Clone + Eq + Hash + Debug, A> SystemModel for Conditions<'_, S, A> {
    fn next(&self, from: StateId, next: &mut Vec<StateId>) -> Result<(), Undecided> {
        let targets = self.explorer.graph.targets(self.explorer.row(from)?);
        match &mut *self.tree.borrow_mut() {
            Some(tree) => tree.claim(from, targets, self.explorer.graph.states.len(), next),
            None => next.extend(targets),
        }
        Ok(())
    }

    fn is_deadlocked(&self, id: StateId) -> Result<bool, Undecided> {
        Ok(self.explorer.row(id)?.is_empty())
    }

    fn is_trigger(&self, id: StateId) -> bool {
        self.explorer.graph.test(id, &self.trigger)
    }

    fn is_wanted(&self, id: StateId) -> bool {
        self.explorer.graph.test(id, &self.wanted)
    }
}

impl<S: Clone + Eq + Hash, A> Names<StateId, S> for Conditions<'_, S, A> {
    fn id(&self, state: &S) -> Option<StateId> {
        Some(self.explorer.graph.id(state))
    }

    fn key(&self, id: StateId) -> S {
        self.explorer.graph.state(id)
    }
}

/// What a run does next. Making a deadlock an item keeps a `forall` from holding there for want of items.
#[derive(Debug)]
pub enum Step<K> {
    To(K),
    Deadlock,
}

pub type SystemView<'a, K> = View<'a, dyn SystemModel + 'a, K>;

impl<'a, K> SystemView<'a, K> {
    pub fn next<'v>(&'v self, state: &K) -> Result<impl Iterator<Item = K> + use<'v, 'a, K>, Undecided> {
        self.keys(|ids| self.model.next(self.id(state)?, ids))
    }

    pub fn steps<'v>(&'v self, state: &K) -> Result<impl Iterator<Item = Step<K>> + use<'v, 'a, K>, Undecided> {
        let mut next = self.next(state)?;
        Ok(std::iter::once(next.next().map_or(Step::Deadlock, Step::To)).chain(next.map(Step::To)))
    }

    pub fn is_deadlocked(&self, state: &K) -> Result<bool, Undecided> {
        self.model.is_deadlocked(self.id(state)?)
    }

    pub fn is_wanted(&self, state: &K) -> Result<bool, Undecided> {
        self.id(state).map(|id| self.model.is_wanted(id))
    }

    pub fn must_wait(&self, state: &K) -> Result<bool, Undecided> {
        self.id(state).map(|id| self.model.is_trigger(id) && !self.model.is_wanted(id))
    }
}
