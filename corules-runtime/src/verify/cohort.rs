//! Finds many claimed instances of one rule for one call in a single replay.
//!
//! It accepts what `matcher` accepts. Where that follows one claim through the rule, this follows a *cohort*: the claims
//! that agree with the premises passed so far. A cohort is split once, however often the rule comes back to it.

use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::claim::Parts;
use crate::budget::Meter;
use crate::contract::{self, Flow, Halt, Router, Sink, System, Tasks, Want};
use crate::info::Site;
use crate::proof::Field;
use crate::solve::{Group, find};

/// A claimed instance, without its call.
pub(super) struct Instance<S: System> {
    pub(super) fields: Vec<Field<Parts<S>>>,
    pub(super) output: Option<S::Output>,
}

/// Which of `instances` the rule was seen to have. A limit or an error leaves the rest unseen.
pub(super) fn find_all<S: System>(
    system: &S,
    groups: &mut [Group<S>],
    meter: &Meter<'_>,
    call: S::Call,
    rule: usize,
    instances: &[Instance<S>],
) -> Vec<bool> {
    let everyone = (0..instances.len()).map(|claim| Member { claim, position: 0 }).collect();
    let finder = Finder {
        system,
        solver: RefCell::new((groups, meter)),
        rule,
        instances,
        cohorts: RefCell::new(vec![everyone]),
        by_call: Split::default(),
        by_output: Split::default(),
        by_conclusion: Split::default(),
        into_list: Split::default(),
        by_length: Split::default(),
        found: RefCell::new(vec![false; instances.len()]),
        missing: Cell::new(instances.len()),
        router: Router::default(),
    };
    _ = contract::expand(system, call, &finder, &mut Tasks::default());
    finder.found.into_inner()
}

/// A claim, and the next of its fields.
#[derive(Clone, Copy)]
struct Member {
    claim: usize,
    position: usize,
}

/// An index into [`Cohorts`].
type Cohort = usize;

/// The members of each cohort, in order of their claims.
type Cohorts = RefCell<Vec<Vec<Member>>>;

/// Remembers how cohorts fall apart by one kind of key, at a `Place` that includes the cohort.
struct Split<Key, Place = Cohort> {
    all_parts: RefCell<HashMap<Place, Range<Cohort>, RandomState>>,
    parts: RefCell<HashMap<Place, HashMap<Key, Cohort, RandomState>, RandomState>>,
}

impl<Key, Place> Default for Split<Key, Place> {
    fn default() -> Self {
        Split { all_parts: RefCell::default(), parts: RefCell::default() }
    }
}

impl<Key: Eq + Hash, Place: Copy + Eq + Hash> Split<Key, Place> {
    /// Splits `cohort`, unless that is done, and gives its parts. `sort` gives a member's key and what it becomes.
    fn apply(
        &self,
        cohorts: &Cohorts,
        (cohort, place): (Cohort, Place),
        sort: impl Fn(Member) -> Option<(Key, Member)>,
    ) -> Range<Cohort> {
        let split = || {
            let sorted: Vec<_> = cohorts.borrow()[cohort].iter().copied().filter_map(sort).collect();
            let (mut cohorts, mut parts) = (cohorts.borrow_mut(), HashMap::default());
            let first = cohorts.len();
            for (key, member) in sorted {
                let part = *parts.entry(key).or_insert_with(|| {
                    cohorts.push(Vec::new());
                    cohorts.len() - 1
                });
                cohorts[part].push(member);
            }
            self.parts.borrow_mut().insert(place, parts);
            first..cohorts.len()
        };
        self.all_parts.borrow_mut().entry(place).or_insert_with(split).clone()
    }

    fn part<Q: Hash + hashbrown::Equivalent<Key>>(&self, place: Place, key: &Q) -> Option<Cohort> {
        self.parts.borrow().get(&place)?.get(key).copied()
    }
}

struct Finder<'a, 'l, S: System> {
    system: &'a S,
    solver: RefCell<(&'a mut [Group<S>], &'a Meter<'l>)>,
    rule: usize,
    instances: &'a [Instance<S>],
    cohorts: Cohorts,
    by_call: Split<&'a S::Call>,
    /// By the output of the premise just passed.
    by_output: Split<&'a Option<S::Output>>,
    by_conclusion: Split<&'a Option<S::Output>>,
    into_list: Split<()>,
    /// At the end of a `forall`; the place is that cohort and the one at its start.
    by_length: Split<usize, (Cohort, Cohort)>,
    found: RefCell<Vec<bool>>,
    missing: Cell<usize>,
    router: Router,
}

struct Forall {
    /// The cohort before the length of the list, if the `forall` shows in proofs.
    start: Option<Cohort>,
    items: Cell<usize>,
    /// The cohorts for which all items so far hold. Empty while the current item has no instance.
    survivors: RefCell<Vec<Cohort>>,
}

impl<'a, S: System> Finder<'a, '_, S> {
    fn field(&self, member: Member) -> Option<&'a Field<Parts<S>>> {
        self.instances[member.claim].fields.get(member.position)
    }

    fn last_output(&self, member: Member) -> Option<&'a Option<S::Output>> {
        match self.field(Member { position: member.position - 1, ..member })? {
            Field::Premise((_, output)) => Some(output),
            Field::List(_) => None,
        }
    }

    fn pass_call(&self, at: Cohort, call: &S::Call) -> Option<Cohort> {
        self.by_call.apply(&self.cohorts, (at, at), |member| match self.field(member)? {
            Field::Premise((call, _)) => Some((call, Member { position: member.position + 1, ..member })),
            Field::List(_) => None,
        });
        self.by_call.part(at, call)
    }

    fn split_by_output(&self, at: Cohort) -> Range<Cohort> {
        self.by_output.apply(&self.cohorts, (at, at), |member| Some((self.last_output(member)?, member)))
    }

    /// The one cohort of all survivors.
    fn merge(&self, all: &Forall) -> Option<Cohort> {
        let (mut survivors, mut cohorts) = (all.survivors.borrow_mut(), self.cohorts.borrow_mut());
        survivors.sort_unstable();
        survivors.dedup();
        if survivors.len() > 1 {
            let mut members: Vec<Member> = survivors.drain(..).flat_map(|cohort| &cohorts[cohort]).copied().collect();
            members.sort_by_key(|member| member.claim);
            members.dedup_by_key(|member| member.claim);
            survivors.push(cohorts.len());
            cohorts.push(members);
        }
        survivors.first().copied()
    }
}

