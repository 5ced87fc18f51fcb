//! Decides how far to replay a call, and keeps a replay that many of the call's answers need.

use super::recorder::{Options, Recording, record};
use super::{Mode, Span, Stage, Trace, View};
use crate::engine::{Id, Need, Renumbering, Status};
use crate::rules::{HashMap, HashSet, Kind, Outcome, Uses};

/// A rule that may be endless gets this many times more steps in each further try.
const GROWTH: u64 = 8;

/// A replay of more steps than this is kept from the second time that it is needed.
const LONG: u64 = 64;
/// Between queries, it keeps at most so many events beside four times those of its largest trace.
const ROOM: usize = 1 << 18;

/// Which instances a replay has to find.
pub(crate) enum Wanted<'a> {
    All,
    /// The same, with where instances were blocked, and what the items of each `forall` were.
    AllInDetail,
    /// Any that are enough for the judgment.
    Until(&'a dyn Fn(Id, &Instances<'_>) -> bool),
}

/// The instances of the rules of one call.
pub(crate) struct Instances<'t> {
    pub(crate) trace: &'t Trace,
    pub(crate) span: Span,
    /// For a kept trace, its conclusions in order.
    index: Option<&'t [(Id, u32)]>,
}

impl Instances<'_> {
    /// Whether it is the same for the other answers of its call.
    pub(crate) fn is_shared(&self) -> bool {
        self.index.is_some()
    }

    /// The last events of those that conclude `goal`. A call stands for any of its answers.
    pub(crate) fn concluding(&self, goal: Id) -> impl Iterator<Item = u32> {
        let (indexed, span) = match self.index {
            Some(index) if !goal.is_call() => (&index[index.partition_point(|&(id, _)| id < goal)..], 0..0),
            _ => (&[][..], self.span.clone()),
        };
        let scanned = self.trace.conclusions(span).filter(move |&(id, _)| id == goal || goal.is_call());
        indexed.iter().copied().take_while(move |&(id, _)| id == goal).chain(scanned).map(|(_, event)| event)
    }

    /// The cost and the last event of the first of the cheapest that can serve `goal` in `mode`.
    #[inline]
    pub(crate) fn best(&self, goal: Id, mode: Mode) -> Option<(u32, u32)> {
        self.concluding(goal).filter_map(|event| Some((self.trace.usable(event, mode)?, event))).min()
    }
}

#[derive(Default)]
pub(crate) struct Replays {
    /// The latest replay that is not kept.
    trace: Trace,
    recordings: Vec<Recording>,
    /// The long replays of calls with outputs.
    long: HashMap<Key, Option<Box<Kept>>>,
    /// The keys of those that are newer than the last collection of the table.
    fresh: Vec<Key>,
    kept_events: usize,
    largest: usize,
}

/// What two replays must agree on, for one to stand for the other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    call: Id,
    is_detailed: bool,
    view: View,
    is_about_bound: bool,
}

struct Kept {
    trace: Trace,
    conclusions: Vec<(Id, u32)>,
    /// The budget for a replay that has to find more.
    budget: u64,
    /// It has all the instances, until the table has had more changes than this.
    whole_until: Option<u64>,
}

impl Kept {
    fn instances(&self) -> Instances<'_> {
        Instances { trace: &self.trace, span: 0..self.trace.events.len() as u32, index: Some(&self.conclusions) }
    }
}

