//! A predicate premise as events of a trace.

use super::notebook::Notebook;
use super::notebook::Path;
use super::recorder::Recorder;
use super::stage::Negation;
use super::trace::What;
use crate::engine::{Id, Need, Status, Table};
use crate::rules::{Call, Flow, Premises, Sink, Site, System, Want};

/// After a rule has taken so many steps, it no longer goes through the outputs behind a premise that has failed. The
/// search may never have combined them.
const CURIOSITY: u64 = 1 << 12;

pub(super) enum Cursor {
    Answers { at: Path, site: Site, call: Id, seen: Option<Id> },
    Once(Option<Path>),
}

impl<S: System> Recorder<'_, '_, S> {
    /// The path that goes on from `at` through the event of a premise of its own group.
    #[inline]
    fn past_premise(&self, at: Path, (event, status): (u32, Status)) -> Path {
        // A diagnosis needs no other way than one that holds.
        let is_conditional = at.is_conditional || !(self.is_thorough && status.has(Status::HOLDS));
        Path { event, is_conditional, is_doomed: at.is_doomed || status.has(Status::UNBOUNDED), ..at }
    }
}

impl<S: System> Premises<S> for Recorder<'_, '_, S> {
    type Path = Path;
    type Cursor = Cursor;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn premise<C: Call<S>>(&self, at: Path, site: Site, call: C, output: Option<C::Output>) -> Flow<Option<Path>> {
        let notebook = &mut *self.notebook.borrow_mut();
        match if output.is_none() && !at.is_gathered { notebook.deferred.put(call) } else { Err(call) } {
            Ok(ticket) => {
                let event = notebook.trace.push(at.event, site, What::Premise(Id::NONE, Status::UNKNOWN));
                notebook.tickets[ticket as usize] = event;
                Ok(Some(Path { event, is_conditional: true, ..at }))
            }
            Err(call) => Ok(Some(self.past_premise(at, notebook.look_up_premise(at.event, site, call, output)?))),
        }
    }

    fn lemma<C: Call<S>>(&self, at: Path, site: Site, call: C, output: Option<C::Output>) -> Flow<Option<Path>> {
        let id = self.notebook.borrow_mut().stage.look_up(call, output, Need::Truth)?;
        let status = self.notebook.borrow_mut().stage.table().status(id);
        if status.has(Status::HOLDS) {
            return Ok(Some(self.push(at, site, What::Lemma(id))));
        }
        self.push(at, site, What::Unmet(id, status));
        Ok(self.go_past(at, site))
    }

    fn absent<C: Call<S>>(&self, at: Path, site: Site, call: C, want: Want<'_, C::Output>) -> Flow<bool> {
        let Notebook { stage, trace, .. } = &mut *self.notebook.borrow_mut();
        let what = match stage.negation(call, want)? {
            Negation::Holds => return Ok(true),
            Negation::Contradicted(holding) => What::Contradicted(holding),
            Negation::Undetermined => What::Undetermined,
        };
        trace.push(at.event, site, what);
        Ok(false)
    }

    fn answers<C: Call<S>>(&self, at: Path, site: Site, call: C) -> Flow<Option<Vec<C::Output>>> {
        let outputs = self.notebook.borrow_mut().stage.outputs(call)?;
        if outputs.is_none() {
            self.undetermined.update(|count| count + 1);
            self.push(at, site, What::Undetermined);
        }
        Ok(outputs)
    }

    fn outputs<C: Call<S>>(&self, at: Path, site: Site, call: C) -> Flow<Cursor> {
        let call = self.notebook.borrow_mut().stage.look_up(call, None, Need::Answers)?;
        Ok(Cursor::Answers { at, site, call, seen: None })
    }

    fn next(&self, cursor: &mut Cursor) -> Flow<Option<Path>> {
        let (at, site, call, seen) = match cursor {
            Cursor::Once(path) => return Ok(path.take()),
            Cursor::Answers { at, site, call, seen } => (*at, *site, *call, seen),
        };
        self.spend(1)?;
        let notebook = &mut *self.notebook.borrow_mut();
        let is_own = Table::<S>::predicate(call).group == notebook.group;
        let is_pointless = is_own && at.is_doomed && !self.is_thorough && self.rule_steps() > CURIOSITY;
        let Some(id) = (!is_pointless).then(|| notebook.answer_after(at, call, *seen)).flatten() else {
            let status = notebook.stage.table().status(call);
            let none_left = if is_own && notebook.stage.is_about_bound { Status::LISTED } else { Status::CLOSED };
            if is_pointless || !status.has(Status::COMPLETE | none_left) {
                self.undetermined.update(|count| count + 1);
                notebook.trace.push(at.event, site, What::Undetermined);
            } else if seen.is_none() {
                // It may fail only because the goal does, so a `forall` goes on to look for a better reason.
                let may_be_bounded = is_own && !status.has(Status::COMPLETE | Status::LISTED);
                self.undetermined.update(|count| count + usize::from(may_be_bounded));
                notebook.trace.push(at.event, site, What::Unmet(call, status));
            }
            return Ok(None);
        };
        *seen = Some(id);
        if is_own {
            return Ok(Some(self.past_premise(at, notebook.push_premise(at.event, site, id))));
        }
        Ok(Some(Path { event: notebook.trace.push(at.event, site, What::Lemma(id)), ..at }))
    }

    fn output<C: Call<S>>(&self, cursor: &Cursor) -> C::Output {
        let (&Cursor::Answers { seen: Some(id), .. }, stage) = (cursor, &mut self.notebook.borrow_mut().stage) else {
            unreachable!("it is at an answer")
        };
        stage.table().output::<C>(id).expect("an answer has an output").clone()
    }
}
