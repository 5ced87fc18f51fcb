//! Builds the proof of a settled judgment by replaying rules, once for each judgment in the proof.

use std::sync::Arc;

use super::Prover;
use super::proof::{Extracted, Offsets, Skeleton};
use super::replay::{Instances, Mode, Part, ROUND, Replays, Stage, View, Wanted, impure};
use crate::engine::{Answers, Engine, Id, Need, Numbering, Origin, Status, Table};
use crate::rules::{GroupInfo, Kind, Limit, Outcome, Undecided};

/// A search that keeps joined values on the way takes several times the steps of the one that decided them.
const COST_OF_HISTORY: u64 = 32;

/// A proof in the making.
pub(super) struct Extraction<'a> {
    stage: Stage<'a>,
    replays: &'a mut Replays,
    draft: Draft<'a>,
}

struct Draft<'a> {
    table: &'a Table,
    /// By predicate: the judgments of the proof. Those without offsets are yet to be replayed.
    columns: Vec<Numbering>,
    skeleton: Skeleton,
}

impl Drop for Draft<'_> {
    fn drop(&mut self) {
        self.columns.iter_mut().for_each(|column| column.release(self.table));
    }
}

impl<'a> Extraction<'a> {
    pub(super) fn new(prover: &'a mut Prover<'_>) -> Self {
        let (table, mut tokens) = (prover.engine.table, Vec::with_capacity(128));
        // Offset zero means "none".
        tokens.push(0);
        let skeleton = Skeleton { tokens, offsets: vec![Vec::new(); table.predicates.len()] };
        let draft = Draft { table, columns: table.predicates.iter().map(|_| Numbering::default()).collect(), skeleton };
        Extraction { stage: prover.stage(), replays: prover.replays, draft }
    }

    /// Asks for the proof of a judgment, and gives its index. For a call with outputs it takes one of `which`.
    pub(super) fn want(&mut self, id: Id, which: Answers) -> u32 {
        self.draft.want(id, which)
    }

    /// Proves all that is wanted.
    ///
    /// If there is a `given` step, of a wanted judgment by a rule with these parts, it is the only one of its group.
    pub(super) fn run(mut self, given: Option<(Id, u32, &[Part])>) -> Outcome<Extracted> {
        let table = self.draft.table;
        let given = given.map(|(id, rule, parts)| {
            (id, self.want(id, Answers::Holding), self.draft.encode(id, rule, parts.iter().copied(), Mode::Step))
        });
        // A group wants only itself, earlier ones of its block, and those of later blocks, which that imports.
        for group in table.groups.chunk_by(|a, b| a.first == b.first).flat_map(|block| block.iter().rev()) {
            let has_given_step = given.is_some_and(|(id, ..)| std::ptr::eq(table.group(id), group));
            self.run_group(group, !has_given_step && group.kind.has_steps())?;
        }
        let mut skeleton = std::mem::take(&mut self.draft.skeleton);
        if let Some((id, index, step)) = given {
            skeleton.offsets[id.predicate()][index as usize].step = step;
        }
        let columns = self.draft.columns.iter_mut().map(|column| column.take(table)).collect();
        Ok(Extracted { columns, skeleton: Arc::new(skeleton) })
    }

    fn run_group(&mut self, group: &GroupInfo, with_steps: bool) -> Outcome {
        let (Extraction { stage, replays, draft }, kind) = (self, group.kind);
        let (engine, table) = (stage.engine, draft.table);
        if kind == Kind::Joined {
            draft.find_origins(engine, group)?;
        }
        // A search may have found far more outputs than it combined. A derivation needs only those below its root.
        let Some(highest) = draft.highest_rank(group) else { return Ok(()) };
        stage.ceiling.set(if kind == Kind::Inductive || (kind.has_steps() && !with_steps) {
            highest
        } else {
            u32::MAX
        });
        let is_enough = |id, instances: &Instances<'_>| choose(table, id, instances, kind, with_steps).is_some();
        let (mut round, mut parts) = (Vec::with_capacity(32), Vec::with_capacity(8));
        loop {
            round.clear();
            let Some(waiting) = draft.most_waiting(group) else { return Ok(()) };
            round.extend(waiting.take(if kind == Kind::Joined { 1 } else { ROUND }));
            if draft.skeleton.tokens.len() > 1 << 30 {
                return Err(Undecided::at(Limit::Capacity));
            }
            let views: &[View] = match table.origin(round[0]) {
                Some(Origin::Join(values)) => {
                    draft.join(round[0], &values);
                    continue;
                }
                // An item of a `forall` may have held by an earlier value only, if its rule is not quite monotone.
                Some(Origin::Rule(_)) => &[View::History, View::Every],
                None => &[View::Final],
            };
            let mut missed = None;
            for &view in views {
                (stage.view, missed) = (view, None);
                replays.replay(stage, &round, Wanted::Until(&is_enough), |id, instances| {
                    match choose(table, id, instances, kind, with_steps) {
                        Some(events) => draft.add_instances(id, instances, events, &mut parts),
                        None => missed = Some(id),
                    }
                    Ok(missed.is_none())
                })?;
                if missed.is_none() {
                    break;
                }
            }
            missed.map_or(Ok(()), |id| Err(engine.blame(impure(), id)))?;
        }
    }
}

