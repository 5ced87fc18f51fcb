//! Builds the proof of a settled judgment by replaying rules, once for each judgment in the proof.

use std::sync::Arc;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use crate::budget::{Meter, Undecided};
use crate::contract::System;
use crate::proof::{Harvest, Offsets, Skeleton};
use crate::replay::{Mode, Part, ROUND, Ref, Span, Stage, Trace};
use crate::solve::Group;
use crate::table::{Answers, Id, Status, Table};

/// How many judgments buffers have room for at first. Growing from nothing would be much of a small proof's cost.
const FIRST_ROOM: usize = 32;

/// A proof in the making. A judgment's mark is its index in its column, and each table's marks are its queue.
pub(crate) struct Extraction<'a, S: System> {
    groups: &'a mut [Group<S>],
    ids: Vec<Vec<Id>>,
    skeleton: Skeleton,
    parts: Vec<Part>,
}

/// The instances of the calls with several answers, which are replayed once for all of them.
#[derive(Default)]
struct Kept {
    trace: Trace,
    /// For each answer and mode, the cost and the last event of its best instance.
    best: HashMap<(Id, bool), (u32, u32), RandomState>,
}

impl<'a, S: System> Extraction<'a, S> {
    pub(crate) fn new(groups: &'a mut [Group<S>]) -> Self {
        groups.iter_mut().for_each(|group| group.table.unmark());
        let predicates = S::PREDICATES.len();
        let mut tokens = Vec::with_capacity(4 * FIRST_ROOM);
        // Offset zero means "none".
        tokens.push(0);
        let skeleton = Skeleton { tokens, offsets: vec![Vec::new(); predicates] };
        Extraction { groups, ids: vec![Vec::new(); predicates], skeleton, parts: Vec::new() }
    }

    /// Asks for the proof of a judgment, and gives its index. For a call with outputs it takes one of `which`.
    #[inline]
    pub(crate) fn want(&mut self, wanted: Ref, which: Answers) -> u32 {
        let table = &mut self.groups[wanted.group as usize].table;
        let predicate = table.predicate(wanted.id);
        let is_whole = !predicate.has_output || !wanted.id.is_call();
        let id = if is_whole { wanted.id } else { table.representative(wanted.id, which) };
        table.record(id).mark().unwrap_or_else(|| {
            let column = &mut self.ids[predicate.index];
            if column.is_empty() {
                column.reserve(FIRST_ROOM);
                self.skeleton.offsets[predicate.index].reserve(FIRST_ROOM);
            }
            table.mark_as(id, column.len() as u32);
            column.push(id);
            column.len() as u32 - 1
        })
    }

    /// Proves all that is wanted. The judgments of the group `bounds_only` get their derivations, and no steps.
    pub(crate) fn run(&mut self, system: &S, meter: &Meter<'_>, bounds_only: Option<usize>) -> Result<(), Undecided> {
        // Latest first, since a group wants only itself and earlier ones.
        (0..self.groups.len())
            .rev()
            .try_for_each(|group| self.run_group(system, meter, group, bounds_only != Some(group)))
    }

    /// Gives a wanted judgment this step, after [`run`](Self::run).
    pub(crate) fn set_step(&mut self, predicate: usize, index: u32, offset: u32) {
        self.skeleton.offsets[predicate][index as usize].step = offset;
    }

    /// Writes out an instance that concludes a judgment of `group`, wants its premises, and gives its offset.
    #[inline]
    pub(crate) fn encode(&mut self, group: usize, rule: u32, parts: &[Part], mode: Mode) -> u32 {
        let offset = self.skeleton.tokens.len() as u32;
        self.skeleton.tokens.push(rule);
        for &part in parts {
            let token = match part {
                Part::List(len) => len,
                Part::Premise(premise) if mode == Mode::Bound && premise.group as usize == group => {
                    self.want(premise, Answers::Bounded)
                }
                Part::Premise(premise) => self.want(premise, Answers::Holding),
            };
            self.skeleton.tokens.push(token);
        }
        offset
    }

