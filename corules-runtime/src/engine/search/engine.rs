//! What one query works with, and the way into a search.

use std::cell::{Cell, RefCell};
use std::ops::Deref;

use super::Need;
use super::model::{Model, Turn};
use super::plain::Plain;
use super::repeats::Repeats;
use super::retry::Held;
use super::small::Small;
use crate::engine::{Activity, Answers, Batch, Id, Limits, Meter, OnDemand, Status, Store, Table};
use crate::rules::{Filter, HashSet, Key, Outcome, Premise, Priority, Uses, ValuesOf};

/// How the engine reaches the predicates of a block, whose types it does not know.
pub(crate) trait Predicates {
    /// Starts the search that the group of `root` needs.
    fn search(&self, engine: &Engine<'_>, root: Id, need: Need) -> Outcome;

    /// In a group without outputs, runs the rules of `turns` up to the first of another predicate. Gives how many that is.
    fn expand(&self, sink: &Plain<'_>, turns: &mut [Turn]) -> Outcome<usize>;

    /// The same for the next calls of a small query.
    fn expand_small(&self, small: &Small<'_>, predicate: usize) -> Outcome;

    fn start_batch(&self, predicate: usize);

    fn look_up_batch(&self, store: &Store<'_>, predicate: usize, batch: &mut Batch);

    fn priority(&self, store: &Store<'_>, id: Id) -> Priority;

    /// A hash of a call that is the same in every run, and after the call has been dropped.
    fn fingerprint(&self, call: Id) -> u64;

    /// The judgment, as it displays.
    fn describe(&self, store: &Store<'_>, id: Id) -> String;
}

/// What a solver keeps about its searches, beside their results.
#[derive(Default)]
pub(crate) struct History {
    /// Kept for their buffers.
    #[expect(clippy::vec_box, reason = "a search trades its model with its sink by swapping boxes")]
    pub(super) spare_models: RefCell<Vec<Box<Model>>>,
    /// By group, up to the last that has any.
    pub(super) repeats: RefCell<Vec<Repeats>>,
    /// Those that have been met in each mixed group.
    pub(super) priorities: RefCell<OnDemand<HashSet<(usize, Priority)>>>,
    /// Whether any rule has got to a `warn!`. Until then, no proof has one.
    pub(crate) has_warned: Cell<bool>,
    /// How often the table has learnt something.
    pub(crate) changes: Cell<u64>,
    /// The steps of the longest search.
    pub(crate) longest: Cell<u64>,
    pub(crate) counts: [Cell<u64>; Activity::COUNT],
}

impl History {
    /// After a change, to search the same calls again is no repeat.
    pub(crate) fn note_change(&self) {
        self.repeats.take();
    }

    pub(crate) fn count(&self, activity: Activity, count: u64) {
        self.counts[activity as usize].update(|so_far| so_far + count);
    }
}

/// Why a negated premise does not hold.
#[derive(Clone, Copy)]
pub(crate) enum Objection {
    Holds(Id),
    /// It is not known whether this judgment holds, or whether this call has further outputs. If it is complete, that is undefined.
    Open(Id),
}

/// A sink comes back here for each premise of an earlier group, so searches nest once for each group at most.
pub(crate) struct Engine<'a> {
    store: Store<'a>,
    pub(crate) rules: &'a dyn Predicates,
    pub(crate) history: &'a History,
    /// An error or a panic that waits for its turn.
    pub(super) held: RefCell<Option<Held>>,
    /// What the latest search that ended in one was asked.
    pub(super) failed: Cell<Option<(Id, Need)>>,
    /// Whether checking a suspect has used up the limits.
    pub(super) has_overrun: Cell<bool>,
}

impl<'a> Deref for Engine<'a> {
    type Target = Store<'a>;

    fn deref(&self) -> &Store<'a> {
        &self.store
    }
}

impl<'a> Engine<'a> {
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn new(rules: &'a dyn Predicates, table: &'a Table, history: &'a History, limits: &'a Limits) -> Self {
        let store = Store { table, meter: Meter::new(limits) };
        Engine {
            store,
            rules,
            history,
            held: RefCell::new(None),
            failed: Cell::new(None),
            has_overrun: Cell::new(false),
        }
    }

    /// Meets `need` for `id`, by a search unless the table knows enough, and gives what is known then.
    #[inline]
    pub(crate) fn ask(&self, id: Id, need: Need) -> Outcome<Status> {
        let status = self.table.status(id);
        if need.is_met(status) { Ok(status) } else { self.search(id, need) }
    }

    /// The same, whatever the table knows.
    pub(crate) fn search(&self, id: Id, need: Need) -> Outcome<Status> {
        if let Some(abort) = self.take_held(id, need) {
            return Err(self.raise(abort, id, need));
        }
        if self.history.changes.get() > 0 {
            self.table.check_room(self.table.group(id))?;
        }
        let began = self.meter.steps();
        let searched = self.rules.search(self, id, need);
        self.history.changes.update(|changes| changes + 1);
        self.history.longest.update(|longest| longest.max(self.meter.steps() - began));
        searched?;
        let status = self.table.status(id);
        debug_assert!(need.is_met(status));
        Ok(status)
    }

    #[inline]
    pub(crate) fn holds(&self, id: Id) -> Outcome<bool> {
        self.truth(id)?.ok_or_else(|| self.undefined(id))
    }

    /// Nothing if it is undefined.
    #[inline]
    pub(crate) fn truth(&self, id: Id) -> Outcome<Option<bool>> {
        Ok(self.ask(id, Need::Truth)?.truth())
    }

    /// Decides all the answers of a call, or whichever judgment `id` is.
    pub(crate) fn settle_all(&self, id: Id) -> Outcome {
        self.ask(id, Need::all_about(self.table, id))?;
        self.table.doubt(id).map_or(Ok(()), |doubt| Err(self.undefined(doubt)))
    }

    /// The outputs of a complete call.
    pub(crate) fn known_outputs<C: Key>(&self, values: &ValuesOf<C>, call: Id) -> Outcome<Vec<C::Output>> {
        let answers = self.table.holding(call);
        self.meter.spend(answers.len() as u64)?;
        Ok(self.outputs::<C>(values, &answers))
    }

    /// What stands against a negated premise. `settle` is first told what it takes to know that.
    pub(crate) fn objection<C: Key>(
        &self,
        premise: Premise<'_, C>,
        filter: Filter<'_, C>,
        settle: &dyn Fn(Id, Need) -> Outcome<Status>,
    ) -> Outcome<Option<Objection>> {
        let (values, id) = (premise.values, self.intern(premise));
        match filter {
            Some(filter) => {
                self.objection_among(id, settle(id, Need::Answers)?, &|answer| filter(values.output(answer.index())))
            }
            None => Ok(self.objection_of(id, settle(id, Need::Truth)?)),
        }
    }

    fn objection_of(&self, id: Id, status: Status) -> Option<Objection> {
        (!status.has(Status::FAILS))
            .then(|| self.table.holding_after(id, None).map_or(Objection::Open(id), Objection::Holds))
    }

    fn objection_among(&self, call: Id, status: Status, fits: &dyn Fn(Id) -> bool) -> Outcome<Option<Objection>> {
        let is_exact = status.has(Status::COMPLETE) && !self.table.rests_on(call, Uses::NEGATION);
        let holding = self.table.answers(call, Answers::Holding).map(|answer| (answer, Objection::Holds(answer)));
        let is_open = |&answer: &Id| !self.table.status(answer).has(Status::HOLDS | Status::FAILS);
        let open = self.table.answers(call, Answers::Bounded).take_while(|_| !is_exact).filter(is_open);
        for (answer, objection) in holding.chain(
            open.map(|answer| (answer, Objection::Open(if status.has(Status::COMPLETE) { answer } else { call }))),
        ) {
            self.meter.spend(1)?;
            if fits(answer) {
                return Ok(Some(objection));
            }
        }
        Ok(status.is_open_ended().then_some(Objection::Open(call)))
    }

    pub(crate) fn priority(&self, id: Id) -> Priority {
        self.rules.priority(self, id)
    }

    pub(crate) fn describe(&self, id: Id) -> String {
        self.rules.describe(self, id)
    }
}