/// The last event of the instance for the derivation of `id`, and of that for its step, as far as it has them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn choose(table: &Table, id: Id, instances: &Instances<'_>, kind: Kind, with_steps: bool) -> Option<[Option<u32>; 2]> {
    let best = |mode, ceiling| instances.best(id, mode).filter(|&(cost, _)| cost < ceiling).map(|(_, event)| event);
    let derivation = || best(Mode::Bound, table.ceiling(id));
    Some(match kind {
        Kind::Inductive | Kind::Joined => [Some(derivation()?), None],
        Kind::Coinductive | Kind::Flexible => {
            let has_step = with_steps && table.status(id).has(Status::HOLDS);
            let bound = if kind == Kind::Flexible { Some(derivation()?) } else { None };
            [bound, if has_step { Some(best(Mode::Step, 1)?) } else { None }]
        }
        Kind::Mixed => [None, Some(best(Mode::Step, table.ceiling(id))?)],
    })
}

impl Draft<'_> {
    /// Solves the wanted judgments of a joined group again, with all that they rest on there, to learn how they came about.
    fn find_origins(&mut self, engine: &Engine<'_>, group: &GroupInfo) -> Outcome {
        // A search numbers judgments too.
        let columns = Vec::from_iter(self.columns.iter_mut().map(|column| column.take(self.table)));
        engine.meter.renew_times(COST_OF_HISTORY);
        for &id in group.predicates().flat_map(|predicate| &columns[predicate]) {
            if self.table.lacks_origin(id) && engine.search(id, Need::Origins).map(|_| self.table.lacks_origin(id))? {
                return Err(engine.blame(impure(), id));
            }
        }
        columns.into_iter().flatten().for_each(|id| _ = self.columns[id.predicate()].push(self.table, id));
        Ok(())
    }

    fn highest_rank(&self, group: &GroupInfo) -> Option<u32> {
        group.predicates().flat_map(|predicate| self.columns[predicate].ids_from(0)).map(|id| self.table.rank(id)).max()
    }

    /// The judgments that are yet to be replayed, of the predicate that has most.
    fn most_waiting(&self, group: &GroupInfo) -> Option<impl Iterator<Item = Id>> {
        let waiting = |predicate: usize| self.columns[predicate].ids_from(self.skeleton.offsets[predicate].len());
        group.predicates().map(waiting).max_by_key(ExactSizeIterator::len).filter(|ids| ids.len() > 0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn want(&mut self, id: Id, which: Answers) -> u32 {
        let (id, column) = (self.table.representative(id, which), &mut self.columns[id.predicate()]);
        column.number(self.table, id).unwrap_or_else(|| column.push(self.table, id))
    }

    /// Writes out the instances that end at `events`, which conclude the next judgment of its column.
    #[inline]
    fn add_instances(&mut self, id: Id, instances: &Instances<'_>, events: [Option<u32>; 2], parts: &mut Vec<Part>) {
        let mut offsets = [0; 2];
        for mode in [Mode::Bound, Mode::Step] {
            if let Some(event) = events[mode as usize] {
                let rule = instances.trace.instance(event, mode, parts);
                offsets[mode as usize] = self.encode(id, rule, parts.iter().copied().rev(), mode);
            }
        }
        let [bound, step] = offsets;
        // In a mixed group the one instance serves a derivation as well as a witness.
        let bound = if self.table.group(id).kind == Kind::Mixed { step } else { bound };
        let column = &mut self.skeleton.offsets[id.predicate()];
        column.reserve(if column.is_empty() { 32 } else { 1 });
        column.push(Offsets { bound, step });
    }

    /// Writes out that `id` is the join of `values`.
    fn join(&mut self, id: Id, values: &[Id]) {
        let parts = [Part::List(values.len() as u32)].into_iter().chain(values.iter().copied().map(Part::Premise));
        let bound = self.encode(id, self.table.predicate(id).rules.len() as u32 - 1, parts, Mode::Bound);
        self.skeleton.offsets[id.predicate()].push(Offsets { bound, step: 0 });
    }

    /// Writes out an instance that concludes `id`, wants its premises, and gives its offset.
    #[inline]
    fn encode(&mut self, id: Id, rule: u32, parts: impl Iterator<Item = Part>, mode: Mode) -> u32 {
        let offset = self.skeleton.tokens.len() as u32;
        self.skeleton.tokens.push(rule);
        for part in parts {
            let token = match part {
                Part::List(len) => len,
                Part::Premise(premise) => {
                    let is_bounded = mode == Mode::Bound && self.table.share_group(premise, id);
                    self.want(premise, if is_bounded { Answers::Bounded } else { Answers::Holding })
                }
            };
            self.skeleton.tokens.push(token);
        }
        offset
    }
}
