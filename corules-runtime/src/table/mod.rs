//! What a solver remembers from query to query: judgments as dense ids, and what is known about each.

mod interner;
mod lists;
mod outputs;
mod record;
mod status;

pub(crate) use interner::Batch;
use interner::Interner;
pub(crate) use lists::Lists;
use outputs::Outputs;
pub(crate) use record::{Found, Id, Record};
pub(crate) use status::Status;

use crate::budget::{Limit, Undecided};
use crate::contract::System;
use crate::info::PredicateInfo;

const LARGE: usize = 1 << 12;

/// Which of a call's answers to list. Both come in order of discovery.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answers {
    /// Those in the bound.
    Bounded,
    /// Those that hold.
    Holding,
}

/// The judgments of one group.
pub(crate) struct Table<S: System> {
    calls: Interner<S::Call>,
    answers: Outputs<S::Output>,
    bounded: Lists,
    holding: Lists,
    /// Of calls and of answers, as far as they are in a bound.
    ranks: [Vec<u32>; 2],
    last_rank: u32,
    /// Everything that has a mark, in order of marking. A panic may leave marks, so every user starts with `unmark`.
    marked: Vec<Id>,
}

impl<S: System> Default for Table<S> {
    fn default() -> Self {
        Table {
            calls: Interner::default(),
            answers: Outputs::default(),
            bounded: Lists::default(),
            holding: Lists::default(),
            ranks: Default::default(),
            last_rank: 0,
            marked: Vec::new(),
        }
    }
}

impl<S: System> Table<S> {
    const MAX_MARKS: usize = (1 << (32 - Status::BITS)) - 1;

    /// Fails if one more search could run out of ids.
    pub(crate) fn check_room(&self) -> Result<(), Undecided> {
        let is_full = self.calls.entries.len().max(self.answers.entries.len()) > 1 << 30;
        if is_full { Err(Undecided::at(Limit::Capacity)) } else { Ok(()) }
    }

    #[inline(always)]
    pub(crate) fn intern_call(&mut self, call: S::Call) -> Id {
        Id(self.calls.intern(call))
    }

    /// The answer of `call` with this output, or the call itself if there is no output.
    #[inline]
    pub(crate) fn intern_answer(&mut self, call: Id, output: Option<S::Output>) -> Id {
        let Some(output) = output else { return call };
        Id(self.answers.intern(call, output) | Id::ANSWER)
    }

    /// Whether looking up a call is likely to miss the cache, so that batching pays.
    #[inline]
    pub(crate) fn is_large(&self) -> bool {
        self.calls.entries.len() >= LARGE
    }

    /// Interns the calls of `batch` in order, and leaves it empty.
    #[inline(always)]
    pub(crate) fn intern_calls(&mut self, batch: &mut Batch<S::Call>, mut each: impl FnMut(Found<'_>)) {
        self.calls.intern_batch(batch, |index, record| each(Found { id: Id(index), record, marked: &mut self.marked }));
    }

    #[inline(always)]
    pub(crate) fn find(&mut self, id: Id) -> Found<'_> {
        let index = id.index() as usize;
        let record =
            if id.is_call() { &mut self.calls.entries[index].record } else { &mut self.answers.entries[index].record };
        Found { id, record, marked: &mut self.marked }
    }

    pub(crate) fn call_count(&self) -> u32 {
        self.calls.entries.len() as u32
    }

    #[inline]
    pub(crate) fn call_of(&self, id: Id) -> Id {
        if id.is_call() { id } else { self.answers.entries[id.index() as usize].key.0 }
    }

    #[inline]
    pub(crate) fn call(&self, id: Id) -> &S::Call {
        &self.calls.entries[self.call_of(id).0 as usize].key
    }

    #[inline]
    pub(crate) fn output(&self, id: Id) -> Option<&S::Output> {
        (!id.is_call()).then(|| &self.answers.entries[id.index() as usize].key.1)
    }