impl Replays {
    /// Gives `visit` the instances for each of `goals` in turn, for as long as it says `true`. They are of one group.
    #[inline]
    pub(crate) fn replay(
        &mut self,
        stage: &Stage<'_>,
        goals: &[Id],
        wanted: Wanted<'_>,
        mut visit: impl FnMut(Id, &Instances<'_>) -> Outcome<bool>,
    ) -> Outcome {
        let is_batch = goals.len() > 1 && !stage.engine.table.group(goals[0]).has_outputs;
        if is_batch {
            self.record(stage, goals, wanted.options(stage.engine.meter.tuning().replay_steps));
        }
        for (place, &goal) in goals.iter().enumerate() {
            stage.allow_rule();
            stage.engine.meter.spend(1).map_err(|undecided| stage.engine.blame(undecided, goal))?;
            // The batch, while one of its calls has a replay of its own.
            let mut aside = None;
            let instances = if is_batch && self.recordings[place].is_whole() {
                Instances { trace: &self.trace, span: self.recordings[place].span.clone(), index: None }
            } else {
                aside = is_batch.then(|| (std::mem::take(&mut self.trace), std::mem::take(&mut self.recordings)));
                self.replay_one(stage, goal, &wanted).map_err(|undecided| stage.engine.blame(undecided, goal))?
            };
            if !visit(goal, &instances)? {
                break;
            }
            if let Some(batch) = aside {
                (self.trace, self.recordings) = batch;
            }
        }
        Ok(())
    }

    /// The instances of `goal` on a [thorough](Stage::thorough) stage, with every premise settled as far as the inquiry
    /// can, and whether they are all of them.
    ///
    /// It searches between replays and not within one, where a rule may hold a lock. Each gets one premise further.
    pub(crate) fn replay_thoroughly(&mut self, stage: &Stage<'_>, goal: Id) -> Outcome<(&Trace, bool)> {
        let (engine, inquiry) = (stage.engine, stage.inquiry().expect("the stage is thorough"));
        let earlier_texts = inquiry.texts.borrow().len();
        self.trace.clear();
        while !inquiry.is_spent() {
            inquiry.texts.borrow_mut().truncate(earlier_texts);
            let replayed = self.deepen(stage, goal, &Wanted::AllInDetail, &mut { u64::MAX });
            if let Err(undecided) = replayed.and_then(|_| engine.meter.spend(1)) {
                inquiry.bear(engine, engine.blame(undecided, goal))?;
                break;
            }
            let (settled, table) = (inquiry.settle(engine)?, engine.table);
            // A replay goes past a premise of its own group anyway. If that holds, it has no text to add either.
            let is_harmless = |&(id, need): &(Id, Need)| {
                need == Need::Truth
                    && table.share_group(id, goal)
                    && !table.rests_on(id, Uses::WARNINGS.with(Uses::NEGATION))
                    && table.status(id).has(Status::HOLDS)
            };
            if settled.is_empty() || (settled.iter().all(is_harmless) && self.trace.catch_up(table)) {
                return Ok((&self.trace, true));
            }
        }
        self.trace.drop_unfinished();
        Ok((&self.trace, false))
    }

    fn replay_one(&mut self, stage: &Stage<'_>, goal: Id, wanted: &Wanted<'_>) -> Outcome<Instances<'_>> {
        let (call, changes) = (stage.engine.table.call_of(goal), stage.engine.history.changes.get());
        let is_detailed = matches!(wanted, Wanted::AllInDetail);
        let key = Key { call, is_detailed, view: stage.view, is_about_bound: stage.is_about_bound };
        let mut budget = stage.engine.meter.tuning().replay_steps;
        if let Some(Some(kept)) = self.long.get(&key) {
            let is_whole = kept.whole_until.is_some_and(|until| changes <= until);
            if is_whole || wanted.is_met(goal, &kept.instances()) {
                return Ok(self.long[&key].as_deref().expect("it is kept").instances());
            }
            budget = kept.budget;
        }

        // The search has combined all the outputs that a complete call reads, so the replay can afford to.
        let is_complete = stage.status(call).has(Status::COMPLETE);
        let ceiling = if is_complete { u32::MAX } else { stage.ceiling.get() };
        let usual_ceiling = stage.ceiling.replace(ceiling);
        let recording = self.deepen(stage, goal, wanted, &mut budget);
        stage.ceiling.set(usual_ceiling);
        let Recording { span, steps, is_cut, error } = recording?;

        let is_long = steps > LONG && stage.engine.table.predicate(call).has_output;
        self.fresh.extend(is_long.then_some(key));
        if !is_long || self.long.insert(key, None).is_none() {
            return Ok(Instances { trace: &self.trace, span, index: None });
        }

        let trace = std::mem::take(&mut self.trace);
        let mut conclusions: Vec<_> = trace.conclusions(span).collect();
        conclusions.sort_unstable();
        self.kept_events += trace.events.len();
        self.largest = self.largest.max(trace.events.len());
        let is_whole = !is_cut && error.is_none() && ceiling == u32::MAX;
        let whole_until = is_whole.then_some(if is_complete { u64::MAX } else { changes });
        let kept = Box::new(Kept { trace, conclusions, budget, whole_until });
        Ok(self.long.entry(key).or_default().insert(kept).instances())
    }

