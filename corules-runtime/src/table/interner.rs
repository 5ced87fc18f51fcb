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
    #[inline(always)]
    pub(super) fn intern_batch(&mut self, batch: &mut Batch<K>, mut each: impl FnMut(u32, &mut Record)) {
        self.reserve(batch.keys.len());
        batch.probes.clear();
        batch.probes.extend(batch.keys.iter().map(|key| Probe { hash: self.hasher.hash_one(key), guess: 0 }));
        self.warm(&mut batch.probes);
        for (key, probe) in batch.keys.drain(..).zip(&batch.probes) {
            let index = match self.entries.get(probe.guess as usize) {
                Some(entry) if entry.key == key => probe.guess,
                _ => self.intern_hashed(probe.hash, key),
            };
            each(index, &mut self.entries[index as usize].record);
        }
    }

    /// Touches the slots, and then the entries, that these probes will read. No load waits for another in its loop.
    #[inline]
    fn warm(&self, probes: &mut [Probe]) {
        let (slots, Some(mask), Some(last)) =
            (&self.slots[..], self.slots.len().checked_sub(1), self.entries.len().checked_sub(1))
        else {
            return;
        };
        let touched = probes.iter().fold(0, |touched, probe| touched ^ slots[locate(probe.hash, mask).0]);
        for probe in &mut *probes {
            let (place, tag) = locate(probe.hash, mask);
            // A slot that is empty or has another tag gives an index beyond the last.
            let index = |place: usize| (slots[place & mask] ^ tag).wrapping_sub(1);
            probe.guess = index(place).min(index(place + 1)).min(index(place + 2)).min(index(place + 3));
        }
        let entry = |probe: &Probe| &self.entries[last.min(probe.guess as usize)];
        black_box(probes.iter().fold(touched, |touched, probe| touched ^ entry(probe).record.0));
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
        let (mut slots, mask) = (vec![0; count], count - 1);
        let mut next = 0;
        for entries in self.entries.chunks(64) {
            let mut located = [(0, 0); 64];
            entries
                .iter()
                .zip(&mut located)
                .for_each(|(entry, at)| *at = locate(self.hasher.hash_one(&entry.key), mask));
            // Warms them by a write, where a read would fault a fresh page in twice.
            let nothing = black_box(0);
            located[..entries.len()].iter().for_each(|&(place, _)| slots[place] |= nothing);
            for &(mut place, tag) in &located[..entries.len()] {
                while slots[place] != 0 {
                    place = (place + 1) & mask;
                }
                next += 1;
                slots[place] = tag | next;
            }
        }
        self.slots = slots;
        self.entries.reserve_exact(count / 2 - self.entries.len());
    }
}
