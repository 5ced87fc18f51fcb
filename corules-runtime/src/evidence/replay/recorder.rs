use std::cell::{Cell, RefCell};

use super::notebook::{Notebook, Path};
use super::premises::Cursor;
use super::rerun::Rerun;
use super::stage::{Stage, View};
use super::trace::{Event, NO_EVENT, Span, Trace, What};
use crate::engine::{Deferred, Id, Meter, Table};
use crate::rules::{self, Call, Flow, Halt, Limit, Sink, Site, System, Texts, Undecided};

/// For fewer calls than this, making room for deferred look-ups costs more than their cache misses do.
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
    #[inline]
    pub(super) fn is_whole(&self) -> bool {
        !self.is_cut && self.error.is_none()
    }
}

/// Appends the instances of the calls of `ids`, which are of one group, to `trace`.
///
/// The rules after one that is stopped still run, since a search may have got to them first.
pub(super) fn record<S: System>(
    stage: &mut Stage<'_, S>,
    ids: &[Id],
    options: Options,
    trace: &mut Trace,
    recordings: &mut Vec<Recording>,
) {
    let (system, meter, group) = (stage.engine.system, stage.meter(), Table::<S>::predicate(ids[0]).group);
    let defers = stage.is_settled() && ids.len() >= FEW && stage.table().is_large(group);
    let (deferred, tickets) = (Deferred::new(group), Vec::new());
    let (is_worded, is_thorough) = (options.is_detailed && stage.is_settled(), stage.is_thorough());
    let only_rule = stage.only_rule;
    let notebook = Notebook { stage, trace, group, call: Id::NONE, last_rule: NO_EVENT, deferred, tickets };
    let (rules_seen, rules_done, rule_began, undetermined) = Default::default();
    let notebook = RefCell::new(notebook);
    let recorder = Recorder {
        notebook,
        meter,
        options,
        is_worded,
        is_thorough,
        only_rule,
        rules_seen,
        rules_done,
        rule_began,
        undetermined,
    };
    if defers {
        recorder.notebook.borrow_mut().start_deferring();
    }
    recorder.begin_rule();
    for &id in ids {
        let start = recorder.notebook.borrow_mut().begin(id);
        let (began, mut is_cut, mut error) = (meter.steps(), false, None);
        recorder.rules_done.set(0);
        loop {
            recorder.rules_seen.set(0);
            recorder.next_rule();
            match recorder.rerun(system, id.predicate()) {
                Ok(()) if recorder.rule_steps() <= options.budget => break,
                Ok(()) => is_cut = true,
                Err(undecided) => error = error.or(Some(undecided)),
            }
            let is_stuck = recorder.rules_done.replace(recorder.rules_seen.get()) == recorder.rules_seen.get();
            if is_stuck || options.budget == u64::MAX {
                break;
            }
        }
        let span = start..recorder.notebook.borrow().trace.events.len() as u32;
        recordings.push(Recording { span, steps: meter.steps() - began, is_cut, error });
    }
    if defers {
        recorder.notebook.borrow_mut().look_up_deferred();
    }
}

/// The sink of a replay: it writes each instance into a trace.
pub(super) struct Recorder<'r, 'a, S: System> {
    pub(super) notebook: RefCell<Notebook<'r, 'a, S>>,
    meter: &'a Meter<'a>,
    pub(super) options: Options,
    /// Whether a failure here is a real one that is being explained, so that its texts are wanted.
    is_worded: bool,
    pub(super) is_thorough: bool,
    only_rule: Option<u32>,
    /// How many rules the call has offered in this pass, and how many earlier passes have run.
    rules_seen: Cell<u32>,
    rules_done: Cell<u32>,
    /// The meter's count when the current rule began.
    rule_began: Cell<u64>,
    /// How many premises have run out of outputs that may yet gain more.
    pub(super) undetermined: Cell<usize>,
}

impl<S: System> Recorder<'_, '_, S> {
    #[inline]
    pub(super) fn push(&self, at: Path, site: Site, what: What) -> Path {
        Path { event: self.notebook.borrow_mut().trace.push(at.event, site, what), ..at }
    }

    /// The path below the latest event, if that is a failure that a diagnosis goes past.
    fn past_failure(&self, at: Path) -> Option<Path> {
        let events = &self.notebook.borrow().trace.events;
        let has_failed = self.is_thorough && events.last().is_some_and(Event::fails);
        has_failed.then_some(Path { event: events.len() as u32 - 1, is_conditional: true, ..at })
    }

