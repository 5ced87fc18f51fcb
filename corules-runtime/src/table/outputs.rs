use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::interner::Entry;
use super::{Id, Record};

/// Where the answers of one call are: `NONE`, the index of its only one, or `SEVERAL` and the index of a table.
type Directory = u32;
const NONE: Directory = u32::MAX;
const SEVERAL: Directory = 1 << 31;

/// Gives dense indices to answers, each of which is a call and an output.
///
/// A rule concludes many answers for one call in a row, so each call has an index of its own, which stays cached.
/// Most calls have one answer, and need none.
pub(super) struct Outputs<O> {
    pub(super) entries: Vec<Entry<(Id, O)>>,
    /// By call.
    directories: Vec<Directory>,
    tables: Vec<HashTable<u32>>,
    hasher: RandomState,
}

impl<O> Default for Outputs<O> {
    fn default() -> Self {
        Outputs { entries: Vec::new(), directories: Vec::new(), tables: Vec::new(), hasher: RandomState::default() }
    }
}

impl<O: Eq + Hash> Outputs<O> {
    /// A panic in the user's `Hash` or `Eq` leaves the answers as they were.
    #[inline]
    pub(super) fn intern(&mut self, call: Id, output: O) -> u32 {
        let Outputs { entries, directories, tables, hasher } = self;
        let (call_index, fresh) = (call.index() as usize, entries.len() as u32);
        if directories.len() <= call_index {
            directories.resize(call_index + 1, NONE);
        }
        let output_of = |&index: &u32| &entries[index as usize].key.1;
        let hash_of = |index: &u32| hasher.hash_one(output_of(index));
        let directory = &mut directories[call_index];
        if *directory == NONE {
            *directory = fresh;
        } else {
            if *directory & SEVERAL == 0 {
                if *output_of(directory) == output {
                    return *directory;
                }
                let mut table = HashTable::with_capacity(14);
                table.insert_unique(hash_of(directory), *directory, hash_of);
                *directory = SEVERAL | tables.len() as u32;
                tables.push(table);
            }
            let table = &mut tables[(*directory & !SEVERAL) as usize];
            let entry = table.entry(hasher.hash_one(&output), |index| *output_of(index) == output, hash_of);
            let index = *entry.or_insert(fresh).get();
            if index != fresh {
                return index;
            }
        }
        entries.push(Entry { key: (call, output), record: Record::default() });
        fresh
    }
}
