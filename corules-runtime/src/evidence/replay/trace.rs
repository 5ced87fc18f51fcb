use std::ops::Range;

use crate::engine::{Id, Status, Table};
use crate::rules::{Site, Texts};

pub(super) const NO_EVENT: u32 = u32::MAX;

/// The events of one call.
pub(crate) type Span = Range<u32>;

/// What an instance is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    /// A node of a finite derivation: premises are in the bound, and cost their rank.
    Bound,
    /// A step of a possibly infinite proof: no corule, and premises hold. In a mixed group they cost their rank.
    Step,
}

#[derive(Clone, Copy)]
pub(crate) enum What {
    Rule {
        index: u32,
        is_corule: bool,
    },
    /// A premise of the call's own group, whatever its status.
    Premise(Id, Status),
    /// A premise of an earlier group that holds.
    Lemma(Id),
    /// A premise that the instance cannot go past: of an earlier group and not known to hold, or with no output.
    Unmet(Id, Status),
    /// A negated premise holds.
    Contradicted(Id),
    /// A negated premise was never decided, or a premise may have more outputs than are known.
    Undetermined(Id),
    /// The instance goes on past a premise that no proof may have: an undefined one, or a negation that is not decided.
    Undefined(Id),
    Blocked,
    /// A premise holds that is no proof field. Only in a detailed trace.
    Passed,
    /// A `warn!`. Only in a diagnosis.
    Warning,
    /// Its children are of a premise with texts. If they are wanted, `texts` is their index.
    Caption {
        covers_rest: bool,
        texts: Option<u32>,
    },
    /// Its children are its items and then, if each has an instance, its end.
    Forall(Layout),
    /// The proof fields of arms: some that are not taken, and then perhaps the one that is.
    Arms {
        skipped: u32,
        is_taken: bool,
    },
    /// `best` is the cheapest `ItemHolds` in each mode.
    Item {
        previous: u32,
        best: [u32; 2],
    },
    ItemHolds {
        item: u32,
    },
    End {
        last_item: u32,
    },
    /// One way for each item of a `forall … yield`: a stretch of [`Trace::ways`]. It lies below the end.
    Combination {
        start: u32,
        len: u32,
        is_field: bool,
        /// Whether one of those has a failed premise.
        has_failed: bool,
    },
    Conclusion(Id),
}

/// How a `forall` shows in a proof.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// It has no positive premise.
    Hidden,
    /// It yields, so each of its combinations has the fields, if there are any.
    Gathered {
        is_field: bool,
    },
    List,
    /// It is a `match`: the fields of its one item stand in its place.
    Inline,
}

#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub(super) parent: u32,
    pub(crate) site: Site,
    pub(crate) what: What,
    /// Once priced: the highest cost of a premise on the way here.
    pub(super) cost: Cost,
}

/// In each [`Mode`].
pub(super) type Cost = [u32; 2];

impl What {
    /// The judgment that it is about, if any.
    pub(crate) fn id_mut(&mut self) -> Option<&mut Id> {
        match self {
            What::Premise(id, _)
            | What::Lemma(id)
            | What::Unmet(id, _)
            | What::Contradicted(id)
            | What::Undetermined(id)
            | What::Undefined(id)
            | What::Conclusion(id) => Some(id),
            _ => None,
        }
    }

    pub(crate) fn id(mut self) -> Option<Id> {
        self.id_mut().copied()
    }
}

impl Event {
    pub(crate) fn parent(&self) -> Option<u32> {
        (self.parent != NO_EVENT).then_some(self.parent)
    }
}

/// A piece of a rule instance, in the order of the fields of its enum variant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    /// May be a call with outputs, if the rule takes any output.
    Premise(Id),
    /// A `forall` or an arm, followed by the parts of this many items.
    List(u32),
}

impl Part {
    pub(crate) fn premise(self) -> Option<Id> {
        if let Part::Premise(id) = self { Some(id) } else { None }
    }

    /// Those of [`What::Arms`].
    pub(crate) fn of_arms(skipped: u32, is_taken: bool) -> impl DoubleEndedIterator<Item = Part> {
        (0..skipped).map(|_| Part::List(0)).chain(is_taken.then_some(Part::List(1)))
    }
}

/// The roots among a stretch of events, given one past the last descendant of each.
pub(crate) fn siblings(events: Span, end_of: impl Fn(u32) -> u32) -> impl Iterator<Item = u32> {
    std::iter::successors(events.clone().next(), move |&event| Some(end_of(event)).filter(|&next| next < events.end))
}

