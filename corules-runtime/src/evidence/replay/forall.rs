//! A `forall` or a `match` as events of a trace.

use std::cell::Cell;

use super::notebook::{Notebook, Path};
use super::premises::Cursor;
use super::recorder::Recorder;
use super::trace::{NO_EVENT, Shape, Trace, What};
use crate::engine::Status;
use crate::rules::{Flow, Foralls, Limit, Sink, Site, System, Undecided};

pub(super) struct Forall {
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
    gathers: bool,
}

impl<S: System> Recorder<'_, '_, S> {
    #[inline]
    fn begin_forall(&self, at: Path, site: Site, shape: Shape) -> Forall {
        Forall {
            start: self.push(at, site, What::Forall(shape)),
            site,
            drawn: Cell::new(0),
            text: Cell::new(None),
            last_item: Cell::new(NO_EVENT),
            last_holds: Cell::new(Some(false)),
            is_conditional: Cell::new(at.is_conditional),
            undetermined: Cell::new(0),
            has_gap: Cell::new(false),
            gathers: matches!(shape, Shape::Gathered { .. }),
        }
    }
}

impl<S: System> Foralls<S> for Recorder<'_, '_, S> {
    type Forall = Forall;
    /// Its last event, and whether it has a failed premise.
    type Way = (u32, bool);

    #[inline]
    fn forall(&self, at: Path, site: Site, _: bool, is_field: bool) -> Forall {
        self.begin_forall(at, site, if is_field { Shape::List } else { Shape::Hidden })
    }

    #[inline]
    fn matching(&self, at: Path, site: Site, _: bool) -> Forall {
        self.begin_forall(at, site, Shape::Inline)
    }

    #[inline]
    fn arms(&self, at: Path, site: Site, skipped: u32, is_taken: bool) -> Option<Path> {
        Some(self.push(at, site, What::Arms { skipped, is_taken }))
    }

    #[inline]
    fn draw(&self, all: &Forall, text: impl FnOnce() -> Option<String>) -> Flow {
        if self.options.is_detailed {
            all.drawn.update(|drawn| drawn + 1);
            all.text.set(text());
        }
        self.spend(1)
    }

    #[inline]
    fn item(&self, all: &Forall) -> Flow<Option<Path>> {
        let mut path =
            self.push(all.start, all.site, What::Item { previous: all.last_item.get(), best: [NO_EVENT; 2] });
        let event = path.event;
        path.is_conditional = false;
        path.reads_any_value |= !all.gathers;
        path.is_gathered |= all.gathers;
        all.last_item.set(event);
        all.last_holds.set(None);
        all.undetermined.set(self.undetermined.get());
        // Only a detailed replay counts what is drawn, and a `match` draws nothing.
        if let Some(index) = all.drawn.get().checked_sub(1) {
            self.notebook.borrow_mut().trace.items.push((event, index, all.text.take()));
        }
        Ok(Some(path))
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
        if self.is_thorough && holds.is_none() {
            // A diagnosis tries every item. One that was stopped still guards what follows, unless it has a message.
            let is_excused = self.notebook.borrow().trace.is_excused(all.last_item.get());
            all.has_gap.update(|has_gap| has_gap || !is_excused);
            all.is_conditional.set(true);
            all.last_holds.set(Some(true));
            return Ok(true);
        }
        all.is_conditional.update(|so_far| so_far || holds == Some(true));
        all.has_gap.update(|has_gap| has_gap || holds.is_none());
        Ok(holds.is_some() || all.undetermined.get() != self.undetermined.get())
    }

    #[inline]
    fn end_forall(&self, all: &Forall) -> Flow<Option<Path>> {
        let mut start = all.start;
        start.is_conditional = all.is_conditional.get();
        Ok((!all.has_gap.get()).then(|| self.push(start, all.site, What::End { last_item: all.last_item.get() })))
    }

    fn await_forall(&self, all: &Forall) -> Flow<Cursor> {
        self.end_forall(all).map(Cursor::Once)
    }

    fn gather(&self, at: Path, site: Site, _: bool, is_field: bool) -> Forall {
        self.begin_forall(at, site, Shape::Gathered { is_field })
    }

    fn way(&self, all: &Forall, at: Path) -> Flow<Self::Way> {
        self.item_holds(all, at)?;
        // Which way is taken is still open, so none is enough for the rule.
        all.is_conditional.update(|so_far| so_far || at.is_conditional);
        let (Notebook { trace, stage, .. }, mut failures) = (&*self.notebook.borrow(), Vec::new());
        let last = trace.events.len() as u32 - 1;
        if at.is_conditional {
            trace.add_failures(last, Status::failed(stage.is_about_bound), &mut failures);
        }
        Ok((last, !failures.is_empty()))
    }

    fn combine(&self, mut at: Path, ways: impl Iterator<Item = Self::Way>) -> Flow<Path> {
        let trace = &mut self.notebook.borrow_mut().trace;
        let (start, end, mut has_failed) = (trace.ways.len() as u32, trace.events[at.event as usize], false);
        for (way, fails) in ways {
            trace.ways.push(way);
            has_failed |= fails;
        }
        if trace.ways.len() > Trace::MAX_EVENTS {
            return Err(Undecided::at(Limit::Capacity).into());
        }
        let is_field =
            matches!(trace.events[end.parent as usize].what, What::Forall(Shape::Gathered { is_field: true }));
        let len = trace.ways.len() as u32 - start;
        at.event = trace.push(at.event, end.site, What::Combination { start, len, is_field, has_failed });
        Ok(at)
    }
}
