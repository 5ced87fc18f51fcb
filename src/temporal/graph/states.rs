//! Each distinct state once, under a dense id.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};
use std::num::NonZeroU32;
use std::sync::OnceLock;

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

/// Chunks double in length after every so many, so that at most one part in this many is unused.
const CHUNKS_PER_LENGTH: usize = 8;
const CHUNKS: usize = CHUNKS_PER_LENGTH * u32::BITS as usize;

type Chunk<S> = OnceLock<Box<[OnceLock<S>]>>;

/// With the hash beside each id, growing visits no state.
type Ids = HashTable<(StateId, u32)>;

pub struct States<S> {
    /// A condition may ask the system for more while it looks at a state. So states lie in chunks that never move.
    chunks: Box<[Chunk<S>; CHUNKS]>,
    ids: RefCell<Ids>,
    hasher: RandomState,
}

impl<S: Eq + Hash> States<S> {
    pub fn new() -> Self {
        let chunks = Box::new([const { OnceLock::new() }; CHUNKS]);
        States { chunks, ids: RefCell::default(), hasher: RandomState::default() }
    }

    pub fn len(&self) -> usize {
        self.ids.borrow().len()
    }

    /// Whether ids are about to run out.
    pub fn is_full(&self) -> bool {
        self.len() > i32::MAX as usize
    }

    pub fn get(&self, id: StateId) -> &S {
        get(&self.chunks, id)
    }

    /// No state may be added during `read`.
    pub fn read<T>(&self, read: impl FnOnce(Reader<'_, S>) -> T) -> T {
        read(Reader { chunks: &self.chunks, ids: &self.ids.borrow(), hasher: &self.hasher })
    }

    /// The id of `state`. If it has none, the error is the hash to [`add`](Self::add) it with.
    pub fn find(&self, state: &S) -> Result<StateId, u32> {
        self.read(|states| {
            let hash = states.hash(state);
            states.find(state, hash).ok_or(hash)
        })
    }

    pub fn add(&self, state: S, hash: u32) -> StateId {
        let mut ids = self.ids.borrow_mut();
        let id = StateId::at(ids.len());
        let (chunk, len, place) = locate(id);
        self.chunks[chunk].get_or_init(|| (0..len).map(|_| OnceLock::new()).collect())[place].get_or_init(|| state);
        ids.insert_unique(spread(hash.into()), (id, hash), |&(_, hash)| spread(hash.into()));
        id
    }

    pub fn intern(&self, state: S) -> StateId {
        self.find(&state).unwrap_or_else(|hash| self.add(state, hash))
    }
}

/// The states at one moment, which threads can share.
pub struct Reader<'r, S> {
    chunks: &'r [Chunk<S>; CHUNKS],
    ids: &'r Ids,
    hasher: &'r RandomState,
}

impl<S: Eq + Hash> Reader<'_, S> {
    pub fn get(&self, id: StateId) -> &S {
        get(self.chunks, id)
    }

    pub fn hash(&self, state: &S) -> u32 {
        (spread(self.hasher.hash_one(state)) >> 32) as u32
    }

    pub fn find(&self, state: &S, hash: u32) -> Option<StateId> {
        self.ids.find(spread(hash.into()), |&(id, other)| other == hash && self.get(id) == state).map(|&(id, _)| id)
    }
}

fn get<S>(chunks: &[Chunk<S>; CHUNKS], id: StateId) -> &S {
    let (chunk, _, place) = locate(id);
    chunks[chunk].get().and_then(|chunk| chunk[place].get()).expect("an id has its state")
}

/// The chunk of a state, the length of that, and the state's place in it.
#[inline]
fn locate(id: StateId) -> (usize, usize, usize) {
    let number = id.index() + CHUNKS_PER_LENGTH;
    let doublings = (number.ilog2() - CHUNKS_PER_LENGTH.ilog2()) as usize;
    let len = 1 << doublings;
    (doublings * CHUNKS_PER_LENGTH + (number >> doublings) - CHUNKS_PER_LENGTH, len, number & (len - 1))
}

/// Lets every bit of a hash bear on its highest bits.
#[inline]
pub fn spread(hash: u64) -> u64 {
    hash.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
