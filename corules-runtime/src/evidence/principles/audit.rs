use foldhash::fast::RandomState;
use hashbrown::{HashMap, HashSet};

use super::{Checked, Counterexample, Specification};
use crate::engine::{Engine, Id, Need, Status, Table};
use crate::evidence::refutation::{Refutation, explain, failure};
use crate::evidence::replay::{Instances, Mode, Part, Replays, Stage, Wanted};
use crate::evidence::{Prover, SolverState, Verdict};
use crate::rules::{Kind, PredicateInfo, System, Undecided};

/// What a check of the system `S` gives.
pub(crate) type Check<T, S> = Result<Verdict<T, Counterexample<<S as System>::Goal>>, Undecided>;

/// Why a check ends early.
pub(crate) enum Stop<G> {
    Counterexample(Counterexample<G>),
    Undecided(Undecided),
}

impl<G> From<Undecided> for Stop<G> {
    fn from(undecided: Undecided) -> Self {
        Stop::Undecided(undecided)
    }
}

pub(super) type Outcome<T, S> = Result<T, Stop<<S as System>::Goal>>;

pub(super) fn verdict<T, S: System>(outcome: Outcome<T, S>) -> Check<T, S> {
    match outcome {
        Ok(value) => Ok(Verdict::Holds(value)),
        Err(Stop::Counterexample(counterexample)) => Ok(Verdict::Fails(counterexample)),
        Err(Stop::Undecided(undecided)) => Err(undecided),
    }
}

fn joined(predicate: &PredicateInfo) -> Undecided {
    let name = predicate.name;
    Undecided::other(format!("`{name}` is in a joined group, where no one rule gives a value; use `check_complete`"))
}

/// The coinduction principle looks at no cycle, so it says nothing where some cycles hold and others do not.
pub(super) fn admit_coinduction<S: System>(predicate: &PredicateInfo) -> Result<(), Undecided> {
    match S::GROUPS[predicate.group].kind {
        Kind::Inductive | Kind::Coinductive | Kind::Flexible => Ok(()),
        Kind::Joined => Err(joined(predicate)),
        Kind::Mixed => Err(Undecided::other(format!(
            "`{}` is in a group of inductive and coinductive predicates, where coinduction is unsound; use `prove()`",
            predicate.name
        ))),
    }
}

/// The rule instance that concludes a member. Its premises are whole judgments, in the table of that member.
pub(super) struct Support {
    pub(super) rule: u32,
    pub(super) parts: Vec<Part>,
}

/// Replays rules against a specification.
pub(crate) struct Audit<'a, 's, S: System> {
    pub(super) prover: Prover<'a, S>,
    specification: &'s Specification<'s, S>,
    /// By group: what the specification says about it and the solver about earlier ones, as far as they were asked.
    tables: Vec<Option<Table<S>>>,
}

impl<'a, 's, S: System> Audit<'a, 's, S> {
    pub(super) fn new(prover: Prover<'a, S>, specification: &'s Specification<'s, S>) -> Self {
        Audit { prover, specification, tables: S::GROUPS.iter().map(|_| None).collect() }
    }

    /// Runs `check` on the call of each input, with the limits to itself.
    pub(crate) fn each_input(
        solver: &mut SolverState<S>,
        specification: &'s Specification<'s, S>,
        check: impl Fn(&mut Audit<'_, 's, S>, Id) -> Outcome<(), S>,
    ) -> Check<Checked, S> {
        let checked = solver.query(|prover| {
            let mut audit = Audit::new(prover, specification);
            specification.inputs.iter().try_for_each(|input| {
                audit.prover.engine.meter.renew();
                let call = audit.consult(input.clone())?;
                check(&mut audit, call)
            })
        });
        verdict::<_, S>(checked.map(|()| Checked { inputs: specification.inputs.len() }))
    }

    /// The table that `member` is in.
    pub(super) fn table(&mut self, member: Id) -> &mut Table<S> {
        self.tables[Table::<S>::predicate(member).group].get_or_insert_default()
    }

    /// Asks the specification about the call of `goal`.
    pub(super) fn consult(&mut self, goal: S::Goal) -> Result<Id, Undecided> {
        let table = self.tables[S::predicate(&goal).group].get_or_insert_default();
        let id = table.intern_goal(goal);
        self.specification.tell(table, table.call_of(id))?;
        Ok(id)
    }

    /// Checks that no rule leads from members to a judgment of `call` that is no member.
    pub(crate) fn closed_at(&mut self, call: Id) -> Outcome<(), S> {
        self.replay(call, |table, instances| {
            let Some((id, event)) = steps(instances).find(|&(id, _)| !table.status(id).has(Status::HOLDS)) else {
                return Ok(());
            };
            let Support { rule, parts } = support(table, instances, event);
            let premises = parts.iter().filter_map(|part| part.premise()).map(|premise| table.goal(premise)).collect();
            let rule = Table::<S>::predicate(id).rules[rule as usize].name;
            Err(Counterexample::NotClosed { rule, premises, conclusion: table.goal(id) })
        })
    }

    /// Checks that a rule concludes each member of `call` from members.
    pub(crate) fn consistent_at(&mut self, call: Id) -> Outcome<(), S> {
        if Table::<S>::is_joined(call) {
            return Err(joined(Table::<S>::predicate(call)).into());
        }
        self.supports(call).map(drop)
    }