/// The children of `event`, given the [`ends`](Trace::ends) of its trace.
pub(crate) fn children(ends: &[u32], event: u32) -> impl Iterator<Item = u32> {
    siblings(event + 1..ends[event as usize], |child| ends[child as usize])
}

/// Rule instances as a forest of events in depth-first order. Instances with the same first premises share a path.
#[derive(Clone, Default)]
pub(crate) struct Trace {
    pub(crate) events: Vec<Event>,
    /// For each `Item` event, in order, its place in its iterator and its text. Only in a detailed trace.
    pub(super) items: Vec<(u32, usize, Option<String>)>,
    /// For a diagnosis each is a place in its [`Inquiry`](super::Inquiry), and otherwise in `messages`.
    pub(super) texts: Vec<Texts<u32>>,
    pub(super) messages: Vec<String>,
    /// `ItemHolds` events.
    pub(super) ways: Vec<u32>,
}

impl Trace {
    /// Stops an endless iterator at two gigabytes, or at half a gigabyte where addresses have 32 bits.
    pub(super) const MAX_EVENTS: usize = if usize::BITS < 64 { 1 << 24 } else { 1 << 26 };

    #[inline]
    pub(super) fn clear(&mut self) {
        self.events.clear();
        self.events.reserve(32);
        self.items.clear();
        self.texts.clear();
        self.messages.clear();
        self.ways.clear();
    }

    /// Gives its premises the statuses that they have now. Gives whether a replay would then be the same, if those hold.
    pub(super) fn catch_up(&mut self, table: &Table) -> bool {
        let mut finished = NO_EVENT;
        self.events.iter_mut().all(|event| {
            // It would have stopped at the first way through an item.
            let is_further_way = event.parent().is_some_and(|parent| parent >= finished);
            finished = if let What::ItemHolds { item } = event.what { item } else { NO_EVENT };
            if let What::Premise(id, status) = &mut event.what {
                *status = table.status(*id);
            }
            !is_further_way
        })
    }

    /// Roughly what it owns.
    pub(crate) fn bytes(&self) -> usize {
        const TEXT_BYTES: usize = 128;
        size_of_val(&self.events[..]) + size_of_val(&self.ways[..]) + TEXT_BYTES * (self.items.len() + self.texts.len())
    }

    pub(crate) fn item(&self, event: u32) -> Option<(usize, Option<&str>)> {
        let (_, index, text) = &self.items[self.items.binary_search_by_key(&event, |item| item.0).ok()?];
        Some((*index, text.as_deref()))
    }

    #[inline]
    pub(super) fn push(&mut self, parent: u32, site: Site, what: What) -> u32 {
        self.events.push(Event { parent, site, what, cost: [0; 2] });
        self.events.len() as u32 - 1
    }

    /// For each event, one past its last descendant.
    pub(crate) fn ends(&self) -> Vec<u32> {
        let mut ends = Vec::from_iter(1..self.events.len() as u32 + 1);
        for (at, event) in self.events.iter().enumerate().rev() {
            let end = ends[at];
            ends.get_mut(event.parent as usize).into_iter().for_each(|above| *above = end.max(*above));
        }
        ends
    }

    /// The way from `event` up to its rule.
    pub(crate) fn ancestry(&self, event: u32) -> impl Iterator<Item = (u32, &Event)> {
        std::iter::successors(Some(event), |&at| self.events[at as usize].parent())
            .map(|at| (at, &self.events[at as usize]))
    }

    /// The index of the rule that `event` is in.
    pub(crate) fn rule_of(&self, event: u32) -> u32 {
        let Some(What::Rule { index, .. }) = self.ancestry(event).last().map(|(_, start)| start.what) else {
            unreachable!("an instance starts with its rule")
        };
        index
    }

    /// The last event of each instance in `span`, with its conclusion.
    pub(crate) fn conclusions(&self, span: Span) -> impl Iterator<Item = (Id, u32)> {
        span.filter_map(
            |at| if let What::Conclusion(id) = self.events[at as usize].what { Some((id, at)) } else { None },
        )
    }

    /// Fills `parts`, the last first, from the priced instance that ends at `conclusion`, and gives its rule's index.
    pub(crate) fn instance(&self, conclusion: u32, mode: Mode, parts: &mut Vec<Part>) -> u32 {
        parts.clear();
        let What::Rule { index, .. } = self.collect_backwards(conclusion, mode, parts) else {
            unreachable!("a conclusion is outside every `forall`")
        };
        index
    }

