//! The searches that a diagnosis starts, beyond that of its query, and what becomes of those that reach a limit.
//!
//! A search that is too deep leaves only its own judgment undecided. Any other limit on the work is used up for the whole
//! query, so it *stops* the inquiry: no further search starts, and replays get one more allowance, to read off what is
//! settled. A timeout, a cancellation or a user's error ends the diagnosis.

use std::cell::{Cell, RefCell};

use crate::engine::{Engine, Id, Need, Status};
use crate::rules::{HashMap, Limit, Outcome, Text, Undecided};

/// [`Engine::undefined`], which only a block with negation through recursion links.
pub(crate) type Explain = fn(&Engine<'_>, Id) -> Undecided;

#[derive(Default)]
pub(crate) struct Inquiry {
    explain: Option<Explain>,
    /// What the latest replay has asked about, and no search has settled.
    unsettled: RefCell<Vec<(Id, Need)>>,
    undecided: RefCell<HashMap<Id, Undecided>>,
    /// What has stopped it, and whether the replays have used up their allowance too.
    stop: RefCell<Option<Undecided>>,
    is_spent: Cell<bool>,
    /// The author's texts. They are not in the trace, which a solver keeps, since they need not be `Send`.
    pub(crate) texts: RefCell<Vec<Option<Text>>>,
}

impl Inquiry {
    pub(crate) fn new(explain: Option<Explain>) -> Self {
        Inquiry { explain, ..Inquiry::default() }
    }

    pub(super) fn postpone(&self, id: Id, need: Need) {
        if !self.has_given_up(id) {
            self.unsettled.borrow_mut().push((id, need));
        }
    }

    /// Notes that a premise is undefined because `id` is.
    pub(super) fn note_undefined(&self, engine: &Engine<'_>, id: Id) {
        if let Some(explain) = self.explain.filter(|_| !self.undecided.borrow().contains_key(&id)) {
            let undefined = explain(engine, id);
            self.undecided.borrow_mut().insert(id, undefined);
        }
    }

    /// Searches for what the latest replay found unsettled, and gives that.
    pub(super) fn settle(&self, engine: &Engine<'_>) -> Outcome<Vec<(Id, Need)>> {
        let unsettled = self.unsettled.take();
        unsettled.iter().try_for_each(|&(id, need)| self.ask(engine, id, need).map(drop))?;
        Ok(unsettled)
    }

    /// What is known about `id` after a search, which may not meet the need.
    pub(crate) fn ask(&self, engine: &Engine<'_>, id: Id, need: Need) -> Outcome<Status> {
        if !self.has_given_up(id)
            && let Err(undecided) = engine.ask(id, need)
        {
            self.bear(engine, undecided.clone())?;
            self.undecided.borrow_mut().insert(id, undecided);
        }
        Ok(engine.table.status(id))
    }

    /// Goes on after `undecided`, or gives it back if it ends the diagnosis.
    pub(crate) fn bear(&self, engine: &Engine<'_>, undecided: Undecided) -> Outcome {
        match undecided.limit() {
            Some(Limit::Depth(_)) => {}
            Some(Limit::Judgments(_) | Limit::Steps(_) | Limit::Memory(_) | Limit::Capacity)
                if self.stop().is_some() =>
            {
                self.is_spent.set(true)
            }
            Some(Limit::Judgments(_) | Limit::Steps(_) | Limit::Memory(_) | Limit::Capacity) => {
                self.stop.replace(Some(undecided));
                engine.meter.renew();
            }
            Some(Limit::Timeout(_) | Limit::Cancelled) | None => return Err(undecided),
        }
        engine.recover();
        Ok(())
    }

    pub(crate) fn stop(&self) -> Option<Undecided> {
        self.stop.borrow().clone()
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.is_spent.get()
    }

    /// Whether no search is going to tell more about `id`.
    pub(super) fn has_given_up(&self, id: Id) -> bool {
        self.stop.borrow().is_some() || self.undecided.borrow().contains_key(&id)
    }

    /// Why `id` is not decided. Nothing if the inquiry was stopped before it got there.
    pub(crate) fn reason(&self, id: Id) -> Option<Undecided> {
        self.undecided.borrow().get(&id).cloned()
    }

    pub(crate) fn keep(&self, text: Text) -> u32 {
        let texts = &mut *self.texts.borrow_mut();
        texts.push(Some(text));
        texts.len() as u32 - 1
    }
}
