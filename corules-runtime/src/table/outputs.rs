use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::interner::Entry;
use super::{Id, Record};

/// The most answers that a call keeps in a chain. A table for so few would take more memory than they do.
const FEW: usize = 4;

/// Ends a chain.
const NONE: u32 = TABLE - 1;
/// Marks a directory that is the index of a table.
const TABLE: u32 = 1 << 31;

/// Gives dense indices to answers, each of which is a call and an output.
///
/// A rule concludes many answers for one call in a row, so each call has an index of its own, which stays cached.
pub(super) struct Outputs<O> {
    pub(super) entries: Vec<Entry<(Id, O)>>,
    /// By call: the first answer of its chain, or its table.
    directories: Vec<u32>,
    /// By answer: the next of its chain.
    links: Vec<u32>,
    tables: Vec<HashTable<u32>>,
    hasher: RandomState,
}

impl<O> Default for Outputs<O> {
    fn default() -> Self {
        let (entries, directories, links, tables, hasher) = Default::default();
        Outputs { entries, directories, links, tables, hasher }
    }
}

impl<O: Eq + Hash> Outputs<O> {
    /// A panic in the user's `Hash` or `Eq` leaves the answers as they were.
    #[inline]
    pub(super) fn intern(&mut self, call: Id, output: O) -> u32 {
        let Outputs { entries, directories, links, tables, hasher } = self;
        let (call_index, fresh) = (call.index() as usize, entries.len() as u32);
        if directories.len() <= call_index {
            directories.resize(call_index + 1, NONE);
        }
        let directory = &mut directories[call_index];
        let is_wanted = |&index: &u32| entries[index as usize].key.1 == output;
        let hash_of = |&index: &u32| hasher.hash_one(&entries[index as usize].key.1);

        if *directory & TABLE == 0 {
            if let Some(index) = chain(links, *directory).find(is_wanted) {
                return index;
            }
            if chain(links, *directory).count() == FEW {
                let mut table = HashTable::with_capacity(3 * FEW);
                for index in chain(links, *directory) {
                    table.insert_unique(hash_of(&index), index, hash_of);
                }
                *directory = TABLE | tables.len() as u32;
                tables.push(table);
            }
        }
        if *directory & TABLE == 0 {
            links.push(std::mem::replace(directory, fresh));
        } else {
            let table = &mut tables[(*directory & !TABLE) as usize];
            let index = *table.entry(hasher.hash_one(&output), is_wanted, hash_of).or_insert(fresh).get();
            if index != fresh {
                return index;
            }
            links.push(NONE);
        }
        entries.push(Entry { key: (call, output), record: Record::default() });
        fresh
    }
}

#[inline]
fn chain(links: &[u32], mut next: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || links.get(next as usize).map(|&link| std::mem::replace(&mut next, link)))
}

#[cfg(test)]
mod tests {
    use super::{Id, Outputs};

    #[test]
    fn an_index_is_the_place_of_first_appearance() {
        let (mut outputs, mut seen) = (Outputs::default(), Vec::new());
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..5000 {
            // Call `n` has up to `n` answers, so there are chains of each length, and tables that grow.
            let call = rng.u32(1..40);
            let answer = (call, rng.u32(..call));
            if !seen.contains(&answer) {
                seen.push(answer);
            }
            assert_eq!(seen[outputs.intern(Id(call), answer.1) as usize], answer);
        }
        assert_eq!(outputs.entries.len(), seen.len());
    }
}
