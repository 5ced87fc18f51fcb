//! The sink of a replay: it writes each instance into a trace.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use super::premises::Cursor;
use super::stage::{Stage, View};
use super::trace::{Event, NO_EVENT, Span, Trace, What};
use crate::engine::{Answers, BATCH, Batch, Id, Meter};
use crate::rules::{
    self, Call, Conclusion, Flow, Halt, Key, Limit, Outcome, Sink, Site, System, Texts, Undecided, Uses, ValuesOf,
};

/// For fewer calls than this, starting a batch of look-ups costs more than their cache misses do.
const FEW: usize = 16;

/// How to record.
#[derive(Clone, Copy)]
pub(super) struct Options {
    /// Whether to note where instances were blocked, and what the items of a `forall` were.
    pub(super) is_detailed: bool,
    /// The steps after which a rule is cut short.
    pub(super) budget: u64,
}

/// The outcome for one call.
pub(super) struct Recording {
    pub(super) span: Span,
    pub(super) steps: u64,
    /// Whether a rule used up the budget.
    pub(super) is_cut: bool,
    /// What else stopped a rule.
    pub(super) error: Option<Undecided>,
}

impl Recording {
    pub(super) fn is_whole(&self) -> bool {
        !self.is_cut && self.error.is_none()
    }
}

/// Appends the instances of the calls of `ids`, which are of one group, to `trace`.
///
/// The rules after one that is stopped still run, since a search may have got to them first.
pub(super) fn record(
    stage: &Stage<'_>,
    ids: &[Id],
    options: Options,
    trace: &mut Trace,
    outcomes: &mut Vec<Recording>,
) {
    let (engine, table, meter) = (stage.engine, stage.engine.table, &stage.engine.meter);
    let group = table.group(ids[0]);
    let is_batch = stage.is_passive()
        && !group.has_outputs
        && ids.len() >= FEW
        && table.most_calls(group) >= meter.tuning().batch_from;
    let (call, last_rule, (rules_seen, rules_done, rule_began, undetermined, tickets)) =
        (Cell::new(Id::NONE), Cell::new(NO_EVENT), Default::default());
    let mut recorder = Recorder {
        stage,
        meter,
        trace: RefCell::new(std::mem::take(trace)),
        options,
        group: table.predicate(ids[0]).group,
        is_worded: options.is_detailed && stage.is_real(),
        is_thorough: stage.inquiry().is_some(),
        is_batch,
        tickets,
        call,
        last_rule,
        rules_seen,
        rules_done,
        rule_began,
        undetermined,
    };
    if is_batch {
        group.predicates().for_each(|predicate| engine.rules.start_batch(predicate));
        *recorder.tickets.get_mut() = vec![NO_EVENT; BATCH * group.predicates().max().map_or(0, |last| last + 1)];
    }
    recorder.begin_rule();
    outcomes.extend(ids.iter().map(|&id| recorder.record(table.call_of(id))));
    *trace = recorder.trace.into_inner();
    let (mut batch, tickets) = (Batch::default(), recorder.tickets.into_inner());
    for predicate in group.predicates().filter(|_| is_batch) {
        engine.rules.look_up_batch(engine, predicate, &mut batch);
        for (ticket, call) in batch.calls() {
            table.prefetch_rank(call);
            trace.events[tickets[ticket] as usize].what = What::Premise(call, table.status(call));
        }
    }
    meter.note_work(trace.events.len());
}

#[derive(Clone, Copy)]
pub(crate) struct Path {
    pub(super) event: u32,
    /// In a joined group's history: the moments at which the values that it has read were the latest. It starts with
    /// one at which its call gave something new.
    pub(super) since: u32,
    pub(super) until: u32,
    /// Whether it has a premise of its own group. One that has none ends the walk, as it ends a search's.
    pub(super) is_conditional: bool,
    /// Whether it is known to have a premise that is not even in the bound.
    pub(super) is_doomed: bool,
    /// Within an item that yields, whether a premise fails has to be known at once.
    pub(super) is_gathered: bool,
}

impl Path {
    pub(super) fn moments(self) -> Range<u32> {
        self.since..self.until
    }
}