    /// For each member that `of` stands for, an instance of a rule that concludes it from members.
    pub(super) fn supports(&mut self, of: Id) -> Outcome<Vec<Support>, S> {
        let members: Vec<Id> = self.table(of).holding(of).collect();
        if members.is_empty() {
            return Ok(Vec::new());
        }
        self.replay(of, |table, instances| {
            let mut first = HashMap::<Id, u32, RandomState>::default();
            for (id, event) in steps(instances) {
                first.entry(id).or_insert(event);
            }
            let supported = |member: &Id| match first.get(member) {
                Some(&event) => Ok(support(table, instances, event)),
                None => Err(Counterexample::NotConsistent(failure(table, instances, *member))),
            };
            members.iter().map(supported).collect()
        })
    }

    /// Checks that all that holds of `call` is a member.
    pub(crate) fn sound_at(&mut self, call: Id) -> Outcome<(), S> {
        let table = self.table(call);
        let members: HashSet<S::Goal, RandomState> = table.holding(call).map(|member| table.goal(member)).collect();
        let goal = table.goal(call);
        self.prover.engine.meter.restart_clock();
        let Some(judgment) = self.prover.answers(goal)?.into_iter().find(|judgment| !members.contains(judgment)) else {
            return Ok(());
        };
        let proof = (self.specification.clause_of(call)?.show_proof)(&mut self.prover, judgment.clone())?;
        Err(Stop::Counterexample(Counterexample::Unsound { judgment, proof }))
    }

    /// Checks that each member of `call` holds.
    pub(crate) fn complete_at(&mut self, call: Id) -> Outcome<(), S> {
        for member in self.table(call).holding(call).collect::<Vec<_>>() {
            self.confirm(member, Need::Truth, Status::HOLDS, Counterexample::Incomplete)?;
        }
        Ok(())
    }

    /// Checks that a member is in the bound, and gives its id in the solver's own table.
    pub(super) fn bounded(&mut self, member: Id) -> Outcome<Id, S> {
        if Table::<S>::group(member).has_bound() {
            return self.confirm(member, Need::Bound, Status::BOUNDED, Counterexample::NotBounded);
        }
        let goal = self.table(member).goal(member);
        Ok(self.pinned(goal))
    }

    /// An id in the solver's own table that later searches leave alone.
    pub(super) fn pinned(&mut self, goal: S::Goal) -> Id {
        let id = self.prover.engine.table.intern_goal(goal);
        self.prover.engine.table.pin(id.predicate());
        id
    }

    /// Asks the solver about a member, and gives its id there if it has the `expected` status.
    fn confirm(
        &mut self,
        member: Id,
        need: Need,
        expected: Status,
        otherwise: fn(Refutation<S::Goal>) -> Counterexample<S::Goal>,
    ) -> Outcome<Id, S> {
        let goal = self.table(member).goal(member);
        let Prover { engine, replays } = &mut self.prover;
        let id = engine.ask_goal(goal, need)?;
        if engine.table.status(id).has(expected) {
            return Ok(id);
        }
        Err(Stop::Counterexample(otherwise(explain(engine, replays, id)?)))
    }

    fn replay<T>(
        &mut self,
        of: Id,
        read: impl Fn(&Table<S>, &Instances<'_>) -> Result<T, Counterexample<S::Goal>>,
    ) -> Outcome<T, S> {
        let (group, specification) = (Table::<S>::predicate(of).group, self.specification);
        let oracle = |solver: &mut Engine<'_, S>, table: &mut Table<S>, id, need| {
            let is_own = Table::<S>::predicate(id).group == group;
            if is_own { specification.tell(table, table.call_of(id)) } else { copy_from(solver, table, id, need) }
        };
        let table = self.tables[group].get_or_insert_default();
        let (stage, mut outcome) = (&mut Stage::supposed(self.prover.engine.reborrow(), table, &oracle), None);
        Replays::default().replay(stage, &[of], Wanted::AllInDetail, |table, _, instances| {
            outcome = Some(read(table, instances));
            Ok(true)
        })?;
        outcome.expect("the goal was visited").map_err(Stop::Counterexample)
    }
}

/// Makes `table` meet `need` for `id`, as the solver does.
fn copy_from<S: System>(solver: &mut Engine<'_, S>, table: &mut Table<S>, id: Id, need: Need) -> Result<(), Undecided> {
    if need.is_met(table.status(id)) {
        return Ok(());
    }
    let asked = solver.ask_goal(table.goal(id), need)?;
    let mut status = Status::EXCLUDED;
    for holding in solver.table.holding(asked).take(if need == Need::Answers { usize::MAX } else { 1 }) {
        let copy = table.intern_goal(solver.table.goal(holding));
        table.learn(copy, Status::PROVED);
        status = Status::PROVED;
    }
    table.learn(id, status | Status::COMPLETE.when(need == Need::Answers));
    Ok(())
}

/// The conclusions and last events of the instances of rules whose premises hold.
fn steps<'i>(instances: &'i Instances<'_>) -> impl Iterator<Item = (Id, u32)> + 'i {
    let trace = instances.trace;
    trace.conclusions(instances.span.clone()).filter(|&(_, event)| trace.usable(event, Mode::Step).is_some())
}

fn support<S: System>(table: &Table<S>, instances: &Instances<'_>, event: u32) -> Support {
    let mut parts = Vec::new();
    let rule = instances.trace.instance(event, Mode::Step, &mut parts);
    parts.reverse();
    for part in &mut parts {
        if let Part::Premise(premise) = part {
            *premise = table.holding(*premise).next().unwrap_or(*premise);
        }
    }
    Support { rule, parts }
}
