use hashbrown::HashTable;

use super::Selection;

/// A look-up that walks a chain of so many answers makes it a table. For fewer, that is not worth an allocation.
const FEW: usize = 16;

/// Ends a chain.
const NONE: u32 = TABLE - 1;
/// Marks a head that is the index of a table.
const TABLE: u32 = 1 << 31;

#[derive(Clone, Copy)]
struct Entry {
    call: u32,
    hash: u32,
    /// What the head of its call was before it came.
    link: u32,
}

/// Finds the dense index of an answer from its call and the hash of its output. The outputs are stored elsewhere.
///
/// A rule concludes many answers for one call in a row, so each call has an index of its own, which stays cached.
#[derive(Default)]
pub(crate) struct AnswerIndex {
    entries: Vec<Entry>,
    /// By call: the latest answer of its chain, or its table.
    heads: Vec<u32>,
    tables: Vec<HashTable<u32>>,
}

impl AnswerIndex {
    pub(super) fn call_of(&self, answer: u32) -> u32 {
        self.entries[answer as usize].call
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// The answer of `call` with this hash that `is_wanted`. If there is none, the error is the index that it now has.
    #[inline]
    pub(crate) fn find_or_add(&mut self, call: u32, hash: u32, is_wanted: impl Fn(u32) -> bool) -> Result<u32, u32> {
        let head = self.heads.get(call as usize).copied().unwrap_or(NONE);
        let mut chained = 0;
        let found = match self.tables.get((head ^ TABLE) as usize) {
            Some(table) => table.find(widen(hash), |&answer| is_wanted(answer)).copied(),
            None => chain(&self.entries, head)
                .inspect(|_| chained += 1)
                .find(|&at| self.entries[at as usize].hash == hash && is_wanted(at)),
        };
        found.ok_or_else(|| self.add(call, hash, chained))
    }

    /// `chained` is the length of the chain of `call`, if that was walked.
    #[inline]
    fn add(&mut self, call: u32, hash: u32, chained: usize) -> u32 {
        let AnswerIndex { entries, heads, tables } = self;
        if heads.len() <= call as usize {
            heads.resize(call as usize + 1, NONE);
        }
        let (head, answer) = (&mut heads[call as usize], entries.len() as u32);
        entries.push(Entry { call, hash, link: *head });
        let hash_of = |&answer: &u32| widen(entries[answer as usize].hash);
        if let Some(table) = tables.get_mut((*head ^ TABLE) as usize) {
            table.insert_unique(widen(hash), answer, hash_of);
        } else if chained < FEW {
            *head = answer;
        } else {
            *head = TABLE | tables.len() as u32;
            tables.push(table_of(entries, answer));
        }
        answer
    }

    /// No answer before `first_new` is dropped, and the calls of those stay where they are.
    pub(super) fn retain(&mut self, first_new: usize, calls: &Selection, answers: &Selection) {
        let moves = |entry: &Entry| entry.call as usize >= calls.start;
        let start = first_new + self.entries[first_new..answers.start].iter().take_while(|entry| !moves(entry)).count();
        let tail = self.entries[start..].to_vec();
        tail.iter().for_each(|_| self.remove_latest());
        self.heads.truncate(calls.start);
        for (_, entry) in (start as u32..).zip(tail).filter(|&(answer, _)| answers.index(answer).is_some()) {
            let call = calls.index(entry.call).expect("the call of a kept answer is kept");
            _ = self.find_or_add(call, entry.hash, |_| false);
        }
        super::trim(&mut self.entries);
        super::trim(&mut self.heads);
        super::trim(&mut self.tables);
    }

    fn remove_latest(&mut self) {
        let Some(entry) = self.entries.pop() else { return };
        let (head, entries) = (&mut self.heads[entry.call as usize], &self.entries);
        let Some(table) = self.tables.get_mut((*head ^ TABLE) as usize) else {
            return *head = entry.link;
        };
        if let Ok(found) = table.find_entry(widen(entry.hash), |&other| other as usize == entries.len()) {
            found.remove();
        }
        // An answer with a chain before it is the one that made the table, which is then the latest.
        if entry.link & TABLE == 0 {
            self.tables.pop();
            *head = entry.link;
        } else if 8 * table.len() < table.capacity() {
            table.shrink_to(2 * table.len(), |&other| widen(entries[other as usize].hash));
        }
    }
}

/// A table of the chain that starts at `latest`.
#[inline(never)]
fn table_of(entries: &[Entry], latest: u32) -> HashTable<u32> {
    let (mut table, hash_of) = (HashTable::with_capacity(FEW + 1), |&at: &u32| widen(entries[at as usize].hash));
    chain(entries, latest).for_each(|answer| _ = table.insert_unique(hash_of(&answer), answer, hash_of));
    table
}

/// A `HashTable` reads both ends of a 64-bit hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn chain(entries: &[Entry], mut next: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || entries.get(next as usize).map(|entry| std::mem::replace(&mut next, entry.link)))
}

#[cfg(test)]
mod tests {
    use super::{AnswerIndex, Selection};

    #[test]
    fn an_index_is_a_place_among_the_answers_that_remain() {
        let rng = &mut fastrand::Rng::with_seed(0);
        let (mut index, mut answers) = (AnswerIndex::default(), Vec::<(u32, u32)>::new());
        for turn in 0..20_000 {
            // Call `n` has up to `n` answers, so there are chains of each length, and tables that grow.
            let call = rng.u32(1..40);
            let answer = (call, rng.u32(..call));
            let hash = (answer.1 % 23).wrapping_mul(0x9e37_79b9);
            let found = index.find_or_add(call, hash, |at| answers[at as usize].1 == answer.1);
            let place = answers.iter().position(|&other| other == answer);
            assert_eq!(found, place.map(|place| place as u32).ok_or(answers.len() as u32));
            answers.extend(found.is_err().then_some(answer));
            if turn % 300 == 299 {
                let tail = answers.split_off(rng.usize(..answers.len()));
                let keep: Vec<bool> = tail.iter().map(|_| rng.bool()).collect();
                index.retain(0, &Selection::keeping(40, &[]), &Selection::keeping(answers.len(), &keep));
                answers.extend(tail.into_iter().zip(keep).filter_map(|(answer, keep)| keep.then_some(answer)));
            }
        }
    }
}
