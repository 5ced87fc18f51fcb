//! What the calls that rest on facts have read, so that a change takes back only what it may affect.
//!
//! Each premise that a call's rules reach is a [`Read`]. When a fact changes, each call that has read it, directly or
//! not, becomes a *suspect*: what is known about it is withdrawn from the table, and kept here. Once a suspect is needed,
//! its reads are checked. Then its knowledge is *restored*, or else it is *discarded* with its reads, and the call starts
//! its next *generation*. So the rest of the engine never sees a stale verdict, and to it a suspect is just unknown.
//!
//! # Invariants
//!
//! - What is known about a call follows from its rules and from what its reads saw.
//! - **A call that is no suspect rests on no suspect**, and each read that it rests on is linked to its target. So a change
//!   finds all that it may affect.
//! - A read that a change has followed is unlinked until it is checked. So further changes do not pay for it again.
//! - Reads are numbered in the order in which they happened.

mod collect;
mod listings;
mod reads;

use listings::Listings;
pub(crate) use reads::{Read, Seen};
use reads::{Reads, Record};

use super::withdrawal::Withdrawn;
use super::{Extras, Id, Status, Table};
use crate::rules::{HashMap, HashSet, Uses};

#[derive(Default)]
pub(super) struct Dependencies {
    reads: Reads,
    listings: Listings,
    /// Of each suspect that had any answers.
    withdrawn: HashMap<Id, Withdrawn>,
    /// The calls that are known by other means than a search, so that any change may affect them.
    untraced: HashSet<Id>,
    /// What it took to collect the table last time, and how much larger the keys are since, both in entries.
    collected: usize,
    growth: usize,
}

impl Table {
    pub(crate) fn is_tracked(&self, id: Id) -> bool {
        self.rests_on(id, Uses::FACTS)
    }

    fn record(&self, call: Id) -> Record {
        self.extras().map(|extras| extras.dependencies.reads.record(call)).unwrap_or_default()
    }

    pub(crate) fn is_suspect(&self, call: Id) -> bool {
        self.record(call).is_suspect
    }

    /// What a rule sees of a premise of its own group. That is not its verdict, which is yet to come.
    pub(crate) fn seen_as_member(&self, call: Id) -> Seen {
        let record = self.record(call);
        if record.is_suspect { Seen::Demanded } else { Seen::Member(record.generation) }
    }

    /// What it sees of a settled judgment.
    pub(crate) fn seen_as_truth(&self, id: Id) -> Seen {
        Seen::Truth(self.status(id).truth())
    }

    /// What it sees of the outputs of a complete call.
    pub(crate) fn seen_as_answers(&self, call: Id, is_ordered: bool) -> Seen {
        let Dependencies { reads, listings, .. } = &mut self.extras_mut().dependencies;
        let listing = *reads.record_mut(call).listing.get_or_insert_with(|| listings.add(self, call));
        Seen::Answers { listing, is_ordered }
    }

    /// Gives whether it is new, and `None` if there is no room for it.
    pub(crate) fn note_read(&self, reader: Id, target: Id, seen: Seen) -> Option<bool> {
        let Dependencies { reads, listings, .. } = &mut self.extras_mut().dependencies;
        debug_assert!(!reads.record(reader).is_suspect, "a suspect is checked before its rules run");
        (reads.len().max(listings.len()) < 1 << 30).then(|| reads.add(self.call_of(target), reader, target, seen))
    }

    /// The number of the first read of `call`.
    pub(crate) fn first_read(&self, call: Id) -> Option<u32> {
        self.record(call).first.item()
    }

    /// Nothing if its reader has been discarded.
    pub(crate) fn read(&self, number: u32) -> Option<Read> {
        self.extras()?.dependencies.reads.live(number)
    }

