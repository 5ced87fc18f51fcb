//! Notes what rules read where facts may change, and checks a suspect by those reads before its rules would run.
//!
//! See [`dependencies`](crate::engine::table) for the terms. Rules are pure, so a call whose premises are all as they were
//! would do just what it did. A premise of an earlier group is asked again and compared. One of the call's own group may
//! lead back to it, so all the suspects of the group that it reaches are checked together. Those that reach no premise
//! which has changed are restored: together they are the same system of rule instances as before, with the same solution.
//!
//! # Why no call runs that its reader would no longer ask for
//!
//! The reads of a call are checked in order, and no further once one has changed. In a group without outputs that is
//! enough, since only a premise of an earlier group can guard another. Its suspects take turns breadth first, as in a search.
//! With outputs, all reads are checked in the order in which they first happened. So when one has its turn, whatever gave
//! the premises before it their outputs is confirmed too.
//!
//! The first change decides that the root runs again, and that run may have no use for the other suspects. So the check ends
//! there, unless it has gone through a suspect that was left in this way several times. That keeps all checks linear.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::retry::Abort;
use super::{Engine, Need};
use crate::engine::{Activity, Id, Read, Seen, Status};
use crate::rules::{HashMap, Limit, Outcome, Undecided};

/// How often a check may leave a suspect half checked.
const INTERRUPTIONS: u8 = 3;

/// When a read is checked: by the place of its reader if the group has no outputs, and then by its number.
type Turn = (u32, u32);

/// The reads to check, least first. Mostly there is just one, which needs no heap.
struct Turns {
    least: Option<Turn>,
    rest: BinaryHeap<Reverse<Turn>>,
}

impl Turns {
    fn pop(&mut self) -> Option<Turn> {
        self.least.take().or_else(|| Some(self.rest.pop()?.0))
    }

    fn push(&mut self, place: u32, number: Option<u32>) {
        let Some(turn) = number.map(|number| (place, number)) else { return };
        match self.least {
            None if self.rest.peek().is_none_or(|next| turn < next.0) => self.least = Some(turn),
            Some(least) if turn < least => {
                self.rest.push(Reverse(least));
                self.least = Some(turn);
            }
            _ => self.rest.push(Reverse(turn)),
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
        let (table, has_outputs) = (self.table, self.table.group(root).has_outputs);
        // Those beside the root, each with its place.
        let (mut suspects, mut is_thorough) = (HashMap::<Id, u32>::default(), false);
        let mut turns = Turns { least: table.first_read(root).map(|first| (0, first)), rest: BinaryHeap::new() };
        while let Some((place, number)) = turns.pop() {
            let Some(read) = table.read(number) else { continue };
            self.history.count(Activity::Check, 1);
            if !(self.settle_again(read)? && table.confirm(number, read)) {
                table.discard(read.reader);
                is_thorough = is_thorough || !self.may_leave(&suspects, (place, number));
                if is_thorough {
                    continue;
                }
                return Ok(());
            }
            turns.push(place, read.next());
            if matches!(read.seen, Seen::Member(_)) && read.target != root && table.is_suspect(read.target) {
                let place = if has_outputs { 0 } else { suspects.len() as u32 + 1 };
                if suspects.try_insert(read.target, place).is_ok() {
                    turns.push(place, table.first_read(read.target));
                }
            }
        }
        suspects.into_keys().chain([root]).for_each(|call| table.restore(call));
        Ok(())
    }

    /// Notes that a check would end at the turn `now`, and gives whether it may.
    fn may_leave(&self, suspects: &HashMap<Id, u32>, now: Turn) -> bool {
        let has_begun =
            |&(&call, &place): &(&Id, &u32)| self.table.first_read(call).is_some_and(|first| (place, first) < now);
        suspects.iter().filter(has_begun).map(|(&call, _)| self.table.interrupt(call)).max() <= Some(INTERRUPTIONS)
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
