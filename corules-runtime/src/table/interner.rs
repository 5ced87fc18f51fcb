use std::hash::{BuildHasher, Hash};

use foldhash::quality::RandomState;
use prefetch_index::prefetch_index;

use super::Record;

const FIRST_SLOTS: usize = 128;

/// How many keys lie between the stages of a batch, and how many slots a guess looks at.
const AHEAD: usize = 16;
const WINDOW: usize = 4;

/// The record sits beside the key, so that one cache miss fetches both.
pub(super) struct Entry<K> {
    pub(super) key: K,
    pub(super) record: Record,
}

/// Gives dense indices to keys, each of which it stores once.
///
/// A large search spends most of its time waiting for this table's memory. It is open addressing by hand, and not a
/// `hashbrown::HashTable`, because that gives no way to prefetch the memory of a key.
pub(super) struct Interner<K> {
    pub(super) entries: Vec<Entry<K>>,
    /// A power of two of them, at most half in use. The low bits of a slot are an index plus one, so zero is empty;
    /// the bits that an index cannot need are bits of the hash, which spare nearly every comparison of unequal keys.
    slots: Vec<u32>,
    hasher: RandomState,
}

impl<K> Default for Interner<K> {
    fn default() -> Self {
        Interner { entries: Vec::new(), slots: Vec::new(), hasher: RandomState::default() }
    }
}

/// Keys that wait to be interned together, so that their cache misses overlap.
pub(crate) struct Batch<K> {
    pub(crate) keys: Vec<K>,
    probes: Vec<Probe>,
}

impl<K> Default for Batch<K> {
    fn default() -> Self {
        Batch { keys: Vec::new(), probes: Vec::new() }
    }
}

#[derive(Clone, Copy)]
struct Probe {
    /// The high half picks the first slot to try, and the low half gives the tag.
    hash: u64,
    /// The entry that probably has the key, if any does.
    guess: u32,
}

#[inline(always)]
fn locate(hash: u64, mask: usize) -> (usize, u32) {
    ((hash >> 32) as usize & mask, hash as u32 & !(mask as u32))
}

impl<K: Eq + Hash> Interner<K> {
    #[inline(always)]
    pub(super) fn intern(&mut self, key: K) -> u32 {
        self.reserve(1);
        self.intern_hashed(self.hasher.hash_one(&key), key)
    }

    /// Interns the keys of `batch` in order, gives each one's index and record to `each`, and leaves the batch empty.
    ///
    /// It is a pipeline: a key's slot is fetched well ahead of its turn, and then the entry that the slot names.
    #[inline(always)]
    pub(super) fn intern_batch(&mut self, batch: &mut Batch<K>, mut each: impl FnMut(u32, &mut Record)) {
        self.reserve(batch.keys.len());
        batch.probes.clear();
        batch.probes.extend(batch.keys.iter().map(|key| Probe { hash: self.hasher.hash_one(key), guess: 0 }));
        let probes = &mut batch.probes[..];
        probes.iter().take(2 * AHEAD).for_each(|probe| self.fetch_slot(probe));
        probes.iter_mut().take(AHEAD).for_each(|probe| self.fetch_entry(probe));
        for (turn, key) in batch.keys.drain(..).enumerate() {
            if let Some(probe) = probes.get(turn + 2 * AHEAD) {
                self.fetch_slot(probe);
            }
            if let Some(probe) = probes.get_mut(turn + AHEAD) {
                self.fetch_entry(probe);
            }
            let Probe { hash, guess } = probes[turn];
            let index = match self.entries.get(guess as usize) {
                Some(entry) if entry.key == key => guess,
                _ => self.intern_hashed(hash, key),
            };
            each(index, &mut self.entries[index as usize].record);
        }
    }

    #[inline(always)]
    fn fetch_slot(&self, probe: &Probe) {
        let place = locate(probe.hash, self.slots.len() - 1).0;
        prefetch_index(&self.slots, place);
        prefetch_index(&self.slots, place + WINDOW - 1);
    }

    /// Guesses the entry from the first few slots, without a branch on what they hold.
    #[inline(always)]
    fn fetch_entry(&self, probe: &mut Probe) {
        let (place, tag) = locate(probe.hash, self.slots.len() - 1);
        let Some(window) = self.slots[place..].first_chunk::<WINDOW>() else { return };
        // A slot that is empty or has another tag gives an index beyond the last.
        probe.guess = window.iter().fold(u32::MAX, |least, slot| least.min((slot ^ tag).wrapping_sub(1)));
        let guess = self.entries.len().min(probe.guess as usize);
        // An entry may straddle two cache lines.
        prefetch_index(&self.entries, guess);
        prefetch_index(&self.entries, guess + 1);
    }

    /// There must be room.
    #[inline(always)]
    fn intern_hashed(&mut self, hash: u64, key: K) -> u32 {
        let mask = self.slots.len() - 1;
        let (mut place, tag) = locate(hash, mask);
        loop {
            let slot = &mut self.slots[place];
            if *slot == 0 {
                let index = self.entries.len() as u32;
                self.entries.push(Entry { key, record: Record::default() });
                *slot = tag | (index + 1);
                return index;
            }
            let index = (*slot ^ tag).wrapping_sub(1);
            if self.entries.get(index as usize).is_some_and(|entry| entry.key == key) {
                return index;
            }
            place = (place + 1) & mask;
        }
    }

    #[inline(always)]
    fn reserve(&mut self, more: usize) {
        while 2 * (self.entries.len() + more) > self.slots.len() {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        let count = (2 * self.slots.len()).max(FIRST_SLOTS);
        // Not `vec![0; count]`, whose pages would fault twice: when they are first read, and when first written.
        let (mut slots, mask) = (Vec::with_capacity(count), count - 1);
        slots.resize(count, std::hint::black_box(0));
        let place_of = |entry: &Entry<K>| locate(self.hasher.hash_one(&entry.key), mask);
        let mut upcoming = [(0, 0); AHEAD];
        for turn in 0..self.entries.len() + AHEAD {
            let next = self.entries.get(turn).map_or((0, 0), place_of);
            prefetch_index(&slots, next.0);
            let (mut place, tag) = std::mem::replace(&mut upcoming[turn % AHEAD], next);
            if let Some(index) = turn.checked_sub(AHEAD) {
                while slots[place] != 0 {
                    place = (place + 1) & mask;
                }
                slots[place] = tag | (index as u32 + 1);
            }
        }
        self.slots = slots;
        self.entries.reserve_exact(count / 2 - self.entries.len());
    }
}
