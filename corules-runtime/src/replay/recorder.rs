use std::cell::{Cell, RefCell};

use super::Stage;
use super::trace::{Event, NO_EVENT, Ref, Span, Trace, What};
use crate::budget::{Limit, Undecided};
use crate::contract::{self, Flow, Halt, Router, Sink, System, Tasks, Want};
use crate::info::Site;
use crate::solve::{Need, first_match};
use crate::table::{Answers, Batch, Id, Status};

impl<S: System> Stage<'_, S> {
    /// Appends the instances of the calls of `ids` to `trace`, and their spans to `spans`.
    ///
    /// Only a trace that `is_detailed` says where instances were blocked, and what the items of a `forall` were.
    pub(crate) fn replay(
        self,
        ids: &[Id],
        is_detailed: bool,
        trace: &mut Trace,
        spans: &mut Vec<Span>,
    ) -> Result<(), Undecided> {
        let system = self.system;
        let batches = self.oracle.is_none() && self.table.is_large() && ids.len() > 1;
        let state = State {
            stage: self,
            trace,
            call: Id::NONE,
            start: 0,
            batches,
            batch: Batch::default(),
            deferred: Vec::new(),
        };
        let recorder =
            Recorder { state: RefCell::new(state), is_detailed, undetermined: Cell::new(0), router: Router::default() };
        for &id in ids {
            let mut state = recorder.state.borrow_mut();
            state.call = state.stage.table.call_of(id);
            state.start = state.trace.events.len();
            let (start, call) = (state.start as u32, state.stage.table.call(id).clone());
            drop(state);
            let replayed = contract::expand(system, call, &recorder, &mut Tasks::default());
            let state = recorder.state.borrow();
            replayed.map_err(|undecided| state.stage.table.blame(undecided, id))?;
            spans.push(start..state.trace.events.len() as u32);
        }
        recorder.state.into_inner().flush();
        Ok(())
    }
}

struct State<'a, 't, S: System> {
    stage: Stage<'a, S>,
    trace: &'t mut Trace,
    /// The call being replayed, and its first event.
    call: Id,
    start: usize,
    batches: bool,
    batch: Batch<S::Call>,
    /// The event of each call in the batch.
    deferred: Vec<u32>,
}

impl<S: System> State<'_, '_, S> {
    #[inline]
    fn push(&mut self, parent: u32, site: Site, what: What) -> u32 {
        self.trace.events.push(Event { parent, site, what, cost: [0; 2] });
        self.trace.events.len() as u32 - 1
    }

    #[inline]
    fn push_premise(&mut self, at: Path, site: Site, id: Id) -> Path {
        let status = self.stage.table.status(id);
        let event = self.push(at.event, site, What::Premise(id, status));
        Path { event, is_conditional: true }
    }

    fn flush(&mut self) {
        if self.deferred.is_empty() {
            return;
        }
        let mut deferred = self.deferred.drain(..);
        self.stage.table.intern_calls(&mut self.batch, |call| {
            let event = &mut self.trace.events[deferred.next().expect("each call has an event") as usize];
            event.what = What::Premise(call.id, call.record.status());
        });
    }
}

#[derive(Clone, Copy)]
struct Path {
    event: u32,
    /// Whether it has a premise of its own group. One that has none ends the walk, as it ends a search's.
    is_conditional: bool,
}

enum Cursor {
    Answers { at: Path, site: Site, call: Ref, seen: Option<Id> },
    Once(Option<Path>),
}

struct Forall {
    start: Path,
    site: Site,
    drawn: Cell<usize>,
    text: Cell<Option<String>>,
    last_item: Cell<u32>,
    /// If the last item has an instance so far: whether all of them are conditional.
    last_holds: Cell<Option<bool>>,
    is_conditional: Cell<bool>,
    /// The recorder's count when the last item began.
    undetermined: Cell<usize>,
    /// Whether an item has no instance. If it may yet gain one the walk goes on, since a later item may be to blame.
    has_gap: Cell<bool>,
}

struct Recorder<'a, 't, S: System> {
    state: RefCell<State<'a, 't, S>>,
    is_detailed: bool,
    /// How many premises have run out of outputs that may yet gain more.
    undetermined: Cell<usize>,
    router: Router,
}

