//! Every value that a search commits, in order, with where it came from. Only proofs need it.

use super::offers::Offer;
use crate::engine::{Id, Node, Origin, Status, Table};
use crate::rules::HashMap;

struct Entry {
    call: Node,
    slot: Option<u32>,
    /// Whether the call's readers got to see it, or else it is only part of a join.
    is_committed: bool,
    source: Source,
}

enum Source {
    /// A rule that ran when the history had this length.
    Rule(u32),
    /// The join of these entries.
    Join(Vec<usize>),
}

/// What makes up the latest value of a call: the entry of an earlier one, and offers since.
#[derive(Default)]
struct Parts {
    earlier: Option<usize>,
    offers: Vec<Offer>,
}

#[derive(Default)]
pub(super) struct History {
    entries: Vec<Entry>,
    parts: HashMap<Node, Parts>,
    /// Once they have been interned: for each entry of a settled call, its judgment.
    ids: Vec<Option<Id>>,
}

impl History {
    pub(super) fn now(&self) -> u32 {
        self.entries.len() as u32
    }

    /// Notes an offer that made a value grow, and whether it `is_all` of the new value.
    pub(super) fn accept(&mut self, offer: Offer, is_all: bool) {
        let parts = self.parts.entry(offer.call).or_default();
        if is_all {
            *parts = Parts::default();
        }
        parts.offers.push(offer);
    }

    pub(super) fn commit(&mut self, call: Node, slot: Option<u32>) {
        let (Parts { earlier, offers }, first) = (self.parts.entry(call).or_default(), self.entries.len());
        let is_committed = earlier.is_none() && offers.len() == 1;
        let entry = |Offer { slot, moment, .. }| Entry { call, slot, is_committed, source: Source::Rule(moment) };
        self.entries.extend(offers.drain(..).map(entry));
        if !is_committed {
            let source = Source::Join(earlier.iter().copied().chain(first..self.entries.len()).collect());
            self.entries.push(Entry { call, slot, is_committed: true, source });
        }
        *earlier = Some(self.entries.len() - 1);
    }

    /// Gives ids to the entries of the calls that `settled` names.
    pub(super) fn intern(self, settled: impl Fn(Node) -> Option<Id>, intern: impl Fn(Id, u32) -> Id) -> Self {
        let id = |entry: &Entry| settled(entry.call).map(|call| entry.slot.map_or(call, |slot| intern(call, slot)));
        History { ids: self.entries.iter().map(id).collect(), ..self }
    }

    /// Values on the way are in the bound, and do not hold.
    pub(super) fn write(self, table: &Table) {
        let first = table.pass_moments(self.now());
        for ((moment, Entry { is_committed, source, .. }), id) in (first..).zip(self.entries).zip(&self.ids) {
            let Some(id) = *id else { continue };
            let origin = match source {
                Source::Rule(moment) => Origin::Rule(first + moment),
                Source::Join(parts) => Origin::Join(parts.into_iter().filter_map(|part| self.ids[part]).collect()),
            };
            let is_seen = is_committed && !id.is_call();
            table.set_origin(id, origin, is_seen.then_some(moment));
            if is_seen && !table.status(id).has(Status::HOLDS) {
                table.learn(id, Status::BOUNDED | Status::FAILS);
            }
        }
    }
}
