//! Adds to what the table knows, and keeps the lists of answers in step with the statuses.

use super::withdrawal::KNOWN;
use super::{Answers, Column, Id, Numbering, Outputs, Status, Table};

impl Table {
    pub(crate) fn learn(&self, id: Id, status: Status) {
        self.learn_column(&[id], &[status]);
    }

    /// For judgments of one column.
    fn learn_column(&self, ids: &[Id], statuses: &[Status]) {
        let (relation, is_tracked) = (&mut *self.relation_mut(ids[0].predicate()), self.is_tracked(ids[0]));
        let news = ids.iter().map(|id| id.index()).zip(statuses).filter(|&(_, &status)| status != Status::UNKNOWN);
        let Some(Outputs { index, answers, lists }) = relation.outputs.as_deref_mut().filter(|_| !ids[0].is_call())
        else {
            return news.for_each(|(call, &status)| _ = self.learn_in(&mut relation.calls, call, status));
        };
        for (answer, &status) in news {
            let (before, call) = (self.learn_in(answers, answer, status), index.call_of(answer));
            for which in [Answers::Bounded, Answers::Holding] {
                if which.lists(before | status) && !which.lists(before) {
                    lists[which as usize].push(call, answer);
                }
            }
            if is_tracked && before == Status::UNKNOWN {
                lists[KNOWN].push(call, answer);
            }
        }
    }

    /// Gives what was known before.
    fn learn_in(&self, column: &mut Column, index: u32, status: Status) -> Status {
        let known = column.status_mut(index);
        let before = std::mem::replace(known, *known | status);
        debug_assert!(known.is_consistent());
        let is_first = before == Status::UNKNOWN && status != Status::UNKNOWN && index as usize >= column.kept;
        self.unknown.update(|unknown| unknown - usize::from(is_first));
        before
    }

    /// As [`learn`](Self::learn), for many calls.
    #[inline]
    pub(crate) fn learn_calls(&self, mut calls: impl Iterator<Item = (Id, Status)>) {
        let mut next = calls.next();
        while let Some((first, _)) = next {
            let column = &mut self.relation_mut(first.predicate()).calls;
            while let Some((call, status)) = next.filter(|(call, _)| call.shares_column(first)) {
                self.learn_in(column, call.index(), status);
                next = calls.next();
            }
        }
    }

    /// The same for each judgment of `numbering`, given a status for each number.
    pub(crate) fn learn_all(&self, numbering: &Numbering, statuses: &[Status]) {
        let mut rest = statuses;
        for ids in numbering.listed.chunk_by(|a, &b| a.shares_column(b)) {
            let statuses = rest.split_off(..ids.len()).expect("each has a status");
            if ids[0] != Id::NONE {
                self.learn_column(ids, statuses);
            }
        }
        let stretch = numbering.listed.len()..;
        // The last goes first, so that its column grows at once.
        self.learn_calls(numbering.ids_from(stretch.start).zip(statuses[stretch].iter().copied()).rev());
    }
}