    /// A diagnosis runs rules that no search has, so its trace counts as the query's memory.
    #[cold]
    fn check_memory(&self) -> Result<(), Undecided> {
        let bytes = self.notebook.borrow().trace.bytes() as i64;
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
        self.notebook.borrow().stage.allow_rule();
        self.rule_began.set(self.meter.steps());
    }

    #[inline]
    pub(super) fn rule_steps(&self) -> u64 {
        self.meter.steps() - self.rule_began.get()
    }
}

impl<S: System> Rerun<S> for Recorder<'_, '_, S> {
    #[inline]
    fn call<C: Call<S>>(&self) -> C {
        let Notebook { stage, call, .. } = &mut *self.notebook.borrow_mut();
        stage.table().key::<C>(*call).clone()
    }
}

impl<S: System> Sink<S> for Recorder<'_, '_, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rule(&self, index: u32, is_corule: bool) -> Option<Path> {
        self.rules_seen.update(|seen| seen + 1);
        let is_unwanted = self.only_rule.is_some_and(|only| only != index) || (is_corule && self.is_thorough);
        if self.rules_seen.get() <= self.rules_done.get() || is_unwanted {
            return None;
        }
        self.next_rule();
        let event = self.notebook.borrow_mut().push_rule(What::Rule { index, is_corule });
        Some(Path { event, is_conditional: false, is_doomed: false, reads_any_value: false, is_gathered: false })
    }

    /// Every loop spends a step in each turn, so this is also where a rule is cut short.
    #[inline]
    fn spend(&self, steps: u64) -> Flow {
        if self.notebook.borrow().trace.events.len() > Trace::MAX_EVENTS {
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
        if self.options.is_detailed {
            self.push(at, site, What::Blocked);
        }
    }

    #[inline]
    fn passed(&self, at: Path, site: Site) -> Path {
        if self.is_worded { self.push(at, site, What::Passed) } else { at }
    }

    #[inline]
    fn go_past(&self, at: Path, site: Site) -> Option<Path> {
        let has_text = || {
            let above = self.notebook.borrow().trace.events[at.event as usize];
            matches!(above.what, What::Caption { .. }) && above.site == site
        };
        if self.is_thorough && has_text() { self.past_failure(at) } else { None }
    }

    #[inline]
    fn caption(&self, at: Path, site: Site, covers_rest: bool) -> Path {
        if self.is_worded { self.push(at, site, What::Caption { covers_rest, texts: None }) } else { at }
    }

    #[inline]
    fn word(&self, caption: Path, texts: impl FnOnce() -> Texts) {
        if self.is_worded {
            self.notebook.borrow_mut().trace.word(caption.event, texts);
        }
    }

    fn next_fitting<C: Call<S>>(
        &self,
        cursor: &mut Cursor,
        site: Site,
        fits: impl Fn(C::Output) -> bool,
    ) -> Flow<Option<Path>> {
        let start = if let Cursor::Answers { at, seen: None, .. } = *cursor { Some(at) } else { None };
        let next = rules::next_fitting::<S, C, _>(self, cursor, site, fits)?;
        if next.is_some() {
            return Ok(next);
        }
        *cursor = Cursor::Once(None);
        Ok(start.and_then(|at| self.past_failure(at)))
    }

    #[inline]
    fn conclude<C: Call<S>>(&self, at: Path, output: Option<C::Output>) -> Flow {
        let Notebook { stage, trace, call, .. } = &mut *self.notebook.borrow_mut();
        let is_enough = output.is_none() && !at.is_conditional;
        let (system, is_final) = (stage.engine.system, stage.view == View::Final);
        let table = stage.table();
        let value = (C::AMONG_JOINS && C::INFO.has_output && is_final).then(|| table.holding(*call).next()).flatten();
        let output = match (value.and_then(|value| table.output::<C>(value)), output) {
            (Some(value), Some(output)) => Some(C::join(system, value.clone(), output)),
            (_, output) => output,
        };
        trace.push(at.event, 0, What::Conclusion(table.intern_answer::<C>(*call, output)));
        if is_enough { Err(Halt::Enough) } else { Ok(()) }
    }
}
