//! Replays rules against a specification. It knows judgments only by their ids.

use super::Counterexample;
use crate::engine::{Answers, Id, Need, Status, Table};
use crate::evidence::Prover;
use crate::evidence::refutation::{explain, failure};
use crate::evidence::replay::{Instances, Mode, Part, Replays, Stage, Supposition, Wanted};
use crate::rules::{HashMap, HashSet, Kind, Outcome, PredicateInfo, Undecided};

/// How an audit reaches a specification, whose types it does not know.
pub(super) struct Clauses<'a> {
    /// The judgments that it lists for a call.
    pub(super) members: &'a dyn Fn(Id) -> Outcome<Vec<Id>>,
    /// The proof of a judgment that holds, as it displays.
    pub(super) show_proof: &'a dyn Fn(&mut Prover<'_>, Id) -> Outcome<String>,
}

/// Why a check ends early.
pub(crate) enum Stop {
    Counterexample(Box<Counterexample<Id>>),
    Undecided(Undecided),
}

impl From<Undecided> for Stop {
    fn from(undecided: Undecided) -> Self {
        Stop::Undecided(undecided)
    }
}

impl From<Counterexample<Id>> for Stop {
    fn from(counterexample: Counterexample<Id>) -> Self {
        Stop::Counterexample(Box::new(counterexample))
    }
}

fn joined(predicate: &PredicateInfo) -> Undecided {
    let name = predicate.name;
    Undecided::other(format!("`{name}` is in a joined group, where no one rule gives a value; use `check_complete`"))
}

/// The coinduction principle looks at no cycle, so it says nothing where some cycles hold and others do not.
pub(super) fn admit_coinduction(table: &Table, predicate: &PredicateInfo) -> Outcome {
    match table.groups[predicate.group].kind {
        Kind::Inductive | Kind::Coinductive | Kind::Flexible => Ok(()),
        Kind::Joined => Err(joined(predicate)),
        Kind::Mixed if table.groups[predicate.group].has_negation => Err(Undecided::other(format!(
            "`{}` is in a group that negates its own predicates, where coinduction is unsound; use `prove()`",
            predicate.name
        ))),
        Kind::Mixed => Err(Undecided::other(format!(
            "`{}` is in a group of inductive and coinductive predicates, where coinduction is unsound; use `prove()`",
            predicate.name
        ))),
    }
}

/// The rule instance that concludes a member. Its premises are whole judgments.
pub(super) struct Support {
    pub(super) rule: u32,
    pub(super) parts: Vec<Part>,
}

pub(crate) struct Audit<'a> {
    pub(super) prover: Prover<'a>,
    clauses: Clauses<'a>,
    /// What the specification says, as far as it has been asked.
    members: Supposition,
}

impl<'a> Audit<'a> {
    pub(super) fn new(prover: Prover<'a>, clauses: Clauses<'a>) -> Self {
        Audit { prover, clauses, members: Supposition::default() }
    }

    /// Asks the specification about a call.
    fn consult(&self, call: Id) -> Outcome {
        let table = self.prover.engine.table;
        if !self.members.status(table, call).has(Status::COMPLETE) {
            let members = (self.clauses.members)(call)?;
            members.iter().for_each(|&member| self.members.learn(table, member, Status::PROVED));
            let status = if members.is_empty() { Status::EXCLUDED } else { Status::PROVED };
            self.members.learn(table, call, status | Status::FINISHED);
        }
        Ok(())
    }

    /// The judgments that `id` stands for and that are in the specification.
    pub(super) fn members(&self, id: Id) -> Outcome<Vec<Id>> {
        self.consult(self.prover.engine.table.call_of(id))?;
        Ok(self.members.holding(self.prover.engine.table, id))
    }

    /// Checks that no rule leads from members to a judgment of `call` that is no member.
    pub(crate) fn closed_at(&mut self, call: Id) -> Result<(), Stop> {
        self.consult(call)?;
        self.replay(call, |stage, instances| {
            let Some((conclusion, event)) = steps(instances).find(|&(id, _)| !stage.status(id).has(Status::HOLDS))
            else {
                return Ok(());
            };
            let Support { rule, parts } = support(stage, instances, event);
            let rule = stage.engine.table.predicate(call).rules[rule as usize].name;
            let premises = parts.into_iter().filter_map(Part::premise).collect();
            Err(Counterexample::NotClosed { rule, premises, conclusion }.into())
        })
    }

