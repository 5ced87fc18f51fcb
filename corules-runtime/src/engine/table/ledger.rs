//! The part of a table that has none of users' values. It is compiled once, and not again for each block.

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::answers::AnswerIndex;
use super::calls::CallIndex;
use super::{Id, Lists, Numbering, Status};
use crate::engine::fixpoint::Strategy;
use crate::rules::{GroupInfo, Kind, Limit, PredicateInfo, Undecided};

/// Which of a call's answers to list. Both come in order of discovery.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answers {
    /// Those in the bound.
    Bounded,
    /// Those that hold.
    Holding,
}

/// What is known about the calls or the answers of one predicate, by index.
#[derive(Default)]
pub(super) struct Column {
    pub(super) len: usize,
    /// These end where the rest is unknown, and cover only pinned judgments.
    pub(super) statuses: Vec<Status>,
    pub(super) ranks: Vec<u32>,
    ceilings: Vec<u32>,
    /// The judgments before this one keep their ids for good.
    pub(super) pinned: usize,
}

impl Column {
    /// One for each judgment.
    #[inline]
    fn statuses_mut(&mut self) -> &mut [Status] {
        self.statuses.resize(self.len, Status::UNKNOWN);
        &mut self.statuses
    }
}

/// The part for one predicate.
#[derive(Default)]
pub(super) struct Relation {
    /// Of its calls, and of its answers.
    pub(super) columns: [Column; 2],
    pub(super) calls: CallIndex,
    pub(super) answers: AnswerIndex,
    /// By [`Answers`]: for each call, a list of its answers.
    lists: [Lists; 2],
    /// Those of its [slots](super::slots) that are no longer in use.
    pub(super) free_slots: Vec<u32>,
}

/// How a judgment of a joined group came about.
pub(crate) enum Origin {
    /// By a rule that read the latest values of a rank below this.
    Rule(u32),
    /// As the join of these smaller values.
    Join(Vec<Id>),
}

/// What is known about the judgments of one system, by their ids.
pub(crate) struct Ledger {
    predicates: &'static [&'static PredicateInfo],
    groups: &'static [GroupInfo],
    pub(super) relations: Vec<Relation>,
    last_rank: u32,
    origins: HashMap<Id, Origin, RandomState>,
}