    #[inline]
    pub(crate) fn predicate(&self, id: Id) -> &'static PredicateInfo {
        S::predicate(self.call(id))
    }

    pub(crate) fn goal(&self, id: Id) -> S::Goal {
        S::goal(self.call(id).clone(), self.output(id).cloned())
    }

    /// Says that `undecided` happened at `id`, unless it names a place already.
    #[cold]
    pub(crate) fn blame(&self, undecided: Undecided, id: Id) -> Undecided {
        if undecided.predicate().is_some() {
            return undecided;
        }
        undecided.within(self.predicate(id).name, vec![self.goal(id).to_string()])
    }

    #[inline]
    pub(crate) fn record(&self, id: Id) -> Record {
        let index = id.index() as usize;
        if id.is_call() { self.calls.entries[index].record } else { self.answers.entries[index].record }
    }

    /// Also knows that a complete call has no further answers.
    #[inline(always)]
    pub(crate) fn status(&self, id: Id) -> Status {
        let status = self.record(id).status();
        if id.is_call() || status.is_settled() {
            return status;
        }
        status | Status::EXCLUDED.when(self.record(self.call_of(id)).status().has(Status::COMPLETE))
    }

    /// When it entered the bound. Some instance derives it from premises of lower rank.
    #[inline]
    pub(crate) fn rank(&self, id: Id) -> u32 {
        self.ranks[usize::from(!id.is_call())].get(id.index() as usize).copied().unwrap_or(0)
    }

    /// Starts to fetch the ranks of these calls, if the group has any.
    #[inline]
    pub(crate) fn prefetch_ranks(&self, calls: impl Iterator<Item = Id>) {
        if !self.ranks[0].is_empty() {
            calls.for_each(|call| prefetch_index::prefetch_index(&self.ranks[0], call.index() as usize));
        }
    }

    /// Ranks judgments that are in the bound, each after the premises that derive it. An earlier rank stays.
    pub(crate) fn rank_marked(&mut self, marks: &[u32]) {
        if marks.is_empty() {
            return;
        }
        self.ranks[0].resize(self.calls.entries.len(), 0);
        self.ranks[1].resize(self.answers.entries.len(), 0);
        for &mark in marks {
            let id = self.marked[mark as usize];
            // `Id::NONE` is out of range.
            if let Some(rank) = self.ranks[usize::from(!id.is_call())].get_mut(id.index() as usize) {
                self.last_rank += u32::from(*rank == 0);
                *rank = if *rank == 0 { self.last_rank } else { *rank };
            }
        }
    }

    /// Adds to what is known.
    #[inline]
    pub(crate) fn learn(&mut self, id: Id, status: Status) {
        let record = self.find(id).record;
        let news = status.without(record.status());
        record.0 |= status.bits();
        if !id.is_call() {
            self.list_answer(id, news);
        }
    }

    /// Adds to what is known about each marked judgment.
    pub(crate) fn learn_marked(&mut self, statuses: &[Status]) {
        for (mark, &status) in statuses.iter().enumerate() {
            let id = self.marked[mark];
            if id != Id::NONE {
                self.learn(id, status);
            }
        }
    }

    fn list_answer(&mut self, id: Id, news: Status) {
        let call = self.call_of(id).0;
        if news.has(Status::BOUNDED) {
            self.bounded.push(call, id.index());
        }
        if news.has(Status::HOLDS) {
            self.holding.push(call, id.index());
        }
    }

    /// The answer of `call` that follows `previous`, or its first.
    #[inline]
    pub(crate) fn answer_after(&self, call: Id, which: Answers, previous: Option<Id>) -> Option<Id> {
        let lists = if which == Answers::Bounded { &self.bounded } else { &self.holding };
        lists.after(call.0, previous.map(Id::index)).map(|index| Id(index | Id::ANSWER))
    }

    pub(crate) fn answers(&self, call: Id, which: Answers) -> impl Iterator<Item = Id> {
        std::iter::successors(self.answer_after(call, which, None), move |&id| self.answer_after(call, which, Some(id)))
    }

    /// The answer that stands for a call "with some output": the first that holds, or the one that first put the
    /// call in the bound, whose rank is below the call's.
    pub(crate) fn representative(&self, call: Id, which: Answers) -> Id {
        let mut answers = self.answers(call, which);
        let rank = self.rank(call);
        answers.find(|&answer| which == Answers::Holding || self.rank(answer) < rank).expect("the call has an answer")
    }

    /// The whole judgments that `id` stands for: itself, or the answers of a call with outputs.
    pub(crate) fn judgments(&self, id: Id, which: Answers) -> impl Iterator<Item = Id> {
        let is_whole = !id.is_call() || !self.predicate(id).has_output;
        let flag = if which == Answers::Bounded { Status::BOUNDED } else { Status::HOLDS };
        let itself = (is_whole && self.status(id).has(flag)).then_some(id);
        itself.into_iter().chain((!is_whole).then(|| self.answers(id, which)).into_iter().flatten())
    }

    #[inline]
    pub(crate) fn marked(&self) -> &[Id] {
        &self.marked
    }

    /// Takes up the next mark, for nothing in the table.
    #[inline]
    pub(crate) fn skip_mark(&mut self) -> u32 {
        if self.marked.capacity() == 0 {
            self.marked.reserve(64);
        }
        self.marked.push(Id::NONE);
        self.marked.len() as u32 - 1
    }

    #[inline]
    pub(crate) fn mark_as(&mut self, id: Id, mark: u32) {
        self.find(id).mark_as(mark);
    }

    pub(crate) fn check_marks(count: usize) -> Result<(), Undecided> {
        if count < Self::MAX_MARKS { Ok(()) } else { Err(Undecided::at(Limit::Capacity)) }
    }

    pub(crate) fn unmark(&mut self) {
        let mut marked = std::mem::take(&mut self.marked);
        for id in marked.drain(..).filter(|&id| id != Id::NONE) {
            let record = self.find(id).record;
            record.0 = record.status().bits();
        }
        if marked.capacity() <= 1 << 12 {
            self.marked = marked;
        }
    }
}
