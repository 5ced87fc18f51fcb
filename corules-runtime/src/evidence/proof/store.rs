//! Proofs as flat data. This is compiled for each predicate, so it has plain loops, which cost a build least.

use std::sync::{Arc, OnceLock};

use super::{Declared, Invalid, Judgment};
use crate::engine::{self, Block, Id};
use crate::evidence::Module;
use crate::evidence::imports::{Import, inner};
use crate::rules::Call;

/// Where the derivation node and the coinductive step of one judgment start among the tokens.
#[derive(Clone, Copy, Default)]
pub(crate) struct Offsets {
    pub(crate) bound: u32,
    /// Zero if there is none.
    pub(crate) step: u32,
}

/// The shape of a proof, without users' values.
///
/// A rule instance is its rule's index, then for each field a judgment's index in its column, or for a `forall` the
/// number of items and then their fields. An arm of a `match` has one item or none.
#[derive(Default)]
pub(crate) struct Skeleton {
    pub(crate) tokens: Vec<u32>,
    /// By predicate, then by index in its column.
    pub(crate) offsets: Vec<Vec<Offsets>>,
}

/// The store of the group of the judgment `J`.
pub(crate) type StoreOf<J> = Arc<Store<<J as Judgment>::Columns>>;

/// Gives a store that has the step of the judgment with this predicate and index, and the judgment's index there.
type Extender<C> = Box<dyn Fn(usize, u32) -> Result<(Arc<Store<C>>, u32), Invalid> + Send + Sync>;

/// A proof's judgments for one group, with the shape of the whole proof.
pub struct Store<C> {
    pub(super) columns: C,
    skeleton: Arc<Skeleton>,
    /// The index in the solver of the first predicate of its block.
    pub(super) first: usize,
    /// Present if steps are checked only as they are unfolded.
    pub(crate) extender: OnceLock<Extender<C>>,
}

impl<C> Store<C> {
    pub(super) fn offsets<J: Judgment<Columns = C>>(&self, index: u32) -> Offsets {
        self.skeleton.offsets[self.first + J::INFO.index][index as usize]
    }

    pub(super) fn judgment<J: Judgment<Columns = C>>(&self, index: u32) -> &J {
        &J::__column(&self.columns)[index as usize]
    }

    /// The same proof, with its judgments in another form.
    pub(crate) fn map<D>(&self, convert: impl FnOnce(&C) -> D) -> Arc<Store<D>> {
        let (columns, skeleton) = (convert(&self.columns), Arc::clone(&self.skeleton));
        Arc::new(Store { columns, skeleton, first: self.first, extender: OnceLock::new() })
    }

    pub(super) fn reader(self: &Arc<Self>, offset: u32) -> Reader<'_, C> {
        Reader { store: self, position: offset as usize }
    }
}

/// A proof that can be a node of a store.
pub trait Stored: Sized {
    type Judgment: Judgment;

    fn stored(store: &StoreOf<Self::Judgment>, index: u32) -> Self;
}

/// Reads one rule instance, field by field.
pub struct Reader<'a, C> {
    store: &'a Arc<Store<C>>,
    position: usize,
}

impl<C> Reader<'_, C> {
    /// The next token. The first is the index of the rule.
    pub fn token(&mut self) -> u32 {
        self.position += 1;
        self.store.skeleton.tokens[self.position - 1]
    }

    /// A premise of the same group.
    pub fn premise<P: Stored<Judgment: Judgment<Columns = C>>>(&mut self) -> P {
        P::stored(self.store, self.token())
    }

    /// A premise of the earlier group whose store `select` picks.
    pub fn lemma<P: Stored>(&mut self, select: fn(&C) -> &StoreOf<P::Judgment>) -> P {
        P::stored(select(&self.store.columns), self.token())
    }

    pub fn list<T>(&mut self, item: fn(&mut Self) -> T) -> Vec<T> {
        let len = self.token() as usize;
        let mut items = Vec::with_capacity(len);
        while items.len() < len {
            items.push(item(self));
        }
        items
    }

    pub fn optional<T>(&mut self, item: fn(&mut Self) -> T) -> Option<T> {
        (self.token() == 1).then(|| item(self))
    }
}

/// A finished proof in terms of a solver's ids.
pub(crate) struct Extracted {
    /// By predicate: the judgments of its column.
    pub(crate) columns: Vec<Vec<Id>>,
    pub(crate) skeleton: Arc<Skeleton>,
}

/// The same with users' values, from which generated code makes typed stores.
pub struct Harvest<'a, S: Module> {
    block: Block<'a, S>,
    store: &'a engine::Store<'a>,
    proof: &'a Extracted,
}

impl<'a, S: Module> Harvest<'a, S> {
    pub(crate) fn new(block: &Block<'a, S>, store: &'a engine::Store<'a>, proof: &'a Extracted) -> Self {
        Harvest { block: Block { ..*block }, store, proof }
    }

    /// The parts of the proof that are in the block of the `N`th importing field.
    pub fn import<const N: usize>(&self) -> <S::Inner as Module>::Stores
    where
        S: Import<N>,
    {
        S::Inner::stores(&Harvest::new(&inner(&self.block), self.store, self.proof))
    }

    pub fn column<J: Declared<S>>(&self) -> Vec<J> {
        let values = J::Call::values(self.block.values);
        let ids = &self.proof.columns[values.predicate];
        let mut column = Vec::with_capacity(ids.len());
        for &id in ids {
            let (call, output) = (self.store.call(values, id), self.store.output::<J::Call>(values, id));
            column.push(J::join(J::inputs(call), J::output(output)));
        }
        column
    }

    /// The column of a predicate whose calls are its judgments.
    pub(crate) fn calls<C: Call<S>>(&self) -> Arc<[C]> {
        let values = C::values(self.block.values);
        self.proof.columns[values.predicate].iter().map(|&id| self.store.call(values, id)).collect()
    }

    pub fn store<C>(&self, columns: C) -> Arc<Store<C>> {
        Arc::new(Store {
            columns,
            skeleton: Arc::clone(&self.proof.skeleton),
            first: self.block.first,
            extender: OnceLock::new(),
        })
    }
}
