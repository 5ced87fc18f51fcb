use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::{Counterexample, Specification};
use crate::budget::{Meter, Undecided};
use crate::contract::System;
use crate::explain::{Analysis, explain};
use crate::replay::{Mode, Part, Ref, Span, Stage, Trace};
use crate::solve::{Group, Need, ask};
use crate::table::{Answers, Id, Status, Table};

/// Why a check ends early.
pub(super) enum Stop<G> {
    Counterexample(Counterexample<G>),
    Undecided(Undecided),
}

impl<G> From<Undecided> for Stop<G> {
    fn from(undecided: Undecided) -> Self {
        Stop::Undecided(undecided)
    }
}

pub(super) type Outcome<T, S> = Result<T, Stop<<S as System>::Goal>>;

/// The rule instance that concludes a member. Its premises of the same group are members, and named by their ids as such.
pub(super) struct Support {
    pub(super) rule: u32,
    pub(super) parts: Vec<Part>,
}

/// Replays rules against a specification.
pub(super) struct Audit<'a, 'l, S: System> {
    pub(super) system: &'a S,
    pub(super) groups: &'a mut [Group<S>],
    pub(super) meter: Meter<'l>,
    specification: &'a Specification<'a, S>,
    /// By group: what the specification says, as far as it has been asked.
    pub(super) members: Vec<Table<S>>,
    trace: Trace,
}

impl<'a, 'l, S: System> Audit<'a, 'l, S> {
    pub(super) fn new(
        system: &'a S,
        groups: &'a mut [Group<S>],
        meter: Meter<'l>,
        specification: &'a Specification<'a, S>,
    ) -> Self {
        let members = S::GROUPS.iter().map(|_| Table::default()).collect();
        Audit { system, groups, meter, specification, members, trace: Trace::default() }
    }

    /// Asks the specification about `call`.
    pub(super) fn consult(&mut self, call: S::Call) -> Result<Ref, Undecided> {
        let group = S::predicate(&call).group;
        let table = &mut self.members[group];
        let id = table.intern_call(call);
        self.specification.tell(table, id)?;
        Ok(Ref { group: group as u32, id })
    }

    /// Checks that no rule leads from members to a judgment of `call` that is no member.
    pub(super) fn closed_at(&mut self, call: Ref) -> Outcome<(), S> {
        let span = self.replay(call)?;
        let table = &self.members[call.group as usize];
        let mut instances = self.trace.conclusions(span, Mode::Step);
        let Some((event, id, _)) = instances.find(|&(_, id, _)| !table.status(id).has(Status::HOLDS)) else {
            return Ok(());
        };
        let Support { rule, parts } = self.support(call.group, event);
        let premises = parts.iter().filter_map(|part| match *part {
            Part::Premise(premise) if premise.group == call.group => Some(table.goal(premise.id)),
            Part::Premise(lemma) => Some(self.groups[lemma.group as usize].table.goal(lemma.id)),
            Part::List(_) => None,
        });
        let rule = table.predicate(id).rules[rule as usize].name;
        Err(Stop::Counterexample(Counterexample::NotClosed {
            rule,
            premises: premises.collect(),
            conclusion: table.goal(id),
        }))
    }

    /// For each member that `of` stands for, an instance of a rule that concludes it from members.
    pub(super) fn consistent_at(&mut self, of: Ref) -> Outcome<Vec<Support>, S> {
        let members: Vec<Id> = self.members[of.group as usize].judgments(of.id, Answers::Holding).collect();
        if members.is_empty() {
            return Ok(Vec::new());
        }
        let span = self.replay(of)?;
        let mut first = HashMap::<Id, u32, RandomState>::default();
        for (event, id, _) in self.trace.conclusions(span.clone(), Mode::Step) {
            first.entry(id).or_insert(event);
        }
        let supported = |member| match first.get(&member) {
            Some(&event) => Ok(self.support(of.group, event)),
            None => {
                let mut analysis = Analysis::default();
                analysis.analyse(&self.trace, span.clone(), member, false);
                let tables = (&self.groups[..of.group as usize], &self.members[of.group as usize]);
                let failure = analysis.failure(&self.trace, tables, member, None);
                Err(Stop::Counterexample(Counterexample::NotConsistent(failure)))
            }
        };
        members.into_iter().map(supported).collect()
    }

    /// Checks that a member is in the bound, and gives its id in the solver's own table.
    pub(super) fn bounded(&mut self, member: Ref) -> Outcome<Ref, S> {
        let (group, table) = (member.group as usize, &self.members[member.group as usize]);
        let (call, output) = (table.call(member.id).clone(), table.output(member.id).cloned());
        if !S::GROUPS[group].kind.has_bound() {
            return Ok(Ref { id: self.groups[group].table.intern_call(call), ..member });
        }
        let (table, id) = ask(self.system, self.groups, &self.meter, call, output, Need::Bound)?;
        if table.status(id).has(Status::BOUNDED) {
            return Ok(Ref { id, ..member });
        }
        let refutation = explain(self.system, self.groups, &self.meter, Ref { id, ..member })?;
        Err(Stop::Counterexample(Counterexample::NotBounded(refutation)))
    }

    fn replay(&mut self, of: Ref) -> Result<Span, Undecided> {
        let (group, mut spans) = (of.group as usize, Vec::new());
        let oracle = |table: &mut Table<S>, call| self.specification.tell(table, call);
        self.trace.clear();
        Stage::supposed(self.system, &mut self.groups[..group], &mut self.members[group], &self.meter, &oracle)
            .replay(&[of.id], true, &mut self.trace, &mut spans)?;
        self.trace.price(spans[0].clone(), |_| 0);
        Ok(spans.swap_remove(0))
    }

    fn support(&self, group: u32, event: u32) -> Support {
        let mut parts = Vec::new();
        let rule = self.trace.instance(event, Mode::Step, group, &mut parts);
        for part in &mut parts {
            if let Part::Premise(premise) = part {
                let own = &self.members[group as usize];
                let table = if premise.group == group { own } else { &self.groups[premise.group as usize].table };
                premise.id = table.judgments(premise.id, Answers::Holding).next().unwrap_or(premise.id);
            }
        }
        Support { rule, parts }
    }
}
