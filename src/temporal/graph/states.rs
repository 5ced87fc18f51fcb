//! Each distinct state once, under a dense id.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};
use std::num::NonZeroU32;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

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

type Chunk<S> = Arc<[OnceLock<S>]>;

/// With the hash beside each id, growing visits no state.
type Ids = HashTable<(StateId, u32)>;

pub struct States<S> {
    /// A condition may ask the system for more while it looks at a state. So states lie in chunks that never move.
    chunks: RefCell<Vec<Chunk<S>>>,
    ids: RefCell<Ids>,
    hasher: RandomState,
}

impl<S: Eq + Hash> States<S> {
    const CHUNK: usize = if size_of::<S>() <= 256 { 64 } else { 4 };

    pub fn new() -> Self {
        States { chunks: RefCell::default(), ids: RefCell::default(), hasher: RandomState::default() }
    }

    pub fn len(&self) -> usize {
        self.ids.borrow().len()
    }

    /// Whether ids are about to run out.
    pub fn is_full(&self) -> bool {
        self.len() > i32::MAX as usize
    }

    pub fn get(&self, id: StateId) -> StateRef<S> {
        StateRef(Arc::clone(&self.chunks.borrow()[id.index() / Self::CHUNK]), id.index() % Self::CHUNK)
    }

    /// No state may be added during `read`.
    pub fn read<T>(&self, read: impl FnOnce(Reader<'_, S>) -> T) -> T {
        read(Reader { chunks: &self.chunks.borrow(), ids: &self.ids.borrow(), hasher: &self.hasher })
    }

    /// The id of `state`. If it has none, the error is the hash to [`add`](Self::add) it with.
    pub fn find(&self, state: &S) -> Result<StateId, u32> {
        self.read(|states| {
            let hash = states.hash(state);
            states.find(state, hash).ok_or(hash)
        })
    }

    pub fn add(&self, state: S, hash: u32) -> StateId {
        let (mut chunks, mut ids) = (self.chunks.borrow_mut(), self.ids.borrow_mut());
        let id = StateId::at(ids.len());
        if id.index().is_multiple_of(Self::CHUNK) {
            chunks.push((0..Self::CHUNK).map(|_| OnceLock::new()).collect());
        }
        chunks[id.index() / Self::CHUNK][id.index() % Self::CHUNK].get_or_init(|| state);
        ids.insert_unique(spread(hash.into()), (id, hash), |&(_, hash)| spread(hash.into()));
        id
    }

    pub fn intern(&self, state: S) -> StateId {
        self.find(&state).unwrap_or_else(|hash| self.add(state, hash))
    }
}

/// The states at one moment, which threads can share.
pub struct Reader<'r, S> {
    chunks: &'r [Chunk<S>],
    ids: &'r Ids,
    hasher: &'r RandomState,
}

impl<S: Eq + Hash> Reader<'_, S> {
    pub fn get(&self, id: StateId) -> &S {
        let chunk = &self.chunks[id.index() / States::<S>::CHUNK];
        chunk[id.index() % States::<S>::CHUNK].get().expect("an id has its state")
    }

    pub fn hash(&self, state: &S) -> u32 {
        (spread(self.hasher.hash_one(state)) >> 32) as u32
    }

    pub fn find(&self, state: &S, hash: u32) -> Option<StateId> {
        self.ids.find(spread(hash.into()), |&(id, other)| other == hash && self.get(id) == state).map(|&(id, _)| id)
    }
}

/// A state, which stays where it is while more are added.
pub struct StateRef<S>(Chunk<S>, usize);

impl<S> Deref for StateRef<S> {
    type Target = S;

    fn deref(&self) -> &S {
        self.0[self.1].get().expect("an id has its state")
    }
}

/// Lets every bit of a hash bear on its highest bits.
#[inline]
pub fn spread(hash: u64) -> u64 {
    hash.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
