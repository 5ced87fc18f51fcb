use std::hash::{BuildHasher, Hash};
use std::hint::black_box;

use foldhash::quality::RandomState;

use super::Record;

const FIRST_SLOTS: usize = 128;

/// The record sits beside the key, so that one cache miss fetches both.
pub(super) struct Entry<K> {
    pub(super) key: K,
    pub(super) record: Record,
}

/// Gives dense indices to keys, each of which it stores once.
///
/// A large search spends most of its time waiting for this table's memory. It is open addressing by hand, and not a
/// `hashbrown::HashTable`, because [`warm`](Self::warm) must reach a key's memory without a branch that depends on it.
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

/// Where the search for a hash starts among `mask + 1` slots, and its tag.
#[inline]
fn locate(hash: u64, mask: u32) -> (u32, u32) {
    ((hash >> 32) as u32 & mask, hash as u32 & !mask)
}

impl<K: Eq + Hash> Interner<K> {
    #[inline]
    pub(super) fn hash(&self, key: &K) -> u64 {
        self.hasher.hash_one(key)
    }

    #[inline(always)]
    pub(super) fn intern(&mut self, hash: u64, key: K) -> u32 {
        if 2 * self.entries.len() >= self.slots.len() {
            self.grow();
        }
        let mask = self.mask();
        let (mut place, tag) = locate(hash, mask);
        loop {
            let slot = &mut self.slots[place as usize];
            if *slot == 0 {
                let index = self.entries.len() as u32;
                self.entries.push(Entry { key, record: Record::default() });
                *slot = tag | (index + 1);
                return index;
            }
            let index = (*slot ^ tag).wrapping_sub(1);
            if index < mask && self.entries[index as usize].key == key {
                return index;
            }
            place = (place + 1) & mask;
        }
    }

    /// Touches the memory that interning these hashes will read. No load waits for another, so their misses overlap.
    #[inline]
    pub(super) fn warm(&self, hashes: &[u64]) {
        if self.entries.is_empty() {
            return;
        }
        let (mask, mut touched) = (self.mask(), 0);
        for &hash in hashes {
            touched ^= self.slots[locate(hash, mask).0 as usize];
        }
        for &hash in hashes {
            let (place, tag) = locate(hash, mask);
            let index = |place: u32| (self.slots[(place & mask) as usize] ^ tag).wrapping_sub(1);
            // A slot with another tag gives a huge index, and so the last entry, which is warm already.
            let likely = index(place).min(index(place + 1)).min(index(place + 2)) as usize;
            touched ^= self.entries[likely.min(self.entries.len() - 1)].record.0;
        }
        black_box(touched);
    }

    #[inline]
    fn mask(&self) -> u32 {
        (self.slots.len() - 1) as u32
    }

    #[cold]
    fn grow(&mut self) {
        let count = (2 * self.slots.len()).max(FIRST_SLOTS);
        let (mut slots, mask) = (vec![0; count], (count - 1) as u32);
        let (mut located, mut next) = ([(0, 0); 64], 0);
        for entries in self.entries.chunks(located.len()) {
            for (entry, located) in entries.iter().zip(&mut located) {
                *located = locate(self.hash(&entry.key), mask);
                // A write, where a read would fault a fresh page in twice.
                slots[located.0 as usize] |= black_box(0);
            }
            for &(mut place, tag) in &located[..entries.len()] {
                while slots[place as usize] != 0 {
                    place = (place + 1) & mask;
                }
                next += 1;
                slots[place as usize] = tag | next;
            }
        }
        self.slots = slots;
        self.entries.reserve_exact(count / 2 - self.entries.len());
    }
}
