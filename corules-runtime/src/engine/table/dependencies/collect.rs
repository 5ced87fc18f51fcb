//! Collections of a table that has facts. Any judgment may lose its status there, so each looks at the whole table.
//!
//! One is due when the table may have doubled since the last. So it takes constant time for each entry that is added,
//! and the garbage is at most proportional to the rest. It is left out if it could drop only a small part, as
//! while a solver first fills its table.

use super::listings::{Listing, Listings};
use super::reads::FEW_READS;
use super::{Dependencies, Reads, Seen};
use crate::engine::table::{Id, Renumbering, Status, Table};
use crate::rules::{HashMap, HashSet};

/// What a read or a judgment takes, roughly.
const ENTRY_BYTES: u64 = 32;
/// No call gets to this generation.
const OUTDATED: u32 = u32::MAX;

/// By number, whether a collection keeps each read.
pub(crate) struct KeptReads(Vec<bool>);

impl Table {
    /// Notes what the keys and outputs take that a query has added.
    #[inline]
    pub(crate) fn note_growth(&self, bytes: u64) {
        if bytes > 0 {
            let growth = &mut self.extras_mut().dependencies.growth;
            *growth = growth.saturating_add((bytes / ENTRY_BYTES).try_into().unwrap_or(usize::MAX));
        }
    }

    #[inline]
    pub(crate) fn is_collection_due(&self, slack: usize) -> bool {
        let Dependencies { reads, listings, collected, growth, .. } = &mut self.extras_mut().dependencies;
        // A query that panicked has not told its growth.
        let size = (*growth).max(self.unknown.get()).saturating_add(reads.len() + listings.len());
        if size <= collected.saturating_mul(2).saturating_add(slack) {
            return false;
        }
        // Until a call is discarded, the garbage is reads that repeat, and unknown judgments with their first few reads.
        let droppable = self.unknown.get().saturating_mul(FEW_READS.into()).saturating_add(reads.surplus);
        let is_due = reads.has_discarded || droppable > reads.len() / 2 || self.has_garbage(usize::MAX);
        *collected = if is_due { *collected } else { size };
        is_due
    }

    /// Chooses to keep the reads of the calls about which something is known, and of all that those have read.
    /// Adds the judgments that they mention to `needed`.
    pub(crate) fn select_dependencies(&self, needed: &mut Vec<Id>) -> KeptReads {
        let Dependencies { reads, listings, withdrawn, .. } = &self.extras_mut().dependencies;
        let mut kept = vec![false; reads.len()];
        let (mut calls, mut listed) = (Vec::new(), vec![false; listings.len() + 1]);
        for (call, record) in reads.records() {
            let is_withdrawn =
                record.is_suspect && (record.withdrawn != Status::UNKNOWN || withdrawn.contains_key(&call));
            if is_withdrawn {
                needed.push(call);
                needed.extend(withdrawn.get(&call).into_iter().flatten().map(|&(answer, _)| answer));
            }
            calls.extend((is_withdrawn || self.knows_of(call)).then_some(call));

            while let Some(call) = calls.pop() {
                if reads.record(call).first.item().is_none_or(|first| kept[first as usize]) {
                    continue;
                }
                let mut distinct = None;
                for (place, (number, read)) in reads.of(call).enumerate() {
                    if place >= FEW_READS.into()
                        && !distinct.get_or_insert_with(HashSet::default).insert((read.target, read.seen))
                    {
                        continue;
                    }
                    kept[number as usize] = true;
                    needed.extend(Some(read.target).filter(|&target| !self.has_own_status(target)));
                    calls.push(self.call_of(read.target));
                    if let Seen::Answers { listing, .. } = read.seen
                        && !std::mem::replace(&mut listed[listing.position()], true)
                    {
                        let answers = listings.answers(read.target, listing);
                        needed.extend(answers.filter(|&answer| !self.has_own_status(answer)));
                    }
                }
            }
        }
        KeptReads(kept)
    }

    fn has_own_status(&self, id: Id) -> bool {
        self.relation(id).column(id).status(id.index()) != Status::UNKNOWN
    }

    /// Writes the dependencies anew, for a table whose judgments have been renumbered.
    pub(crate) fn retain_dependencies(&mut self, KeptReads(kept): KeptReads, renumbering: &Renumbering) {
        let old = std::mem::take(&mut self.extras_mut().dependencies);
        let (renumber, mut reads, mut listings) = (|id| renumbering.id(id), Reads::default(), Listings::default());
        let mut copies = vec![None::<Listing>; old.listings.len() + 1];

        let numbers = (0..).zip(kept).filter_map(|(number, is_kept)| is_kept.then_some(number));
        for read in numbers.filter_map(|number| old.reads.live(number)) {
            let seen = match read.seen {
                Seen::Member(generation) if generation == old.reads.record(read.target).generation => Seen::Member(0),
                Seen::Member(_) => Seen::Member(OUTDATED),
                Seen::Demanded | Seen::Truth(_) => read.seen,
                Seen::Answers { listing, is_ordered } => {
                    let copy = || listings.copy(&old.listings, read.target, listing, renumber);
                    Seen::Answers { listing: *copies[listing.position()].get_or_insert_with(copy), is_ordered }
                }
            };
            let target = renumber(read.target);
            reads.add(self.call_of(target), renumber(read.reader), target, seen);
        }

        for (call, record) in old.reads.records().filter(|(_, record)| record.is_suspect || record.listing.is_some()) {
            let Some(call) = renumbering.get(call) else { continue };
            let new = reads.record_mut(call);
            (new.is_suspect, new.withdrawn) = (record.is_suspect, record.withdrawn);
            new.listing = record.listing.and_then(|listing| copies[listing.position()]);
        }
        let mut withdrawn = HashMap::default();
        for (call, mut answers) in old.withdrawn {
            answers.iter_mut().for_each(|(answer, _)| *answer = renumber(*answer));
            withdrawn.insert(renumber(call), answers);
        }
        let untraced = old.untraced.into_iter().filter_map(|call| renumbering.get(call)).collect();
        let judgments: usize = renumbering.0.iter().flatten().map(|selection| selection.len).sum();
        let collected = judgments + reads.len() + listings.len();
        self.extras_mut().dependencies = Dependencies { reads, listings, withdrawn, untraced, collected, growth: 0 };
    }
}
