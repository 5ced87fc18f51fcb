//! Each distinct state once, under a dense id.

use std::cell::{OnceCell, RefCell};
use std::hash::{BuildHasher, Hash};
use std::num::NonZeroU32;
use std::rc::Rc;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StateId(NonZeroU32);

impl StateId {
    #[inline]
    pub(super) fn at(index: usize) -> Self {
        StateId(NonZeroU32::MIN.saturating_add(index as u32))
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

pub struct States<S> {
    /// A condition may ask the system for more while it looks at a state. So states lie in chunks that never move,
    /// and a reader holds on to one of those.
    chunks: RefCell<Vec<Rc<[OnceCell<S>]>>>,
    /// With the hash beside each id, growing visits no state.
    ids: RefCell<HashTable<(StateId, u32)>>,
    hasher: RandomState,
}

impl<S: Eq + Hash> States<S> {
    const CHUNK: usize = (4096 / (size_of::<S>() + 1) + 1).next_power_of_two();

    pub fn new() -> Self {
        States { chunks: RefCell::default(), ids: RefCell::default(), hasher: RandomState::default() }
    }

    /// Whether ids are about to run out.
    pub fn is_full(&self) -> bool {
        self.ids.borrow().len() > i32::MAX as usize
    }

    pub fn with<T>(&self, id: StateId, read: impl FnOnce(&S) -> T) -> T {
        let chunk = Rc::clone(&self.chunks.borrow()[id.index() / Self::CHUNK]);
        read(chunk[id.index() % Self::CHUNK].get().expect("an id has its state"))
    }

    /// The id of `state`. If it has none, the error is the hash to [`add`](Self::add) it with.
    pub fn find(&self, state: &S) -> Result<StateId, u32> {
        let (hash, chunks) = ((spread(self.hasher.hash_one(state)) >> 32) as u32, self.chunks.borrow());
        let is_it = |id: StateId| chunks[id.index() / Self::CHUNK][id.index() % Self::CHUNK].get() == Some(state);
        let ids = self.ids.borrow();
        ids.find(spread(hash.into()), |&(id, other)| other == hash && is_it(id)).map(|&(id, _)| id).ok_or(hash)
    }

    pub fn add(&self, state: S, hash: u32) -> StateId {
        let (mut chunks, mut ids) = (self.chunks.borrow_mut(), self.ids.borrow_mut());
        let id = StateId::at(ids.len());
        if id.index().is_multiple_of(Self::CHUNK) {
            chunks.push((0..Self::CHUNK).map(|_| OnceCell::new()).collect());
        }
        chunks[id.index() / Self::CHUNK][id.index() % Self::CHUNK].get_or_init(|| state);
        ids.insert_unique(spread(hash.into()), (id, hash), |&(_, hash)| spread(hash.into()));
        id
    }

    pub fn intern(&self, state: S) -> StateId {
        self.find(&state).unwrap_or_else(|hash| self.add(state, hash))
    }
}

/// Lets every bit of a hash bear on its highest bits.
#[inline]
fn spread(hash: u64) -> u64 {
    hash.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
