//! A `forall` or a `match` as events of a trace.

use std::cell::Cell;
use std::ops::Range;

use super::premises::Cursor;
use super::recorder::{Path, Recorder};
use super::stage::View;
use super::trace::{Layout, NO_EVENT, Trace, What};
use crate::engine::Status;
use crate::rules::{Flow, Foralls, Limit, Shape, Sink, Site, Undecided};

pub(crate) struct Forall {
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
    /// In a joined group's history: the moments at which its ways start.
    starts: Cell<Vec<u32>>,
}

impl Foralls for Recorder<'_> {
    type Forall = Forall;
    /// The path to its last event, and whether it has a failed premise.
    type Way = (Path, bool);

    #[inline]
    fn forall(&self, at: Path, site: Site, Shape { is_field, gathers, is_match, .. }: Shape) -> Forall {
        let layout = match is_field {
            _ if gathers => Layout::Gathered { is_field },
            _ if is_match => Layout::Inline,
            true => Layout::List,
            false => Layout::Hidden,
        };
        let (drawn, text, undetermined, has_gap, starts) = Default::default();
        Forall {
            start: self.push(at, site, What::Forall(layout)),
            site,
            drawn,
            text,
            last_item: Cell::new(NO_EVENT),
            last_holds: Cell::new(Some(false)),
            is_conditional: Cell::new(at.is_conditional),
            undetermined,
            has_gap,
            gathers,
            starts,
        }
    }

    fn arms(&self, at: Path, site: Site, skipped: u32, is_taken: bool) -> Option<Path> {
        Some(self.push(at, site, What::Arms { skipped, is_taken }))
    }

    #[inline]
    fn draw(&self, all: &Forall, text: impl FnOnce() -> Option<String>) -> Flow<bool> {
        if self.options.is_detailed {
            all.drawn.update(|drawn| drawn + 1);
            all.text.set(if self.stage.shows_items { text() } else { None });
        }
        self.spend(1)?;
        Ok(true)
    }

    #[inline]
    fn item(&self, all: &Forall) -> Flow<Option<Path>> {
        let mut path =
            self.push(all.start, all.site, What::Item { previous: all.last_item.get(), best: [NO_EVENT; 2] });
        let event = path.event;
        path.is_conditional = false;

        path.is_gathered |= all.gathers;
        all.last_item.set(event);
        all.last_holds.set(None);
        all.undetermined.set(self.undetermined.get());
        // Only a detailed replay counts what is drawn, and a `match` draws nothing.
        if let Some(index) = all.drawn.get().checked_sub(1) {
            self.trace.borrow_mut().items.push((event, index, all.text.take()));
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
            let is_excused = self.trace.borrow().is_excused(all.last_item.get());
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

    /// In a history, ways are combined afresh at each moment at which one of them starts.
    fn await_forall(&self, all: &Forall) -> Flow<Cursor> {
        let (end, mut starts) = (self.end_forall(all)?, all.starts.take());
        let Some(mut end) = end.filter(|_| !starts.is_empty()) else { return Ok(Cursor::Once(end)) };
        starts.sort_unstable();
        starts.dedup();
        let stretch = |since| Path { since, until: std::mem::replace(&mut end.until, since), ..end };
        let stretches = Vec::from_iter(starts.into_iter().rev().map(stretch));
        Ok(Cursor::Stretches(stretches))
    }

    fn way(&self, all: &Forall, at: Path) -> Flow<Self::Way> {
        self.item_holds(all, at)?;
        // Which way is taken is still open, so none is enough for the rule.
        all.is_conditional.update(|so_far| so_far || at.is_conditional);
        if self.stage.view == View::History {
            let mut starts = all.starts.take();
            starts.push(at.since);
            all.starts.set(starts);
        }
        let (event, mut failures) = (self.len() - 1, Vec::new());
        if at.is_conditional {
            self.trace.borrow().add_failures(event, Status::failed(self.stage.is_about_bound), &mut failures);
        }
        Ok((Path { event, ..at }, !failures.is_empty()))
    }

    fn lifetime(&self, (way, _): Self::Way) -> Range<u32> {
        way.moments()
    }

    fn moment(&self, at: Path) -> u32 {
        at.since
    }

    fn combine(&self, mut at: Path, ways: impl Iterator<Item = Self::Way>) -> Flow<Path> {
        let trace = &mut *self.trace.borrow_mut();
        let (start, end, mut has_failed) = (trace.ways.len() as u32, trace.events[at.event as usize], false);
        for (way, fails) in ways {
            trace.ways.push(way.event);
            has_failed |= fails;
        }
        if trace.ways.len() > Trace::MAX_EVENTS {
            return Err(Undecided::at(Limit::Capacity).into());
        }
        let is_field =
            matches!(trace.events[end.parent as usize].what, What::Forall(Layout::Gathered { is_field: true }));
        let len = trace.ways.len() as u32 - start;
        at.event = trace.push(at.event, end.site, What::Combination { start, len, is_field, has_failed });
        Ok(at)
    }
}
