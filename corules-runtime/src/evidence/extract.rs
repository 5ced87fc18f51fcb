//! Builds the proof of a settled judgment by replaying rules, once for each judgment in the proof.

use std::sync::Arc;

use super::proof::{Harvest, Offsets, Skeleton};
use super::replay::{Instances, Mode, Part, ROUND, Replays, Stage, View, Wanted, impure};
use crate::engine::{Answers, Engine, Id, Ledger, Numbering, Origin, Status, Table};
use crate::rules::{Kind, Limit, System, Undecided};

/// A proof in the making.
pub(super) struct Extraction<'a, S: System> {
    engine: Engine<'a, S>,
    replays: &'a mut Replays,
    draft: Draft,
}

struct Draft {
    /// By predicate: the judgments of the proof. Those without offsets are yet to be replayed.
    columns: Vec<Numbering>,
    skeleton: Skeleton,
}

impl<'a, S: System> Extraction<'a, S> {
    pub(super) fn new(engine: Engine<'a, S>, replays: &'a mut Replays) -> Self {
        Extraction { engine, replays, draft: Draft::new(S::PREDICATES.len()) }
    }

    /// Asks for the proof of a judgment, and gives its index. For a call with outputs it takes one of `which`.
    pub(super) fn want(&mut self, id: Id, which: Answers) -> u32 {
        self.draft.want(self.engine.table, id, which)
    }

    /// Proves all that is wanted.
    ///
    /// If there is a `given` step, of a wanted judgment by a rule with these parts, it is the only one of its group.
    pub(super) fn run(mut self, given: Option<(Id, u32, &[Part])>) -> Result<Harvest<'a, S>, Undecided> {
        let given = given.map(|(id, rule, parts)| {
            let index = self.want(id, Answers::Holding);
            (id, index, self.draft.encode(self.engine.table, id, rule, parts.iter().copied(), Mode::Step))
        });
        let bounds_only = given.map(|(id, ..)| Table::<S>::predicate(id).group);
        // Latest first, since a group wants only itself and earlier ones.
        let ran = (0..S::GROUPS.len()).rev().try_for_each(|group| self.run_group(group, bounds_only != Some(group)));
        let Draft { columns, mut skeleton, .. } = self.draft;
        columns.iter().filter(|column| !column.is_empty()).for_each(|column| self.engine.table.end_numbering(column));
        ran?;
        if let Some((id, index, step)) = given {
            skeleton.offsets[id.predicate()][index as usize].step = step;
        }
        Ok(Harvest { table: self.engine.table, columns, skeleton: Arc::new(skeleton) })
    }

    fn run_group(&mut self, group: usize, with_steps: bool) -> Result<(), Undecided> {
        let Extraction { engine, replays, draft } = self;
        let (predicates, kind) = (S::GROUPS[group].predicates, S::GROUPS[group].kind);
        let with_steps = with_steps && kind.has_steps();
        // A search may have found far more outputs than it combined. A derivation needs only those below its root.
        let Some(highest) = draft.highest_rank(engine.table, predicates) else { return Ok(()) };
        let ceiling = if kind == Kind::Inductive || (kind.has_steps() && !with_steps) { highest } else { u32::MAX };
        let mut stage = Stage::settled(engine.reborrow()).below_rank(ceiling);
        let is_enough =
            |table: &Table<S>, id, instances: &Instances<'_>| choose(table, id, instances, kind, with_steps).is_some();

        let (mut round, mut parts) = (Vec::with_capacity(32), Vec::with_capacity(8));
        loop {
            round.clear();
            let Some(waiting) = draft.most_waiting(predicates) else { return Ok(()) };
            round.extend(waiting.take(if kind == Kind::Joined { 1 } else { ROUND }));
            if draft.skeleton.tokens.len() > 1 << 30 {
                return Err(Undecided::at(Limit::Capacity));
            }
            match stage.table().origin(round[0]) {
                Some(Origin::Join(values)) => {
                    let values = values.clone();
                    draft.join(stage.table(), round[0], &values);
                    continue;
                }
                // Reading every value lets a call's answers share one replay, unless the values multiply.
                Some(&Origin::Rule(rank)) if Table::<S>::predicate(round[0]).reads_several => {
                    stage.view = View::Before(rank)
                }
                Some(Origin::Rule(_)) => stage.view = View::Every,
                None => {}
            }
            let is_narrow = matches!(stage.view, View::Before(_));
            let mut write = |table: &mut Table<S>, id: Id, instances: &Instances<'_>, may_miss: bool| {
                let Some(events) = choose(table, id, instances, kind, with_steps) else {
                    return if may_miss { Ok(false) } else { Err(table.blame(impure(), id)) };
                };
                let mut offsets = [0; 2];
                for mode in [Mode::Bound, Mode::Step] {
                    if let Some(event) = events[mode as usize] {
                        let rule = instances.trace.instance(event, mode, &mut parts);
                        offsets[mode as usize] = draft.encode(table, id, rule, parts.iter().copied().rev(), mode);
                    }
                }
                let [bound, step] = offsets;
                // In a mixed group the one instance serves a derivation as well as a witness.
                let bound = if kind == Kind::Mixed { step } else { bound };
                draft.skeleton.offsets[id.predicate()].push(Offsets { bound, step });
                Ok(true)
            };
            let mut is_done = true;
            replays.replay(&mut stage, &round, Wanted::Until(&is_enough), |table, id, instances| {
                write(table, id, instances, is_narrow).inspect(|&is_written| is_done = is_written)
            })?;
            if !is_done {
                stage.view = View::Every;
                replays.replay(&mut stage, &round, Wanted::Until(&is_enough), |table, id, all| {
                    write(table, id, all, false)
                })?;
            }
        }
    }
}