    /// Checks that a rule concludes each member of `call` from members.
    pub(crate) fn consistent_at(&mut self, call: Id) -> Result<(), Stop> {
        self.consult(call)?;
        if self.prover.engine.table.is_joined(call) {
            return Err(joined(self.prover.engine.table.predicate(call)).into());
        }
        self.supports(call).map(drop)
    }

    /// For each member that `of` stands for, an instance of a rule that concludes it from members.
    pub(super) fn supports(&self, of: Id) -> Result<Vec<Support>, Stop> {
        let members = self.members(of)?;
        if members.is_empty() {
            return Ok(Vec::new());
        }
        self.replay(of, |stage, instances| {
            let mut first = HashMap::<Id, u32>::default();
            for (id, event) in steps(instances) {
                first.entry(id).or_insert(event);
            }
            let supported = |member: &Id| match first.get(member) {
                Some(&event) => Ok(support(stage, instances, event)),
                None => Err(Counterexample::NotConsistent(failure(stage, instances, *member)).into()),
            };
            members.iter().map(supported).collect()
        })
    }

    /// Checks that all that holds of `call` is a member.
    pub(crate) fn sound_at(&mut self, call: Id) -> Result<(), Stop> {
        let members = HashSet::<Id>::from_iter(self.members(call)?);
        self.prover.engine.meter.restart_clock();
        self.prover.engine.settle_all(call)?;
        let holding = self.prover.engine.table.holding(call);
        let Some(judgment) = holding.into_iter().find(|judgment| !members.contains(judgment)) else { return Ok(()) };
        let proof = (self.clauses.show_proof)(&mut self.prover, judgment)?;
        Err(Counterexample::Unsound { judgment, proof }.into())
    }

    /// Checks that each member of `call` holds.
    pub(crate) fn complete_at(&mut self, call: Id) -> Result<(), Stop> {
        self.members(call)?.into_iter().try_for_each(|member| self.confirm(member, Need::Truth))
    }

    /// Checks that a member is in the bound.
    pub(super) fn bounded(&mut self, member: Id) -> Result<(), Stop> {
        if !self.prover.engine.table.group(member).has_bound() {
            return Ok(());
        }
        self.confirm(member, Need::Bound)
    }

    /// Checks that a member holds, or that it is in the bound if that is the `need`.
    fn confirm(&mut self, member: Id, need: Need) -> Result<(), Stop> {
        let (expected, otherwise): (_, fn(_) -> _) = match need {
            Need::Bound => (Status::BOUNDED, Counterexample::NotBounded),
            _ => (Status::HOLDS, Counterexample::Incomplete),
        };
        let status = self.prover.engine.ask(member, need)?;
        if status.has(expected) {
            Ok(())
        } else if !status.has(Status::failed(need == Need::Bound)) {
            Err(self.prover.engine.undefined(member).into())
        } else {
            Err(otherwise(explain(&mut self.prover, member)?).into())
        }
    }

    fn replay<T>(&self, of: Id, read: impl Fn(&Stage<'_>, &Instances<'_>) -> Result<T, Stop>) -> Result<T, Stop> {
        let (tell, group) = (|call| self.consult(call), self.prover.engine.table.predicate(of).group);
        let (stage, mut outcome) = (&self.prover.stage().specified(&self.members, group, &tell), None);
        Replays::default().replay(stage, &[of], Wanted::AllInDetail, |_, instances| {
            outcome = Some(read(stage, instances));
            Ok(true)
        })?;
        outcome.expect("the goal was visited")
    }
}

/// The conclusions and last events of the instances of rules whose premises hold.
fn steps<'i>(instances: &'i Instances<'_>) -> impl Iterator<Item = (Id, u32)> + 'i {
    let trace = instances.trace;
    trace.conclusions(instances.span.clone()).filter(|&(_, event)| trace.usable(event, Mode::Step).is_some())
}

fn support(stage: &Stage<'_>, instances: &Instances<'_>, event: u32) -> Support {
    let mut parts = Vec::new();
    let rule = instances.trace.instance(event, Mode::Step, &mut parts);
    parts.reverse();
    for part in &mut parts {
        if let Part::Premise(premise) = part
            && !stage.engine.table.is_whole(*premise)
        {
            *premise = stage.answer_after(*premise, Answers::Holding, None).unwrap_or(*premise);
        }
    }
    Support { rule, parts }
}