impl<S: System> Recorder<'_, '_, S> {
    #[inline]
    fn push(&self, at: Path, site: Site, what: What) -> Path {
        Path { event: self.state.borrow_mut().push(at.event, site, what), ..at }
    }
}

impl<S: System> Sink<S> for Recorder<'_, '_, S> {
    type Path = Path;
    type Forall = Forall;
    type Cursor = Cursor;

    fn router(&self) -> &Router {
        &self.router
    }

    #[inline]
    fn rule(&self, index: u32, is_corule: bool) -> Option<Path> {
        let mut state = self.state.borrow_mut();
        // A rule that got nowhere leaves nothing behind.
        if state.trace.events.len() > state.start
            && matches!(state.trace.events.last(), Some(Event { what: What::Rule { .. }, .. }))
        {
            state.trace.events.pop();
        }
        let event = state.push(NO_EVENT, 0, What::Rule { index, is_corule });
        Some(Path { event, is_conditional: false })
    }

    /// Every loop spends a step in each turn, so this is also where the size of a trace is checked.
    #[inline]
    fn spend(&self, steps: u64) -> Flow {
        let state = self.state.borrow();
        if state.trace.events.len() > Trace::MAX_EVENTS {
            return Err(Undecided::at(Limit::Capacity).into());
        }
        Ok(state.stage.meter.spend(steps)?)
    }

    #[inline]
    fn blocked(&self, at: Path, site: Site) {
        if self.is_detailed {
            self.push(at, site, What::Blocked);
        }
    }

    #[inline(always)]
    fn premise(&self, at: Path, site: Site, call: S::Call, output: Option<S::Output>) -> Flow<Option<Path>> {
        let state = &mut *self.state.borrow_mut();
        if !state.batches || output.is_some() {
            let id = state.stage.own(call, output)?;
            return Ok(Some(state.push_premise(at, site, id)));
        }
        let event = state.push(at.event, site, What::Premise(Id::NONE, Status::default()));
        state.batch.keys.push(call);
        state.deferred.push(event);
        if state.deferred.len() == 1 << 10 {
            state.flush();
        }
        Ok(Some(Path { event, is_conditional: true }))
    }

    fn lemma(&self, at: Path, site: Site, call: S::Call, output: Option<S::Output>) -> Flow<Option<Path>> {
        let lemma = self.state.borrow_mut().stage.earlier(call, output, Need::Truth)?;
        let status = self.state.borrow().stage.table(lemma.group).status(lemma.id);
        if status.has(Status::HOLDS) {
            return Ok(Some(self.push(at, site, What::Lemma(lemma))));
        }
        self.push(at, site, What::Unmet(lemma, status));
        Ok(None)
    }

    fn absent(&self, at: Path, site: Site, call: S::Call, want: Want<'_, S::Output>) -> Flow<bool> {
        let state = &mut *self.state.borrow_mut();
        let (output, filter) = want.into_parts();
        let need = if filter.is_some() { Need::Answers } else { Need::Truth };
        let negated = state.stage.earlier(call, output, need)?;
        let table = &state.stage.earlier[negated.group as usize].table;
        let what = match first_match(table, state.stage.meter, negated.id, filter)? {
            Some(id) => What::Contradicted(Ref { id, ..negated }),
            None if need.is_met(table.status(negated.id)) => return Ok(true),
            None => What::Undetermined,
        };
        state.push(at.event, site, what);
        Ok(false)
    }

    fn outputs(&self, at: Path, site: Site, call: S::Call) -> Flow<Cursor> {
        let stage = &mut self.state.borrow_mut().stage;
        let group = S::predicate(&call).group;
        let call = if group < stage.earlier.len() {
            stage.earlier(call, None, Need::Answers)?
        } else {
            Ref { group: group as u32, id: stage.own(call, None)? }
        };
        Ok(Cursor::Answers { at, site, call, seen: None })
    }

