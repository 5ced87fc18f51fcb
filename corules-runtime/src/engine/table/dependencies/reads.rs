//! All reads in one vector, each in two linked lists: those of its reader, in order, and those of its target.

use super::listings::Listing;
use crate::engine::table::lists::Link;
use crate::engine::table::{Id, Status, entry};

/// A call that is not complete may run in many searches. Once it has more reads than this, a collection drops those that repeat.
pub(super) const FEW_READS: u8 = 16;

/// What a rule saw of a premise.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Seen {
    /// The target is a call of the reader's own group, which was in this generation.
    Member(u32),
    /// The same for one that was a suspect. Its rules have not run since, so nothing rests on it yet.
    Demanded,
    /// Whether a judgment holds, unless that is undefined.
    Truth(Option<bool>),
    /// The answers of a call, and whether their order can show in what the reader concludes.
    Answers { listing: Listing, is_ordered: bool },
}

#[derive(Clone, Copy)]
pub(crate) struct Read {
    /// A call, or [`Id::NONE`] once that has been discarded. The read is then dead, and waits for a collection.
    pub(crate) reader: Id,
    pub(crate) target: Id,
    pub(crate) seen: Seen,
    next: Link,
    /// In the list of its target. It points to itself while it is not linked.
    next_reader: Link,
}

impl Read {
    /// The number of its reader's next read.
    pub(crate) fn next(&self) -> Option<u32> {
        self.next.item()
    }
}

/// What is kept for each call.
#[derive(Clone, Copy, Default)]
pub(super) struct Record {
    /// The ends of the list of its own reads.
    pub(super) first: Link,
    last: Link,
    /// The latest linked read of it, or of one of its answers.
    readers: Link,
    pub(super) generation: u32,
    /// That of its answers, once a rule has read them all.
    pub(super) listing: Option<Listing>,
    pub(super) is_suspect: bool,
    /// The status of a suspect, and how often it has been left half checked.
    pub(super) withdrawn: Status,
    pub(super) interruptions: u8,
    /// How many reads it has, up to [`FEW_READS`].
    count: u8,
}

#[derive(Default)]
pub(super) struct Reads {
    all: Vec<Read>,
    /// By predicate, and then by call.
    records: Vec<Vec<Record>>,
    /// How many reads came after the first few of their reader, and whether any call has started a new generation.
    pub(super) surplus: usize,
    pub(super) has_discarded: bool,
}

impl Reads {
    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn record(&self, call: Id) -> Record {
        let records = self.records.get(call.predicate());
        records.and_then(|records| records.get(call.index() as usize)).copied().unwrap_or_default()
    }

    #[inline]
    pub(super) fn record_mut(&mut self, call: Id) -> &mut Record {
        record_in(&mut self.records, call)
    }

    /// Each call that may have a record, with that.
    pub(super) fn records(&self) -> impl Iterator<Item = (Id, &Record)> {
        self.records.iter().enumerate().flat_map(|(predicate, records)| {
            (0..).zip(records).map(move |(index, record)| (Id::call(predicate, index), record))
        })
    }

    pub(super) fn live(&self, number: u32) -> Option<Read> {
        Some(self.all[number as usize]).filter(|read| read.reader != Id::NONE)
    }

    /// The reads of `call`, each with its number.
    pub(super) fn of(&self, call: Id) -> impl Iterator<Item = (u32, Read)> {
        let numbers = std::iter::successors(self.record(call).first.item(), |&number| self.all[number as usize].next());
        numbers.map(|number| (number, self.all[number as usize]))
    }

    /// Adds a read of `target`, which is `call` or one of its answers. Gives `false` if that only repeats the latest.
    pub(super) fn add(&mut self, call: Id, reader: Id, target: Id, seen: Seen) -> bool {
        let (link, readers) = (Link::to(self.all.len() as u32), &mut record_in(&mut self.records, call).readers);
        let is_same = |latest: &Read| (latest.reader, latest.target, latest.seen) == (reader, target, seen);
        if readers.item().is_some_and(|latest| is_same(&self.all[latest as usize])) {
            return false;
        }
        self.all.push(Read { reader, target, seen, next: Link::END, next_reader: std::mem::replace(readers, link) });
        let record = record_in(&mut self.records, reader);
        self.surplus += usize::from(record.count == FEW_READS);
        record.count = FEW_READS.min(record.count + 1);
        match std::mem::replace(&mut record.last, link).item() {
            Some(previous) => self.all[previous as usize].next = link,
            None => record.first = link,
        }
        true
    }

    /// Makes sure that a read is in the list of `call`, its target. It has now `seen` this.
    pub(super) fn link(&mut self, call: Id, number: u32, seen: Seen) {
        self.all[number as usize].seen = seen;
        if self.all[number as usize].next_reader == Link::to(number) {
            let next_reader = std::mem::replace(&mut self.record_mut(call).readers, Link::to(number));
            self.all[number as usize].next_reader = next_reader;
        }
    }

    /// Empties the list of the reads of `call`, and visits their readers.
    pub(super) fn unlink_readers(&mut self, call: Id, mut visit: impl FnMut(Id)) {
        let mut next = std::mem::take(&mut self.record_mut(call).readers);
        while let Some(number) = next.item() {
            let read = &mut self.all[number as usize];
            next = std::mem::replace(&mut read.next_reader, Link::to(number));
            if read.reader != Id::NONE {
                visit(read.reader);
            }
        }
    }

    /// `call` is no longer a suspect. A search that is under way may now rest those calls on it that have demanded it.
    pub(super) fn meet_demands(&mut self, call: Id) {
        let Record { readers: mut next, generation, .. } = self.record(call);
        while let Some(number) = next.item() {
            let read = self.all[number as usize];
            if read.seen == Seen::Demanded && read.reader != Id::NONE && !self.record(read.reader).is_suspect {
                self.all[number as usize].seen = Seen::Member(generation);
            }
            next = read.next_reader;
        }
    }

    /// The calls that have a linked read of `call` as a member of their group.
    pub(super) fn members_reading(&self, call: Id) -> impl Iterator<Item = Id> {
        let read = |link: Link| link.item().map(|number| &self.all[number as usize]);
        let linked = std::iter::successors(read(self.record(call).readers), move |latest| read(latest.next_reader));
        linked.filter(|read| matches!(read.seen, Seen::Member(_)) && read.reader != Id::NONE).map(|read| read.reader)
    }

    /// Ends the reads of `call`.
    pub(super) fn start_generation(&mut self, call: Id) {
        self.has_discarded = true;
        let record = self.record_mut(call);
        // Only a fact's can wrap, and is never looked at. Any other starts at zero again with each collection.
        let (mut next, generation) = (record.first, record.generation.wrapping_add(1));
        *record = Record { generation, readers: record.readers, ..Record::default() };
        while let Some(number) = next.item() {
            let read = &mut self.all[number as usize];
            (read.reader, next) = (Id::NONE, read.next);
        }
    }
}

#[inline]
fn record_in(records: &mut Vec<Vec<Record>>, call: Id) -> &mut Record {
    #[cold]
    fn grow(records: &mut Vec<Vec<Record>>, predicate: usize) {
        records.resize(predicate + 1, Vec::new());
    }
    if records.len() <= call.predicate() {
        grow(records, call.predicate());
    }
    entry(&mut records[call.predicate()], call.index())
}