pub(crate) struct Recorder<'r> {
    pub(super) stage: &'r Stage<'r>,
    meter: &'r Meter<'r>,
    pub(super) trace: RefCell<Trace>,
    pub(super) options: Options,
    pub(super) group: usize,
    /// Whether a failure here is a real one that is being explained, so that its texts are wanted.
    is_worded: bool,
    pub(super) is_thorough: bool,
    /// Whether premises are looked up together afterwards, and the event of each by its ticket.
    pub(super) is_batch: bool,
    pub(super) tickets: RefCell<Vec<u32>>,
    /// The call being replayed, and the event of its latest rule.
    pub(super) call: Cell<Id>,
    last_rule: Cell<u32>,
    /// How many rules the call has offered in this pass, and how many earlier passes have run.
    rules_seen: Cell<u32>,
    rules_done: Cell<u32>,
    /// The meter's count when the current rule began.
    rule_began: Cell<u64>,
    /// How many premises have run out of outputs that may yet gain more.
    pub(super) undetermined: Cell<usize>,
}

impl Recorder<'_> {
    #[inline]
    fn record(&self, call: Id) -> Recording {
        let (start, began, mut is_cut, mut error) = (self.len(), self.meter.steps(), false, None);
        self.call.set(call);
        self.last_rule.set(NO_EVENT);
        self.rules_done.set(0);
        loop {
            self.rules_seen.set(0);
            self.next_rule();
            match self.stage.rules.replay(self.stage.engine, call, self).or_else(Halt::into_result) {
                Ok(()) if self.rule_steps() <= self.options.budget => break,
                Ok(()) => is_cut = true,
                Err(undecided) => error = error.or(Some(undecided)),
            }
            let is_stuck = self.rules_done.replace(self.rules_seen.get()) == self.rules_seen.get();
            if is_stuck || self.options.budget == u64::MAX {
                break;
            }
        }
        Recording { span: start..self.len(), steps: self.meter.steps() - began, is_cut, error }
    }

    #[inline]
    pub(super) fn len(&self) -> u32 {
        self.trace.borrow().events.len() as u32
    }

    #[inline]
    pub(super) fn push(&self, at: Path, site: Site, what: What) -> Path {
        Path { event: self.trace.borrow_mut().push(at.event, site, what), ..at }
    }

    /// The path below the latest event, if that is a failure that a diagnosis goes past.
    fn past_failure(&self, at: Path) -> Option<Path> {
        let is_bad = |event: &Event| event.fails() || self.is_undecided(event);
        let has_failed = self.is_thorough && self.trace.borrow().events.last().is_some_and(is_bad);
        has_failed.then(|| Path { event: self.len() - 1, is_conditional: true, ..at })
    }

    /// Whether it is a premise that a diagnosis has failed to decide.
    fn is_undecided(&self, event: &Event) -> bool {
        self.stage.inquiry().zip(event.open_premise()).is_some_and(|(inquiry, id)| inquiry.has_given_up(id))
    }

    /// Whether a diagnosis is looking for warnings, and a proof of `id` may have some.
    pub(super) fn may_warn(&self, id: Id) -> bool {
        self.is_thorough && self.stage.engine.table.rests_on(id, Uses::WARNINGS)
    }

    /// Whether the texts of a caption are wanted, and if so whether that includes the message.
    fn wants_texts(&self, caption: u32) -> Option<bool> {
        let trace = self.trace.borrow();
        let is_on_a_trail =
            |event: &Event| self.is_undecided(event) || event.holding_premise().is_some_and(|id| self.may_warn(id));
        let has_step =
            || self.is_thorough && trace.captioned(caption).any(|at| is_on_a_trail(&trace.events[at as usize]));
        let has_message = trace.needs_message(caption);
        (has_message || has_step()).then_some(has_message)
    }

    fn keep_texts(&self, caption: u32, Texts { step, message }: Texts) {
        let texts = match self.stage.inquiry() {
            Some(inquiry) => {
                Texts { step: step.map(|text| inquiry.keep(text)), message: message.map(|text| inquiry.keep(text)) }
            }
            None => {
                let (message, messages) = (message.map(|text| text.to_string()), &mut self.trace.borrow_mut().messages);
                let place = message.is_some().then_some(messages.len() as u32);
                messages.extend(message);
                Texts { step: None, message: place }
            }
        };
        self.trace.borrow_mut().set_texts(caption, texts);
    }

    /// A diagnosis runs rules that no search has, so its trace counts as the query's memory.
    fn check_memory(&self) -> Outcome {
        let bytes = self.trace.borrow().bytes() as i64;
        self.meter.count_bytes(bytes);
        let checked = self.meter.check_size();
        self.meter.count_bytes(-bytes);
        checked
    }

    /// Most rules take no step, and leave their allowance to the next.
    #[inline]
    fn next_rule(&self) {
        if self.rule_steps() > 0 {
            self.begin_rule();
        }
    }

    #[inline(never)]
    fn begin_rule(&self) {
        self.stage.allow_rule();
        self.rule_began.set(self.meter.steps());
    }

    pub(super) fn rule_steps(&self) -> u64 {
        self.meter.steps() - self.rule_began.get()
    }

    /// The first moment from `start` on that a proof may need.
    pub(super) fn wanted_moment(&self, start: u32) -> Option<u32> {
        self.stage.engine.table.run_from(self.call.get(), start)
    }
}