    /// Replays with ever more steps until that is enough, and leaves in `budget` where to go on from.
    fn deepen(&mut self, stage: &Stage<'_>, goal: Id, wanted: &Wanted<'_>, budget: &mut u64) -> Outcome<Recording> {
        loop {
            self.record(stage, &[goal], wanted.options(*budget));
            let recording = self.recordings.pop().expect("each goal has a recording");
            if recording.is_whole() {
                return Ok(recording);
            }
            *budget = budget.saturating_mul(GROWTH);
            let instances = Instances { trace: &self.trace, span: recording.span.clone(), index: None };
            match recording.error {
                _ if wanted.is_met(goal, &instances) => return Ok(recording),
                Some(undecided) if !recording.is_cut => return Err(undecided),
                _ => {}
            }
        }
    }

    /// Replaces the latest trace. A thorough one is for a diagnosis, which has no use for prices.
    fn record(&mut self, stage: &Stage<'_>, goals: &[Id], options: Options) {
        self.trace.clear();
        self.recordings.clear();
        self.recordings.reserve(goals.len().max(16));
        record(stage, goals, options, &mut self.trace, &mut self.recordings);
        if stage.inquiry().is_none() {
            self.trace.price(stage.engine.table, stage.engine.table.group(goals[0]).kind == Kind::Mixed);
        }
    }

    /// The judgments that the table's next collection must keep.
    pub(crate) fn fresh_ids(&self) -> Vec<Id> {
        let mut ids = Vec::from_iter(self.fresh.iter().map(|key| key.call));
        for key in HashSet::<&Key>::from_iter(&self.fresh) {
            ids.extend(self.long[key].iter().flat_map(|kept| &kept.trace.events).filter_map(|event| event.what.id()));
        }
        ids
    }

    pub(crate) fn renumber(&mut self, renumbering: &Renumbering) {
        for (key, mut kept) in Vec::from_iter(self.fresh.drain(..).filter_map(|key| self.long.remove_entry(&key))) {
            if let Some(Kept { trace, conclusions, .. }) = kept.as_deref_mut() {
                let ids = trace.events.iter_mut().filter_map(|event| event.what.id_mut());
                ids.chain(conclusions.iter_mut().map(|(id, _)| id)).for_each(|id| *id = renumbering.id(*id));
            }
            self.long.insert(Key { call: renumbering.id(key.call), ..key }, kept);
        }
    }

    /// Between queries, drops what has grown large.
    pub(crate) fn trim(&mut self) {
        if self.kept_events + self.long.len() + self.fresh.len() > ROOM + 4 * self.largest {
            *self = Replays::default();
        } else if self.trace.events.capacity() > 1 << 12 {
            self.trace = Trace::default();
        }
    }
}

impl Wanted<'_> {
    fn options(&self, budget: u64) -> Options {
        let budget = if matches!(self, Wanted::Until(_)) { budget } else { u64::MAX };
        Options { is_detailed: matches!(self, Wanted::AllInDetail), budget }
    }

    /// Whether some of the instances will do.
    fn is_met(&self, goal: Id, instances: &Instances<'_>) -> bool {
        matches!(self, Wanted::Until(is_enough) if is_enough(goal, instances))
    }
}