impl Ledger {
    #[inline]
    pub(super) fn new(predicates: &'static [&'static PredicateInfo], groups: &'static [GroupInfo]) -> Self {
        let relations = predicates.iter().map(|_| Relation::default()).collect();
        Ledger { predicates, groups, relations, last_rank: 0, origins: HashMap::default() }
    }

    #[inline]
    fn column(&self, id: Id) -> &Column {
        &self.relations[id.predicate()].columns[usize::from(!id.is_call())]
    }

    #[inline]
    fn column_mut(&mut self, id: Id) -> &mut Column {
        &mut self.relations[id.predicate()].columns[usize::from(!id.is_call())]
    }

    fn columns_of(&self, group: usize) -> impl Iterator<Item = &Column> {
        self.groups[group].predicates.iter().flat_map(|&predicate| &self.relations[predicate].columns)
    }

    /// Fails if one more search of `group` could run out of ids or ranks.
    #[inline]
    pub(crate) fn check_room(&self, group: usize) -> Result<(), Undecided> {
        let is_full = self.last_rank > 1 << 31 || self.columns_of(group).any(|column| column.len > 1 << 30);
        if is_full { Err(Undecided::at(Limit::Capacity)) } else { Ok(()) }
    }

    /// Whether looking up a judgment of `group` is likely to miss the cache, so that deferring it pays.
    pub(crate) fn is_large(&self, group: usize) -> bool {
        self.columns_of(group).any(|column| column.len >= 1 << 12)
    }

    #[inline]
    pub(crate) fn call_of(&self, id: Id) -> Id {
        let predicate = id.predicate();
        if id.is_call() { id } else { Id::call(predicate, self.relations[predicate].answers.call_of(id.index)) }
    }

    #[inline]
    pub(crate) fn share_group(&self, first: Id, second: Id) -> bool {
        self.predicates[first.predicate()].group == self.predicates[second.predicate()].group
    }

    /// Also knows that a complete call has no further answers, and that the answers of one that fails do too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn status(&self, id: Id) -> Status {
        let learnt = |id: Id| self.column(id).statuses.get(id.index as usize).copied().unwrap_or(Status::UNKNOWN);
        let status = learnt(id);
        if id.is_call() || status.is_settled() {
            return status;
        }
        let call = learnt(self.call_of(id));
        status | Status::EXCLUDED.when(call.has(Status::COMPLETE)) | Status::FAILS.when(call.has(Status::FAILS))
    }

    /// Adds to what is known.
    pub(crate) fn learn(&mut self, id: Id, status: Status) {
        self.learn_all(&[id], &[status]);
    }

    /// The same for each judgment of `numbering`, given a status for each number.
    pub(crate) fn learn_numbered(&mut self, numbering: &Numbering, statuses: &[Status]) {
        if let Some((numbers, first)) = numbering.stretch() {
            self.pin(first.predicate());
            let known = &mut self.column_mut(first).statuses_mut()[first.index as usize..];
            known.iter_mut().zip(&statuses[numbers]).for_each(|(known, &status)| *known |= status);
        }
        self.learn_all(numbering.rest(), &statuses[numbering.len() - numbering.rest().len()..]);
    }

    /// The same for each of `ids` that is in the table.
    pub(crate) fn learn_all(&mut self, ids: &[Id], mut statuses: &[Status]) {
        for ids in ids.chunk_by(Id::shares_column) {
            let (first, news) = (ids[0], statuses.split_off(..ids.len()).expect("each has a status"));
            if first == Id::NONE {
                continue;
            }
            self.pin(first.predicate());
            let Relation { columns, answers, lists: [bounded, holding], .. } = &mut self.relations[first.predicate()];
            let statuses = columns[usize::from(!first.is_call())].statuses_mut();
            for (id, &status) in ids.iter().zip(news) {
                let known = &mut statuses[id.index as usize];
                let news = status.without(*known).when(!first.is_call());
                *known |= status;
                if news.has(Status::BOUNDED) {
                    bounded.push(answers.call_of(id.index), id.index);
                }
                if news.has(Status::HOLDS) {
                    holding.push(answers.call_of(id.index), id.index);
                }
            }
        }
    }

    /// When it entered the bound or, in a mixed group, was found to hold.
    #[inline]
    pub(crate) fn rank(&self, id: Id) -> u32 {
        self.column(id).ranks.get(id.index as usize).copied().unwrap_or(0)
    }

    /// Some instance concludes it from premises of a rank below this. Any choice of such instances is a proof.
    #[inline]
    pub(crate) fn ceiling(&self, id: Id) -> u32 {
        self.rank(id).max(self.column(id).ceilings.get(id.index as usize).copied().unwrap_or(0))
    }

    /// Ranks each judgment whose number `order` names above all others, unless it has a rank.
    pub(crate) fn rank_all(&mut self, numbering: &Numbering, order: &[u32]) {
        self.rank_each(order.iter().map(|&number| numbering.id(number)).filter(|&id| id != Id::NONE));
    }

    fn rank_each(&mut self, ids: impl IntoIterator<Item = Id>) {
        let mut last = self.last_rank;
        for id in ids {
            let Column { len, ranks, .. } = self.column_mut(id);
            if ranks.len() < *len {
                ranks.resize(*len, 0);
            }
            let rank = &mut ranks[id.index as usize];
            last += u32::from(*rank == 0);
            *rank = if *rank == 0 { last } else { *rank };
        }
        self.last_rank = last;
    }

    /// The same for the nodes of a strategy, which also get their ceilings.
    pub(in crate::engine) fn rank_strategy(&mut self, ids: &Numbering, Strategy { order, ceilings }: &Strategy) {
        let first = self.last_rank + 1;
        self.rank_all(ids, order);
        // For each place in the order, the first rank that was given from there on.
        let mut ranks = vec![self.last_rank + 1; order.len() + 1];
        let id_at = |place: usize| Some(ids.id(order[place])).filter(|&id| id != Id::NONE);
        let new_rank = |table: &Self, place| id_at(place).map(|id| table.rank(id)).filter(|&rank| rank >= first);
        (0..order.len()).rev().for_each(|place| ranks[place] = new_rank(self, place).unwrap_or(ranks[place + 1]));
        for (place, ceiling) in
            ceilings.iter().flat_map(|(places, end)| places.clone().map(|place| (place, ranks[*end])))
        {
            if let Some(id) = id_at(place).filter(|_| new_rank(self, place).is_some()) {
                let Column { len, ceilings, .. } = self.column_mut(id);
                ceilings.resize(*len, 0);
                ceilings[id.index as usize] = ceiling;
            }
        }
    }

    /// The answer of `call` that follows `previous`, or its first.
    #[inline]
    pub(crate) fn answer_after(&self, call: Id, which: Answers, previous: Option<Id>) -> Option<Id> {
        let lists = &self.relations[call.predicate()].lists[which as usize];
        lists.after(call.index, previous.map(|id| id.index)).map(|index| Id::answer(call.predicate(), index))
    }

    #[inline]
    pub(crate) fn answers(&self, call: Id, which: Answers) -> impl Iterator<Item = Id> {
        std::iter::successors(self.answer_after(call, which, None), move |&id| self.answer_after(call, which, Some(id)))
    }

    /// Only where the search kept its history.
    pub(crate) fn origin(&self, id: Id) -> Option<&Origin> {
        self.origins.get(&id)
    }

    /// Also ranks the judgment above all others.
    pub(crate) fn set_origin(&mut self, id: Id, origin: Origin) {
        self.pin(id.predicate());
        self.rank_each([id]);
        self.origins.entry(id).or_insert(origin);
    }

    pub(crate) fn next_rank(&self) -> u32 {
        self.last_rank + 1
    }

    /// Whether `id` is a judgment, and not a call that stands for "with some output".
    #[inline]
    pub(crate) fn is_whole(&self, id: Id) -> bool {
        !id.is_call() || !self.predicates[id.predicate()].has_output
    }

    /// The judgment that `id` stands for. For a call with outputs that is the first answer that holds, unless
    /// its rank matters: then it is one that is ranked below the call.
    #[inline]
    pub(crate) fn representative(&self, id: Id, which: Answers) -> Id {
        if self.is_whole(id) { id } else { self.representative_answer(id, which) }
    }

    fn representative_answer(&self, id: Id, which: Answers) -> Id {
        let mut answers = self.answers(id, which);
        let rank = self.rank(id);
        let is_any_fine =
            which == Answers::Holding && self.groups[self.predicates[id.predicate()].group].kind != Kind::Mixed;
        answers.find(|&answer| is_any_fine || self.rank(answer) < rank).expect("the call has an answer")
    }

    /// The judgments that `id` stands for and that are known to hold: itself, or the answers of a call with outputs.
    #[inline]
    pub(crate) fn holding(&self, id: Id) -> impl Iterator<Item = Id> {
        let is_whole = self.is_whole(id);
        let after = move |previous| if is_whole { None } else { self.answer_after(id, Answers::Holding, previous) };
        let first = if is_whole { self.status(id).has(Status::HOLDS).then_some(id) } else { after(None) };
        std::iter::successors(first, move |&answer| after(Some(answer)))
    }
}
