//! What rules read: a [`Model`], with its nodes named in one of two ways.
//!
//! A query is decided on ids. A model is a trait object, which hides the types of states and actions, so all systems
//! share the code of that solver. Evidence speaks of the states themselves, and has a solver of its own.

use std::cell::Cell;
use std::rc::Rc;

use crate::Undecided;

/// A graph that is explored on demand: a system with its conditions, or its product with an automaton.
pub trait Model {
    type Id: Copy;

    fn initial(&self) -> Vec<Self::Id>;
}

/// Translates between a model's ids and the keys `K` of judgments.
pub trait Names<Id, K> {
    /// None if the key belongs to another model.
    fn id(&self, key: &K) -> Option<Id>;
    fn key(&self, id: Id) -> K;
}

struct Ids;

impl<Id: Copy> Names<Id, Id> for Ids {
    fn id(&self, id: &Id) -> Option<Id> {
        Some(*id)
    }

    fn key(&self, id: Id) -> Id {
        id
    }
}

pub struct View<'a, M: Model + ?Sized, K> {
    pub model: Rc<M>,
    names: Rc<dyn Names<M::Id, K> + 'a>,
    /// An empty list, which saves an allocation for each judgment.
    spare: Cell<Vec<M::Id>>,
}

impl<M: Model + ?Sized> View<'_, M, M::Id> {
    pub fn by_id(model: Rc<M>) -> Self {
        View::new(model, Rc::new(Ids))
    }
}

impl<'a, M: Model + ?Sized, K> View<'a, M, K> {
    pub fn new(model: Rc<M>, names: Rc<dyn Names<M::Id, K> + 'a>) -> Self {
        View { model, names, spare: Cell::default() }
    }

    pub fn id(&self, key: &K) -> Result<M::Id, Undecided> {
        self.names.id(key).ok_or_else(|| Undecided::other("the point belongs to another formula"))
    }

    pub fn key(&self, id: M::Id) -> K {
        self.names.key(id)
    }

    pub fn initial(&self) -> impl Iterator<Item = K> {
        self.model.initial().into_iter().map(|id| self.key(id))
    }

    /// The keys of the ids that `list` adds.
    pub fn keys(
        &self,
        list: impl FnOnce(&mut Vec<M::Id>) -> Result<(), Undecided>,
    ) -> Result<Keys<'_, 'a, M, K>, Undecided> {
        let mut ids = self.spare.take();
        list(&mut ids).map(|()| Keys { view: self, ids, next: 0 })
    }
}

pub struct Keys<'v, 'a, M: Model + ?Sized, K> {
    view: &'v View<'a, M, K>,
    ids: Vec<M::Id>,
    next: usize,
}

impl<M: Model + ?Sized, K> Iterator for Keys<'_, '_, M, K> {
    type Item = K;

    fn next(&mut self) -> Option<K> {
        let id = *self.ids.get(self.next)?;
        self.next += 1;
        Some(self.view.key(id))
    }
}

impl<M: Model + ?Sized, K> Drop for Keys<'_, '_, M, K> {
    fn drop(&mut self) {
        self.ids.clear();
        self.view.spare.set(std::mem::take(&mut self.ids));
    }
}