    fn next(&self, cursor: &mut Cursor) -> Flow<Option<(Path, Option<S::Output>)>> {
        let (at, site, call, seen) = match cursor {
            Cursor::Once(path) => return Ok(path.take().map(|path| (path, None))),
            Cursor::Answers { at, site, call, seen } => (*at, *site, *call, seen),
        };
        self.spend(1)?;
        let state = &mut *self.state.borrow_mut();
        let is_own = call.group as usize == state.stage.earlier.len();
        let table = state.stage.table(call.group);
        let which = if is_own { Answers::Bounded } else { Answers::Holding };
        let mut rest = std::iter::successors(table.answer_after(call.id, which, *seen), |&id| {
            table.answer_after(call.id, which, Some(id))
        });
        let Some(id) = rest.find(|&id| !is_own || table.rank(id) < state.stage.ceiling) else {
            let status = table.status(call.id);
            if !status.has(Status::COMPLETE | Status::CLOSED) {
                self.undetermined.update(|count| count + 1);
                state.push(at.event, site, What::Undetermined);
            } else if seen.is_none() {
                state.push(at.event, site, What::Unmet(call, status));
            }
            return Ok(None);
        };
        *seen = Some(id);
        let output = table.output(id).cloned();
        let path = if is_own {
            state.push_premise(at, site, id)
        } else {
            Path { event: state.push(at.event, site, What::Lemma(Ref { id, ..call })), ..at }
        };
        Ok(Some((path, output)))
    }

    #[inline]
    fn forall(&self, at: Path, site: Site, _: bool, is_field: bool) -> Forall {
        Forall {
            start: self.push(at, site, What::Forall { is_field }),
            site,
            drawn: Cell::new(0),
            text: Cell::new(None),
            last_item: Cell::new(NO_EVENT),
            last_holds: Cell::new(Some(false)),
            is_conditional: Cell::new(at.is_conditional),
            undetermined: Cell::new(0),
            has_gap: Cell::new(false),
        }
    }

    #[inline]
    fn draw(&self, all: &Forall, text: impl FnOnce() -> Option<String>) -> Flow {
        if self.is_detailed {
            all.drawn.update(|drawn| drawn + 1);
            all.text.set(text());
        }
        self.spend(1)
    }

    #[inline]
    fn item(&self, all: &Forall) -> Flow<Option<Path>> {
        let event =
            self.push(all.start, all.site, What::Item { previous: all.last_item.get(), best: [NO_EVENT; 2] }).event;
        all.last_item.set(event);
        all.last_holds.set(None);
        all.undetermined.set(self.undetermined.get());
        if self.is_detailed {
            self.state.borrow_mut().trace.items.push((event, all.drawn.get() - 1, all.text.take()));
        }
        Ok(Some(Path { event, is_conditional: false }))
    }

    #[inline]
    fn item_holds(&self, all: &Forall, at: Path) -> Flow<bool> {
        self.push(at, all.site, What::ItemHolds { item: all.last_item.get() });
        all.last_holds.update(|holds| Some(holds.unwrap_or(true) && at.is_conditional));
        Ok(!at.is_conditional)
    }

    #[inline]
    fn end_item(&self, all: &Forall) -> Flow<bool> {
        let holds = all.last_holds.get();
        all.is_conditional.update(|so_far| so_far || holds == Some(true));
        all.has_gap.update(|has_gap| has_gap || holds.is_none());
        Ok(holds.is_some() || all.undetermined.get() != self.undetermined.get())
    }

    #[inline]
    fn end_forall(&self, all: &Forall) -> Flow<Option<Path>> {
        let start = Path { is_conditional: all.is_conditional.get(), ..all.start };
        Ok((!all.has_gap.get()).then(|| self.push(start, all.site, What::End { last_item: all.last_item.get() })))
    }

    fn await_forall(&self, all: &Forall) -> Flow<Cursor> {
        self.end_forall(all).map(Cursor::Once)
    }

    #[inline]
    fn conclude(&self, at: Path, output: Option<S::Output>) -> Flow {
        let state = &mut *self.state.borrow_mut();
        let is_enough = output.is_none() && !at.is_conditional;
        let id = state.stage.table.intern_answer(state.call, output);
        state.push(at.event, 0, What::Conclusion(id));
        if is_enough { Err(Halt::Enough) } else { Ok(()) }
    }
}