impl Sink for Recorder<'_> {
    /// Its event takes the place of that of a rule which got nowhere.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rule(&self, index: u32, is_corule: bool) -> Option<Path> {
        self.rules_seen.update(|seen| seen + 1);
        let is_unwanted = self.stage.only_rule.is_some_and(|only| only != index)
            || (is_corule && self.is_thorough && !self.stage.is_about_bound);
        if self.rules_seen.get() <= self.rules_done.get() || is_unwanted {
            return None;
        }
        self.next_rule();
        let (trace, rule) = (&mut *self.trace.borrow_mut(), What::Rule { index, is_corule });
        match trace.events.get_mut(self.last_rule.get() as usize..) {
            Some([idle]) => idle.what = rule,
            _ => self.last_rule.set(trace.push(NO_EVENT, 0, rule)),
        }
        let event = self.last_rule.get();
        Some(Path { event, since: 0, until: u32::MAX, is_conditional: false, is_doomed: false, is_gathered: false })
    }

    /// Every loop spends a step in each turn, so this is also where a rule is cut short.
    #[inline]
    fn spend(&self, steps: u64) -> Flow {
        if self.len() as usize > Trace::MAX_EVENTS {
            return Err(Undecided::at(Limit::Capacity).into());
        }
        self.meter.spend(steps)?;
        if self.is_thorough {
            self.check_memory()?;
        }
        if self.rule_steps() > self.options.budget { Err(Halt::Enough) } else { Ok(()) }
    }

    #[inline]
    fn blocked(&self, at: Path, site: Site) {
        // To a diagnosis, a rule whose conclusion does not match is no attempt.
        if self.options.is_detailed && !(site == 0 && self.is_thorough) {
            self.push(at, site, What::Blocked);
        }
    }

    #[inline]
    fn passed(&self, at: Path, site: Site) -> Path {
        if self.is_worded { self.push(at, site, What::Passed) } else { at }
    }

    /// Another way may be free of warnings, so this one is not enough.
    fn warned(&self, at: Path, site: Site) -> Path {
        self.stage.engine.history.has_warned.set(true);
        if self.is_thorough {
            Path { is_conditional: true, ..self.push(at, site, What::Warning) }
        } else {
            self.passed(at, site)
        }
    }

    fn go_past(&self, at: Path, site: Site) -> Option<Path> {
        let above = self.trace.borrow().events[at.event as usize];
        if matches!(above.what, What::Caption { .. }) && above.site == site { self.past_failure(at) } else { None }
    }

    #[inline]
    fn caption(&self, at: Path, site: Site, covers_rest: bool) -> Path {
        if self.is_worded { self.push(at, site, What::Caption { covers_rest, texts: None }) } else { at }
    }

    #[inline]
    fn word(&self, caption: Path, texts: impl FnOnce(bool) -> Texts) {
        if self.is_worded
            && let Some(has_message) = self.wants_texts(caption.event)
        {
            self.keep_texts(caption.event, texts(has_message));
        }
    }

    fn next_fitting<C: Key>(
        &self,
        values: &ValuesOf<C>,
        cursor: &mut Cursor,
        site: Site,
        fits: impl Fn(C::Output) -> bool,
    ) -> Flow<Option<Path>> {
        let start = if let Cursor::Answers { at, seen: None, .. } = *cursor { Some(at) } else { None };
        let next = rules::next_fitting(self, values, cursor, site, fits)?;
        if next.is_some() {
            return Ok(next);
        }
        *cursor = Cursor::Once(None);
        Ok(start.and_then(|at| self.past_failure(at)))
    }

    #[inline]
    fn conclude<S: System, C: Call<S>>(&self, at: Path, conclusion: Conclusion<'_, S, C>) -> Flow {
        let Conclusion { system, values, mut output } = conclusion;
        let (engine, call, is_enough) = (self.stage.engine, self.call.get(), output.is_none() && !at.is_conditional);
        if C::AMONG_JOINS && C::INFO.has_output && self.stage.view == View::Final {
            let answer = self.stage.answer_after(call, Answers::Holding, None);
            let value = answer.and_then(|answer| engine.output::<C>(values, answer));
            output = [value, output].into_iter().flatten().reduce(|value, output| C::join(system, value, output));
        }
        self.push(at, 0, What::Conclusion(engine.intern_answer::<C>(values, call, output)));
        if is_enough { Err(Halt::Enough) } else { Ok(()) }
    }
}