impl<S: System> Sink<S> for Finder<'_, '_, S> {
    type Path = Cohort;
    type Forall = Forall;
    /// The cohorts still to go on with, and whether they come from a premise with an output.
    type Cursor = (Range<Cohort>, bool);

    fn router(&self) -> &Router {
        &self.router
    }

    fn rule(&self, index: u32, _: bool) -> Option<Cohort> {
        (index as usize == self.rule).then_some(0)
    }

    fn spend(&self, steps: u64) -> Flow {
        Ok(self.solver.borrow_mut().1.spend(steps)?)
    }

    fn blocked(&self, _: Cohort, _: Site) {}

    fn premise(&self, at: Cohort, _: Site, call: S::Call, output: Option<S::Output>) -> Flow<Option<Cohort>> {
        let Some(at) = self.pass_call(at, &call) else { return Ok(None) };
        if output.is_none() {
            return Ok(Some(at));
        }
        self.split_by_output(at);
        Ok(self.by_output.part(at, &output))
    }

    fn lemma(&self, at: Cohort, site: Site, call: S::Call, output: Option<S::Output>) -> Flow<Option<Cohort>> {
        self.premise(at, site, call, output)
    }

    fn absent(&self, _: Cohort, _: Site, call: S::Call, want: Want<'_, S::Output>) -> Flow<bool> {
        let (groups, meter) = &mut *self.solver.borrow_mut();
        Ok(find(self.system, groups, meter, call, want)?.is_none())
    }

    fn outputs(&self, at: Cohort, _: Site, call: S::Call) -> Flow<Self::Cursor> {
        Ok((self.pass_call(at, &call).map_or(0..0, |at| self.split_by_output(at)), true))
    }

    fn next(&self, (parts, has_output): &mut Self::Cursor) -> Flow<Option<(Cohort, Option<S::Output>)>> {
        let Some(part) = parts.next() else { return Ok(None) };
        self.spend(1)?;
        let output = has_output.then(|| self.last_output(self.cohorts.borrow()[part][0]));
        Ok(Some((part, output.flatten().cloned().flatten())))
    }

    fn forall(&self, at: Cohort, _: Site, _: bool, is_field: bool) -> Forall {
        let enter = |member: Member| match self.field(member)? {
            Field::List(_) => Some(((), Member { position: member.position + 1, ..member })),
            Field::Premise(_) => None,
        };
        let inside = if is_field { self.into_list.apply(&self.cohorts, (at, at), enter) } else { at..at + 1 };
        Forall { start: is_field.then_some(at), items: Cell::new(0), survivors: RefCell::new(inside.collect()) }
    }

    fn draw(&self, _: &Forall, _: impl FnOnce() -> Option<String>) -> Flow {
        self.spend(1)
    }

    fn item(&self, all: &Forall) -> Flow<Option<Cohort>> {
        let start = self.merge(all);
        all.survivors.borrow_mut().clear();
        all.items.update(|items| items + 1);
        Ok(start)
    }

    fn item_holds(&self, all: &Forall, at: Cohort) -> Flow<bool> {
        all.survivors.borrow_mut().push(at);
        // Other claims may have chosen another instance of the item, unless it has no premises.
        Ok(all.start.is_none())
    }

    fn end_item(&self, all: &Forall) -> Flow<bool> {
        Ok(!all.survivors.borrow().is_empty())
    }

    fn end_forall(&self, all: &Forall) -> Flow<Option<Cohort>> {
        let end = self.merge(all);
        let Some((start, end)) = all.start.zip(end) else { return Ok(end) };
        self.by_length.apply(&self.cohorts, (end, (end, start)), |member| {
            let at_start = &self.cohorts.borrow()[start];
            let place = at_start.binary_search_by_key(&member.claim, |member| member.claim).ok()?;
            match self.field(at_start[place])? {
                Field::List(len) => Some((*len, member)),
                Field::Premise(_) => None,
            }
        });
        Ok(self.by_length.part((end, start), &all.items.get()))
    }

    fn await_forall(&self, all: &Forall) -> Flow<Self::Cursor> {
        Ok((self.end_forall(all)?.map_or(0..0, |at| at..at + 1), false))
    }

    fn conclude(&self, at: Cohort, output: Option<S::Output>) -> Flow {
        self.by_conclusion.apply(&self.cohorts, (at, at), |member| {
            self.field(member).is_none().then(|| (&self.instances[member.claim].output, member))
        });
        let Some(part) = self.by_conclusion.part(at, &output) else { return Ok(()) };
        for member in std::mem::take(&mut self.cohorts.borrow_mut()[part]) {
            if !std::mem::replace(&mut self.found.borrow_mut()[member.claim], true) {
                self.missing.update(|missing| missing - 1);
            }
        }
        if self.missing.get() == 0 { Err(Halt::Enough) } else { Ok(()) }
    }
}