    pub(crate) fn finish(self) -> Harvest<'a, S> {
        self.groups.iter_mut().for_each(|group| group.table.unmark());
        let tables = self.groups.iter().map(|group| &group.table).collect();
        Harvest { tables, ids: self.ids, skeleton: Arc::new(self.skeleton) }
    }

    fn run_group(&mut self, system: &S, meter: &Meter<'_>, group: usize, steps: bool) -> Result<(), Undecided> {
        let table = &self.groups[group].table;
        if table.marked().is_empty() {
            return Ok(());
        }
        let (mut trace, mut kept) = (Trace::default(), Kept::default());
        trace.events.reserve(FIRST_ROOM);
        let (mut round, mut fresh, mut spans) =
            (Vec::with_capacity(FIRST_ROOM), Vec::with_capacity(FIRST_ROOM), Vec::with_capacity(FIRST_ROOM));
        // A search may have found far more outputs than it combined. A derivation needs only those below its root.
        let highest = table.marked().iter().map(|&id| table.rank(id)).max().unwrap_or(0);
        let ceiling = if steps && S::GROUPS[group].kind.has_steps() { u32::MAX } else { highest };
        let mut done = 0;
        loop {
            let table = &self.groups[group].table;
            Table::<S>::check_marks(table.marked().len().max(self.skeleton.tokens.len() / 16))?;
            round.clear();
            round.extend(table.marked()[done..].iter().take(ROUND));
            if round.is_empty() {
                return Ok(());
            }
            done += round.len();
            meter.spend(round.len() as u64).map_err(|undecided| table.blame(undecided, round[0]))?;

            fresh.clear();
            fresh.extend(round.iter().filter(|&&id| !has_siblings(table, id)));
            trace.clear();
            spans.clear();
            Stage::settled(system, self.groups, group, meter)
                .below_rank(ceiling)
                .replay(&fresh, false, &mut trace, &mut spans)?;
            self.groups[group].table.prefetch_ranks(trace.premises());
            trace.price(0..trace.events.len() as u32, |id| self.groups[group].table.rank(id));

            let mut fresh = fresh.iter().zip(&spans).peekable();
            for &id in &round {
                if let Some((_, span)) = fresh.next_if(|&(&fresh, _)| fresh == id) {
                    self.choose(group, id, steps, &trace, |mode| best_in(&trace, span.clone(), id, mode))?;
                } else {
                    if !kept.best.contains_key(&(id, true)) {
                        let mut span = Vec::new();
                        Stage::settled(system, self.groups, group, meter).below_rank(ceiling).replay(
                            &[id],
                            false,
                            &mut kept.trace,
                            &mut span,
                        )?;
                        kept.index(span.swap_remove(0), &self.groups[group].table);
                    }
                    let best = |mode| kept.best.get(&(id, mode == Mode::Bound)).copied();
                    self.choose(group, id, steps, &kept.trace, best)?;
                }
            }
        }
    }

    /// Writes out the derivation node and the step of one judgment, as far as it has them.
    #[inline]
    fn choose(
        &mut self,
        group: usize,
        id: Id,
        steps: bool,
        trace: &Trace,
        best: impl Fn(Mode) -> Option<(u32, u32)>,
    ) -> Result<(), Undecided> {
        let (table, kind) = (&self.groups[group].table, S::GROUPS[group].kind);
        let (record, rank, predicate) = (table.record(id), table.rank(id), table.predicate(id).index);
        let mut parts = std::mem::take(&mut self.parts);
        // Premises of lower rank keep a derivation finite.
        let mut offset = |mode, below| match best(mode) {
            Some((cost, event)) if cost < below => {
                let rule = trace.instance(event, mode, group as u32, &mut parts);
                Ok(self.encode(group, rule, &parts, mode))
            }
            _ => Err(self.groups[group].table.blame(impure(), id)),
        };
        let bound = if kind.has_bound() { offset(Mode::Bound, rank)? } else { 0 };
        let has_step = steps && kind.has_steps() && record.status().has(Status::HOLDS);
        let step = if has_step { offset(Mode::Step, 1)? } else { 0 };
        self.parts = parts;
        self.skeleton.offsets[predicate].push(Offsets { bound, step });
        Ok(())
    }
}

impl Kept {
    /// Notes the best instances of a call that has just been replayed.
    fn index<S: System>(&mut self, span: Span, table: &Table<S>) {
        self.trace.price(span.clone(), |id| table.rank(id));
        for mode in [Mode::Bound, Mode::Step] {
            for (event, answer, cost) in self.trace.conclusions(span.clone(), mode) {
                let best = self.best.entry((answer, mode == Mode::Bound)).or_insert((cost, event));
                *best = (cost, event).min(*best);
            }
        }
    }
}

/// Whether `id` is one of so many answers of its call that replaying it for each would cost more than keeping it.
#[inline]
fn has_siblings<S: System>(table: &Table<S>, id: Id) -> bool {
    !id.is_call() && table.answers(table.call_of(id), Answers::Bounded).nth(32).is_some()
}

#[inline]
fn best_in(trace: &Trace, span: Span, id: Id, mode: Mode) -> Option<(u32, u32)> {
    trace
        .conclusions(span, mode)
        .filter(|&(_, concluded, _)| concluded == id)
        .map(|(event, _, cost)| (cost, event))
        .min()
}

#[cold]
pub(crate) fn impure() -> Undecided {
    Undecided::other("a rule gave other instances when it ran again; its expressions must be pure")
}
