//! Notes what rules read where facts may change, and checks a suspect by those reads before its rules would run.
//!
//! See [`dependencies`](crate::engine::table) for the terms. Rules are pure, so a call whose premises are all as they were
//! would do just what it did. A premise of an earlier group is asked again and compared. One of the call's own group may
//! lead back to it, so all the suspects of the group that it reaches are checked together. Those that reach no premise
//! which has changed are restored: together they are the same system of rule instances as before, with the same solution.
//!
//! # Why no call runs that its reader would no longer ask for
//!
//! Reads are checked in the order in which they first happened. So when a read has its turn, all that led its rule there
//! is confirmed: the premises before it, and whatever gave those their outputs. A reader is checked no further once one of
//! its reads has changed, and neither is a call that has been found to rest on it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::retry::Abort;
use super::{Engine, Need};
use crate::engine::{Activity, Id, Read, Seen, Status};
use crate::rules::{HashSet, Limit, Outcome, Undecided};

/// The numbers of the reads to check, least first. Mostly there is just one, which needs no heap.
struct Turns {
    least: Option<u32>,
    rest: BinaryHeap<Reverse<u32>>,
}

impl Turns {
    fn pop(&mut self) -> Option<u32> {
        self.least.take().or_else(|| Some(self.rest.pop()?.0))
    }

    fn push(&mut self, number: Option<u32>) {
        let Some(number) = number else { return };
        match self.least {
            None if self.rest.peek().is_none_or(|next| number < next.0) => self.least = Some(number),
            Some(least) if number < least => {
                self.rest.push(Reverse(least));
                self.least = Some(number);
            }
            _ => self.rest.push(Reverse(number)),
        }
    }
}

impl Engine<'_> {
    /// The rules of `reader` have a premise of their own group.
    pub(super) fn note_member(&self, reader: Id, id: Id) -> Outcome {
        let call = self.table.call_of(id);
        if call == reader || !self.table.is_tracked(call) {
            return Ok(());
        }
        self.note_read(reader, call, self.table.seen_as_member(call))
    }

    /// They have had a premise decided. It `binds` if the rule goes on with each output in turn.
    pub(super) fn note_lemma(&self, reader: Id, id: Id, need: Need, binds: bool) -> Outcome {
        let table = self.table;
        if !table.is_tracked(id) || table.share_group(reader, id) {
            return Ok(());
        }
        // The order in which a rule is handed outputs is that in which it concludes its own.
        let is_ordered = binds && table.predicate(reader).has_output && !table.is_joined(reader);
        let seen = if need == Need::Answers { table.seen_as_answers(id, is_ordered) } else { table.seen_as_truth(id) };
        self.note_read(reader, id, seen)
    }

    fn note_read(&self, reader: Id, target: Id, seen: Seen) -> Outcome {
        let is_new = self.table.note_read(reader, target, seen).ok_or_else(|| Undecided::at(Limit::Capacity))?;
        self.meter.count_bytes(if is_new { size_of::<Read>() as i64 } else { 0 });
        Ok(())
    }

    /// Refreshes a call whose turn it is, and gives whether the table then has all that its rules would give.
    pub(super) fn is_restored(&self, call: Id) -> Outcome<bool> {
        self.refresh(call)?;
        let status = self.table.status(call);
        Ok(status.has(Status::COMPLETE) || (self.table.is_whole(call) && status.is_settled()))
    }

    /// Sees to it that `call` is no suspect. Only a timeout or a cancellation stops that, and leaves it one.
    pub(super) fn refresh(&self, call: Id) -> Outcome {
        if self.table.is_suspect(call) { self.check(call) } else { Ok(()) }
    }

    fn check(&self, root: Id) -> Outcome {
        let (table, mut suspects) = (self.table, HashSet::<Id>::default());
        let mut numbers = Turns { least: table.first_read(root), rest: BinaryHeap::new() };
        while let Some(number) = numbers.pop() {
            let Some(read) = table.read(number) else { continue };
            self.history.count(Activity::Check, 1);
            if !(self.settle_again(read)? && table.confirm(number, read)) {
                table.discard(read.reader);
                continue;
            }
            numbers.push(read.next());
            let is_new_suspect = matches!(read.seen, Seen::Member(_))
                && read.target != root
                && table.is_suspect(read.target)
                && suspects.insert(read.target);
            if is_new_suspect {
                numbers.push(table.first_read(read.target));
            }
        }
        suspects.into_iter().chain([root]).for_each(|call| table.restore(call));
        Ok(())
    }

    /// Asks for what `read` saw, and gives whether that is settled.
    ///
    /// A fresh solver might not have got as far as this premise. So an error, a panic or a limit only counts as a change:
    /// if the reader's rules do get there, they meet it again.
    fn settle_again(&self, Read { target, seen, .. }: Read) -> Outcome<bool> {
        let (began, need) =
            (self.meter.usage(), if let Seen::Answers { .. } = seen { Need::Answers } else { Need::Truth });
        let settled = Abort::catch(|| {
            // A check is bounded by the table and not by the limit on steps, and yet it must notice a cancellation.
            self.meter.refund(1, 0);
            self.meter.spend(1)?;
            match seen {
                Seen::Member(_) | Seen::Demanded => Ok(true),
                _ if self.has_overrun.get() && !self.table.predicate(target).is_fact => {
                    Ok(need.is_met(self.table.status(target)))
                }
                _ => self.ask(target, need).map(|_| true),
            }
        });
        match settled {
            Ok(is_settled) => return Ok(is_settled),
            Err(Abort::Error(undecided)) => match undecided.limit() {
                Some(Limit::Timeout(_) | Limit::Cancelled) => return Err(undecided),
                // The query gets its allowance back once. So that it ends, no later check starts a search.
                Some(Limit::Steps(_) | Limit::Judgments(_)) if !self.has_overrun.replace(true) => {
                    let now = self.meter.usage();
                    self.meter.refund(now.steps - began.steps, now.judgments - began.judgments);
                }
                _ => {}
            },
            Err(Abort::Panic(_)) => {}
        }
        self.recover();
        Ok(false)
    }
}
