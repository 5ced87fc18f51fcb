//! What rules read: a [`Model`], with its nodes named in one of two ways.
//!
//! A query is decided on ids. A model is a trait object, which hides the types of states and actions, so all systems
//! share the code of that solver. Evidence speaks of the states themselves, and has a solver of its own.

use std::rc::Rc;

use crate::Undecided;

/// A graph that is explored on demand: a system with its conditions, or its product with an automaton.
pub trait Model {
    type Id: Copy;

    fn initial(&self) -> Vec<Self::Id>;
}

/// Translates between a model's ids and the keys `K` of judgments.
pub trait Names<Id, K> {
    /// It is an error if the key belongs to another model.
    fn id(&self, key: &K) -> Result<Id, Undecided>;
    fn key(&self, id: Id) -> K;
}

struct Ids;

impl<Id: Copy> Names<Id, Id> for Ids {
    fn id(&self, id: &Id) -> Result<Id, Undecided> {
        Ok(*id)
    }

    fn key(&self, id: Id) -> Id {
        id
    }
}

pub struct View<'a, M: Model + ?Sized, K> {
    pub model: Rc<M>,
    pub names: Rc<dyn Names<M::Id, K> + 'a>,
}

impl<M: Model + ?Sized> View<'_, M, M::Id> {
    pub fn by_id(model: Rc<M>) -> Self {
        View { model, names: Rc::new(Ids) }
    }
}

impl<M: Model + ?Sized, K> View<'_, M, K> {
    pub fn initial(&self) -> impl Iterator<Item = K> {
        self.model.initial().into_iter().map(|id| self.names.key(id))
    }
}