    /// Whether a read would see the same now. If so, it is linked again. The target must be as settled as it was then.
    pub(crate) fn confirm(&self, number: u32, read: Read) -> bool {
        let call = self.call_of(read.target);
        let now = match read.seen {
            Seen::Demanded => return true,
            Seen::Member(_) => Seen::Member(self.record(call).generation),
            Seen::Truth(_) => self.seen_as_truth(read.target),
            Seen::Answers { is_ordered, .. } => self.seen_as_answers(call, is_ordered),
        };
        let Dependencies { reads, listings, .. } = &mut self.extras_mut().dependencies;
        let seen = match (read.seen, now) {
            (before, now) if before == now => now,
            (Seen::Answers { listing: before, is_ordered }, Seen::Answers { listing, .. }) => {
                if listings.are_equal(before, listing) {
                    // The other readers of the old listing then need not compare it.
                    reads.record_mut(call).listing = Some(before);
                    read.seen
                } else if !is_ordered && listings.are_permutations(before, listing) {
                    now
                } else {
                    return false;
                }
            }
            _ => return false,
        };
        reads.link(call, number, seen);
        true
    }

    /// Notes that a suspect is left half checked, and gives how often it has been.
    pub(crate) fn interrupt(&self, call: Id) -> u8 {
        let Dependencies { reads, .. } = &mut self.extras_mut().dependencies;
        let count = &mut reads.record_mut(call).interruptions;
        *count = count.saturating_add(1);
        *count
    }

    /// Forgets what is known about `call`, and makes suspects of all that rest on it.
    pub(crate) fn invalidate(&self, call: Id) {
        let mut calls = vec![call];
        while let Some(call) = calls.pop() {
            let Dependencies { reads, withdrawn, .. } = &mut self.extras_mut().dependencies;
            let record = reads.record_mut(call);
            if record.is_suspect {
                continue;
            }
            (record.is_suspect, record.withdrawn, record.interruptions) = (true, self.withdraw_call(call), 0);
            withdrawn.extend(Some((call, self.withdraw_answers(call))).filter(|(_, answers)| !answers.is_empty()));
            reads.unlink_readers(call, |reader| calls.push(reader));
        }
        self.discard(call);
    }

    /// Ends the suspicion of `call`, whose reads have all been confirmed. It does nothing to a call that is no suspect.
    pub(crate) fn restore(&self, call: Id) {
        let dependencies = &mut self.extras_mut().dependencies;
        if let Some((status, answers)) = dependencies.acquit(call, self.predicate(call).has_output) {
            self.learn(call, status);
            self.restore_answers(answers);
            dependencies.reads.meet_demands(call);
        }
    }

    /// The same for one that has to run again. So do the suspects of its group that have been found to rest on it.
    pub(crate) fn discard(&self, call: Id) {
        let (mut next, mut later) = (Some(call), Vec::new());
        while let Some(call) = next.take().or_else(|| later.pop()) {
            let Extras { dependencies, origins, reasons } = &mut *self.extras_mut();
            let Some((_, answers)) = dependencies.acquit(call, self.predicate(call).has_output) else { continue };
            for id in answers.into_iter().map(|(answer, _)| answer).chain(origins.remove(call)).chain([call]) {
                self.drop_rank(id);
                reasons.remove(id);
            }

            later.extend(dependencies.reads.members_reading(call));
            dependencies.reads.start_generation(call);
            dependencies.reads.meet_demands(call);
        }
    }

    /// Notes that something is about to be learnt about `call` that no recorded read accounts for.
    pub(crate) fn note_untraced(&self, call: Id) {
        if self.is_tracked(call) {
            self.discard(call);
            self.extras_mut().dependencies.untraced.insert(call);
        }
    }

    /// Some fact has changed, whether or not a call has read it.
    pub(crate) fn invalidate_untraced(&self) {
        let untraced = std::mem::take(&mut self.extras_mut().dependencies.untraced);
        untraced.into_iter().for_each(|call| self.invalidate(call));
    }
}

impl Dependencies {
    /// Makes `call` no suspect, and if it was one, gives what had been withdrawn.
    fn acquit(&mut self, call: Id, has_output: bool) -> Option<(Status, Withdrawn)> {
        let record = self.reads.record_mut(call);
        std::mem::take(&mut record.is_suspect).then(|| {
            let answers = if has_output { self.withdrawn.remove(&call) } else { None };
            (std::mem::take(&mut record.withdrawn), answers.unwrap_or_default())
        })
    }
}