/// The last event of the instance for the derivation of `id`, and of that for its step, as far as it has them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn choose(
    ledger: &Ledger,
    id: Id,
    instances: &Instances<'_>,
    kind: Kind,
    with_steps: bool,
) -> Option<[Option<u32>; 2]> {
    let best = |mode, ceiling| instances.best(id, mode).filter(|&(cost, _)| cost < ceiling).map(|(_, event)| event);
    let derivation = || best(Mode::Bound, ledger.ceiling(id));
    Some(match kind {
        Kind::Inductive | Kind::Joined => [Some(derivation()?), None],
        Kind::Coinductive | Kind::Flexible => {
            let has_step = with_steps && ledger.status(id).has(Status::HOLDS);
            let bound = if kind == Kind::Flexible { Some(derivation()?) } else { None };
            [bound, if has_step { Some(best(Mode::Step, 1)?) } else { None }]
        }
        Kind::Mixed => [None, Some(best(Mode::Step, ledger.ceiling(id))?)],
    })
}

impl Draft {
    fn new(predicates: usize) -> Self {
        let mut tokens = Vec::with_capacity(128);
        // Offset zero means "none".
        tokens.push(0);
        let skeleton = Skeleton { tokens, offsets: vec![Vec::new(); predicates] };
        Draft { columns: (0..predicates).map(|_| Numbering::default()).collect(), skeleton }
    }

    fn highest_rank(&self, ledger: &Ledger, predicates: &[usize]) -> Option<u32> {
        predicates.iter().flat_map(|&predicate| self.columns[predicate].ids()).map(|id| ledger.rank(id)).max()
    }

    /// The judgments that are yet to be replayed, of the predicate that has most.
    fn most_waiting(&self, predicates: &[usize]) -> Option<impl Iterator<Item = Id>> {
        let waiting = |&predicate: &usize| self.columns[predicate].ids_from(self.skeleton.offsets[predicate].len());
        predicates.iter().map(waiting).max_by_key(ExactSizeIterator::len).filter(|ids| ids.len() > 0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn want<S: System>(&mut self, table: &mut Table<S>, id: Id, which: Answers) -> u32 {
        let id = table.representative(id, which);
        table.number(id).unwrap_or_else(|| self.add(table, id))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add<S: System>(&mut self, table: &mut Table<S>, id: Id) -> u32 {
        let column = &mut self.columns[id.predicate()];
        if column.is_empty() {
            table.begin_numbering();
            self.skeleton.offsets[id.predicate()].reserve(32);
        }
        table.give_number(id, column)
    }

    /// Writes out that `id` is the join of `values`.
    fn join<S: System>(&mut self, table: &mut Table<S>, id: Id, values: &[Id]) {
        let parts = [Part::List(values.len() as u32)].into_iter().chain(values.iter().copied().map(Part::Premise));
        let bound = self.encode(table, id, Table::<S>::predicate(id).rules.len() as u32 - 1, parts, Mode::Bound);
        self.skeleton.offsets[id.predicate()].push(Offsets { bound, step: 0 });
    }

    /// Writes out an instance that concludes `id`, wants its premises, and gives its offset.
    #[inline]
    fn encode<S: System>(
        &mut self,
        table: &mut Table<S>,
        id: Id,
        rule: u32,
        parts: impl Iterator<Item = Part>,
        mode: Mode,
    ) -> u32 {
        let (offset, group) = (self.skeleton.tokens.len() as u32, |id| Table::<S>::predicate(id).group);
        self.skeleton.tokens.push(rule);
        for part in parts {
            let token = match part {
                Part::List(len) => len,
                Part::Premise(premise) => {
                    let is_bounded = mode == Mode::Bound && group(premise) == group(id);
                    self.want(table, premise, if is_bounded { Answers::Bounded } else { Answers::Holding })
                }
            };
            self.skeleton.tokens.push(token);
        }
        offset
    }
}