    /// What is left of `parts` after those of some instance that ends at `last`, a conclusion or the end of an item.
    ///
    /// Unlike [`instance`](Self::instance), it lets each item hold in any of its ways.
    pub(crate) fn strip<'p>(
        &self,
        last: u32,
        mut parts: &'p [Part],
        fits: &impl Fn(Id, Id) -> bool,
    ) -> Option<&'p [Part]> {
        let is_start = |event: &Event| matches!(event.what, What::Rule { .. } | What::Item { .. });
        let way: Vec<_> = self.ancestry(last).take_while(|(_, event)| !is_start(event)).collect();
        for (at, event) in way.into_iter().rev() {
            match (event.what, self.events[event.parent as usize].what) {
                (What::Premise(needed, _) | What::Lemma(needed), _) => {
                    parts
                        .split_off_first()
                        .filter(|part| matches!(part, &&Part::Premise(given) if fits(needed, given)))?;
                }
                (What::Combination { start, len, is_field: true, .. }, _) => {
                    parts.split_off_first().filter(|&&given| given == Part::List(len))?;
                    parts =
                        self.ways_of(start, len).iter().try_fold(parts, |parts, &way| self.strip(way, parts, fits))?;
                }
                (What::Undefined(_), _) => return None,
                (What::Arms { skipped, is_taken }, _) => {
                    for needed in Part::of_arms(skipped, is_taken) {
                        parts.split_off_first().filter(|&&given| given == needed)?;
                    }
                }
                (What::End { last_item }, What::Forall(layout @ (Layout::List | Layout::Inline))) => {
                    let mut bounds: Vec<u32> =
                        [at].into_iter().chain(self.items_before(last_item).map(|i| i.0)).collect();
                    bounds.reverse();
                    if layout == Layout::List {
                        parts.split_off_first().filter(|&&given| given == Part::List(bounds.len() as u32 - 1))?;
                    }
                    for (&item, &end) in bounds.iter().zip(&bounds[1..]) {
                        parts = self.ways_through(item, end).find_map(|way| self.strip(way, parts, fits))?;
                    }
                }
                _ => {}
            }
        }
        Some(parts)
    }

    /// Walks up to the nearest rule or item. Recurses only as deep as `forall`s are nested in the source.
    #[inline]
    fn collect_backwards(&self, mut at: u32, mode: Mode, parts: &mut Vec<Part>) -> What {
        loop {
            let event = &self.events[at as usize];
            match event.what {
                What::Rule { .. } | What::Item { .. } => return event.what,
                What::Premise(id, _) | What::Lemma(id) => parts.push(Part::Premise(id)),
                What::Conclusion(_) => {}
                _ => self.collect_lists(event, mode, parts),
            }
            at = event.parent;
        }
    }

    #[inline(never)]
    fn collect_lists(&self, event: &Event, mode: Mode, parts: &mut Vec<Part>) {
        match (event.what, self.events[event.parent as usize].what) {
            (What::Arms { skipped, is_taken }, _) => parts.extend(Part::of_arms(skipped, is_taken).rev()),
            (What::Combination { start, len, is_field, .. }, _) => {
                self.ways_of(start, len).iter().rev().for_each(|&way| _ = self.collect_backwards(way, mode, parts));
                parts.extend(is_field.then_some(Part::List(len)));
            }
            (What::End { last_item }, What::Forall(layout @ (Layout::List | Layout::Inline))) => {
                let mut count = 0;
                for (_, best) in self.items_before(last_item) {
                    self.collect_backwards(best[mode as usize], mode, parts);
                    count += 1;
                }
                parts.extend((layout == Layout::List).then_some(Part::List(count)));
            }
            _ => {}
        }
    }

    /// The last event of each way through `item`, whose events stop before `end`.
    pub(super) fn ways_through(&self, item: u32, end: u32) -> impl Iterator<Item = u32> {
        (item..end)
            .filter(move |&at| matches!(self.events[at as usize].what, What::ItemHolds { item: of } if of == item))
    }

    pub(crate) fn ways_of(&self, start: u32, len: u32) -> &[u32] {
        &self.ways[start as usize..][..len as usize]
    }

    /// The items of a `forall` with their best instances, from `last` back to the first.
    pub(super) fn items_before(&self, mut last: u32) -> impl Iterator<Item = (u32, [u32; 2])> {
        std::iter::from_fn(move || {
            let What::Item { previous, best } = self.events.get(last as usize)?.what else { return None };
            Some((std::mem::replace(&mut last, previous), best))
        })
    }
}
