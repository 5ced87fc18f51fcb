use std::hash::{BuildHasher, Hash};
use std::hint::black_box;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::Record;

/// The record sits beside the key, so that one cache miss fetches both.
pub(super) struct Entry<K> {
    pub(super) key: K,
    pub(super) record: Record,
}

/// Gives dense indices to keys, each of which it stores once.
pub(super) struct Interner<K> {
    pub(super) entries: Vec<Entry<K>>,
    index: HashTable<u32>,
    hasher: RandomState,
}

impl<K> Default for Interner<K> {
    fn default() -> Self {
        Interner { entries: Vec::new(), index: HashTable::new(), hasher: RandomState::default() }
    }
}

impl<K: Eq + Hash> Interner<K> {
    #[inline]
    pub(super) fn hash(&self, key: &K) -> u64 {
        self.hasher.hash_one(key)
    }

    #[inline]
    pub(super) fn intern(&mut self, hash: u64, key: K) -> u32 {
        if let Some(&index) = self.index.find(hash, |&index| self.entries[index as usize].key == key) {
            return index;
        }
        if self.index.len() == self.index.capacity() {
            self.grow();
        }
        let index = self.entries.len() as u32;
        self.entries.push(Entry { key, record: Record::default() });
        self.index.insert_unique(hash, index, |_| unreachable!("there is room"));
        index
    }

    /// Touches the memory that interning these hashes will read. No load waits for another, so their misses overlap.
    pub(super) fn warm(&self, hashes: impl Iterator<Item = u64>) {
        let mut touched = 0;
        for hash in hashes {
            if let Some(&index) = self.index.find(hash, |_| true) {
                touched ^= self.entries[index as usize].record.rank;
            }
        }
        black_box(touched);
    }

    /// Reads the keys in order, where the table's own growth would read them at random.
    #[cold]
    fn grow(&mut self) {
        let mut index = HashTable::with_capacity((2 * self.entries.len()).max(28));
        for (position, entry) in self.entries.iter().enumerate() {
            index.insert_unique(self.hash(&entry.key), position as u32, |_| unreachable!("there is room"));
        }
        self.entries.reserve_exact(index.capacity() - self.entries.len());
        self.index = index;
    }
}
