//! Which failures of a trace the author's texts are about.

use super::trace::{Event, Layout, Trace, What};
use crate::engine::{Id, Status};
use crate::rules::Texts;

impl Event {
    /// Whether it is a premise, or a combination, that is known not to hold.
    pub(crate) fn fails(&self) -> bool {
        match self.what {
            What::Premise(_, status) | What::Unmet(_, status) => status.has(Status::FAILS),
            What::Contradicted(_) | What::Blocked => true,
            What::Combination { has_failed, .. } => has_failed,
            _ => false,
        }
    }

    /// Its premise, if it is not known whether that holds.
    pub(crate) fn open_premise(&self) -> Option<Id> {
        match self.what {
            What::Premise(id, status) | What::Unmet(id, status) if !status.has(Status::HOLDS | Status::FAILS) => {
                Some(id)
            }
            What::Undetermined(id) | What::Undefined(id) => Some(id),
            _ => None,
        }
    }

    /// Its premise, if that holds.
    pub(crate) fn holding_premise(&self) -> Option<Id> {
        match self.what {
            What::Premise(id, status) if status.has(Status::HOLDS) => Some(id),
            What::Lemma(id) => Some(id),
            _ => None,
        }
    }
}

impl Trace {
    /// The texts of a caption, if they were wanted.
    pub(crate) fn texts_of(&self, caption: u32) -> Option<Texts<u32>> {
        let What::Caption { texts, .. } = self.events[caption as usize].what else { return None };
        Some(self.texts[texts? as usize])
    }

    /// The texts of the very premise at `event`.
    pub(crate) fn texts_at(&self, event: u32) -> Option<Texts<u32>> {
        let site = self.events[event as usize].site;
        self.ancestry(event).take_while(|(_, above)| above.site == site).find_map(|(at, _)| self.texts_of(at))
    }

    /// The message for a failure at `event`: that of the first `exists` that covers it, or else its own.
    pub(crate) fn message_at(&self, event: u32) -> Option<&str> {
        let covers = |&(_, above): &(u32, &Event)| matches!(above.what, What::Caption { covers_rest: true, .. });
        let covering = self.ancestry(event).filter(covers).filter_map(|(at, _)| self.texts_of(at)).last();
        Some(&self.messages[covering.or_else(|| self.texts_at(event))?.message? as usize])
    }

    /// Whether `event` is an output that the pattern of its premise does not match.
    pub(crate) fn is_mismatch(&self, event: u32) -> bool {
        let answer = &self.events[event as usize];
        let is_its_block = |next: &Event| {
            matches!(next.what, What::Blocked) && (next.parent(), next.site) == (Some(event), answer.site)
        };
        matches!(answer.what, What::Premise(..) | What::Lemma(_) | What::Undefined(_))
            && self.events.get(event as usize + 1).is_some_and(is_its_block)
    }

    /// The children of the latest caption that is open.
    pub(super) fn captioned(&self, caption: u32) -> impl Iterator<Item = u32> + Clone {
        (caption + 1..self.len()).filter(move |&at| self.events[at as usize].parent() == Some(caption))
    }

    /// Whether what a caption is about has failed, or warns. All later events are below it.
    pub(super) fn needs_message(&self, caption: u32) -> bool {
        let mut ways = self.captioned(caption);
        let is_bad = |event: &Event| event.fails() || matches!(event.what, What::Warning);
        match self.events[caption as usize].what {
            What::Caption { covers_rest: true, .. } => !self.may_hold_below(caption),
            _ => ways.clone().any(|at| is_bad(&self.events[at as usize])) || ways.all(|at| self.is_mismatch(at)),
        }
    }

    pub(super) fn set_texts(&mut self, caption: u32, texts: Texts<u32>) {
        if let What::Caption { texts: index, .. } = &mut self.events[caption as usize].what {
            *index = Some(self.texts.len() as u32);
            self.texts.push(texts);
        }
    }

    /// For a replay that was cut short: drops an item that may yet hold in another way, and a failure that lacks its texts.
    pub(super) fn drop_unfinished(&mut self) {
        let is_open = |at: u32| self.events[at as usize].open_premise().is_some();
        let is_unfinished = |&(at, event): &(u32, &Event)| match event.what {
            What::Item { .. } => !matches!(self.events[event.parent as usize].what, What::Forall(Layout::Inline)),
            What::Caption { texts: None, .. } => self.needs_message(at) || self.captioned(at).any(is_open),
            _ => false,
        };
        let outermost = self.len().checked_sub(1).and_then(|last| self.ancestry(last).filter(is_unfinished).last());
        self.events.truncate(outermost.map_or(usize::MAX, |(at, _)| at as usize));
    }

    /// Whether some way through the latest `item` was stopped by a premise with a message.
    pub(super) fn is_excused(&self, item: u32) -> bool {
        let is_in_item = |event| {
            let mut items = self.ancestry(event).filter(|(_, above)| matches!(above.what, What::Item { .. }));
            items.next().is_some_and(|(nearest, _)| nearest == item)
        };
        (item..self.len()).any(|at| {
            let is_last = self.events.get(at as usize + 1).is_none_or(|next| next.parent() != Some(at));
            let texts = match self.events[at as usize].what {
                What::Caption { covers_rest: true, .. } => self.texts_of(at),
                _ if is_last => self.texts_at(at),
                _ => None,
            };
            texts.is_some_and(|texts| texts.message.is_some()) && is_in_item(at)
        })
    }

    /// Whether some way from `start` on has no premise that is known to fail. All later events are below it.
    fn may_hold_below(&self, start: u32) -> bool {
        // For each event, what its children so far say.
        let mut below: Vec<Option<bool>> = vec![None; (self.len() - start) as usize];
        for (place, event) in self.events[start as usize..].iter().enumerate().skip(1).rev() {
            let may_hold = !event.fails() && below[place].unwrap_or(true);
            let needs_all = matches!(self.events[event.parent as usize].what, What::Forall(_));
            let above = &mut below[(event.parent - start) as usize];
            *above = Some(above.map_or(may_hold, |rest| if needs_all { rest && may_hold } else { rest || may_hold }));
        }
        below[0].unwrap_or(true)
    }

    fn len(&self) -> u32 {
        self.events.len() as u32
    }
}
