use std::cell::{Cell, RefCell};

use super::claim::{Claim, Parts};
use crate::budget::Meter;
use crate::contract::{self, Flow, Halt, Router, Sink, System, Tasks, Want};
use crate::info::{Kind, Site, SiteKind};
use crate::proof::{Field, Invalid};
use crate::solve::{Group, find};

/// Checks that the rule with this `index` has an instance with the claimed conclusion and the `given` premises.
pub(super) fn check<S: System>(
    system: &S,
    groups: &mut [Group<S>],
    meter: &Meter<'_>,
    claim: &Claim<'_, S>,
    index: usize,
    given: Vec<Field<Parts<S>>>,
) -> Result<(), Invalid> {
    let (call, output) = claim.0.parts();
    let rule = &S::predicate(&call).rules[index];
    let invalid = |problem, at| Invalid::new(claim.0.conclusion(), problem).by(rule, at);
    if rule.is_corule && claim.0.address().is_none() {
        return Err(invalid(Ok("a corule is no proof step".to_owned()), None));
    }
    if rule.is_corule && S::GROUPS[S::predicate(&call).group].kind != Kind::Flexible {
        return Err(invalid(Ok("only a flexible judgment has corules".to_owned()), None));
    }
    let matcher = Matcher {
        system,
        solver: RefCell::new((groups, meter)),
        rule: index,
        given,
        output,
        matched: Cell::new(false),
        fault: RefCell::new(None),
        router: Router::default(),
    };
    contract::expand(system, call.clone(), &matcher, &mut Tasks::default())
        .map_err(|error| invalid(Err(error), None))?;
    if matcher.matched.get() {
        return Ok(());
    }
    let ((_, site), fault) = matcher.fault.into_inner().unwrap_or(((0, 0), Fault::Blocked));
    let site = rule.sites.get(site as usize).unwrap_or(&rule.sites[0]);
    let problem = match (fault, site.kind) {
        (Fault::Blocked, SiteKind::Conclusion) => "the inputs do not match".to_owned(),
        (Fault::Blocked, SiteKind::Exists) => "no item matches".to_owned(),
        (Fault::Blocked, SiteKind::Premise) => "the output of the given premise does not match".to_owned(),
        (Fault::Blocked, _) => "the condition fails".to_owned(),
        (Fault::Premise { needed, given }, _) => format!("the rule needs {needed}, but the proof is of {given}"),
        (Fault::Negation(holding), _) => format!("{holding} holds"),
        (Fault::TooFewItems(given), _) => format!("there are more items than the {given} that the proof has"),
        (Fault::TooManyItems { needed, given }, _) => format!("there are {needed} items, but the proof has {given}"),
        (Fault::Output(concluded), _) => format!("the rule concludes {}", S::goal(call, concluded)),
    };
    Err(invalid(Ok(problem), Some(site.source)))
}

enum Fault<S: System> {
    Blocked,
    Premise { needed: S::Goal, given: S::Goal },
    Negation(S::Goal),
    TooFewItems(usize),
    TooManyItems { needed: usize, given: usize },
    Output(Option<S::Output>),
}

/// How far an instance got: the fields that it used up, and its site. The conclusion comes after every site.
type Reach = (usize, Site);

/// A sink whose paths are positions among the given fields.
struct Matcher<'a, 'l, S: System> {
    system: &'a S,
    solver: RefCell<(&'a mut [Group<S>], &'a Meter<'l>)>,
    rule: usize,
    given: Vec<Field<Parts<S>>>,
    output: Option<S::Output>,
    matched: Cell<bool>,
    /// The fault of the instance that got furthest.
    fault: RefCell<Option<(Reach, Fault<S>)>>,
    router: Router,
}

struct Forall {
    site: Site,
    /// How many items the proof has, if the `forall` shows in it.
    given: Option<usize>,
    items: Cell<usize>,
    /// Where the next item starts, or nothing while the current one has no instance.
    position: Cell<Option<usize>>,
}

impl<S: System> Matcher<'_, '_, S> {
    fn fail(&self, reach: Reach, fault: impl FnOnce() -> Fault<S>) {
        let mut furthest = self.fault.borrow_mut();
        if furthest.as_ref().is_none_or(|(before, _)| *before < reach) {
            *furthest = Some((reach, fault()));
        }
    }

    /// The output of the given premise at `at`, if that is the premise that the rule needs.
    fn take(&self, at: usize, site: Site, call: S::Call, output: Option<S::Output>) -> Option<&Option<S::Output>> {
        let Some(Field::Premise((given_call, given_output))) = self.given.get(at) else { return None };
        if call == *given_call && (output.is_none() || output == *given_output) {
            return Some(given_output);
        }
        self.fail((at, site), || Fault::Premise {
            needed: S::goal(call, output),
            given: S::goal(given_call.clone(), given_output.clone()),
        });
        None
    }
}

impl<S: System> Sink<S> for Matcher<'_, '_, S> {
    type Path = usize;
    type Forall = Forall;
    type Cursor = Option<(usize, Option<S::Output>)>;

    fn router(&self) -> &Router {
        &self.router
    }

    fn rule(&self, index: u32, _: bool) -> Option<usize> {
        (index as usize == self.rule).then_some(0)
    }

    fn spend(&self, steps: u64) -> Flow {
        Ok(self.solver.borrow_mut().1.spend(steps)?)
    }

    fn blocked(&self, at: usize, site: Site) {
        self.fail((at, site), || Fault::Blocked);
    }

    fn premise(&self, at: usize, site: Site, call: S::Call, output: Option<S::Output>) -> Flow<Option<usize>> {
        Ok(self.take(at, site, call, output).map(|_| at + 1))
    }

    fn lemma(&self, at: usize, site: Site, call: S::Call, output: Option<S::Output>) -> Flow<Option<usize>> {
        self.premise(at, site, call, output)
    }

    fn absent(&self, at: usize, site: Site, call: S::Call, want: Want<'_, S::Output>) -> Flow<bool> {
        let (groups, meter) = &mut *self.solver.borrow_mut();
        let group = S::predicate(&call).group;
        let Some(holding) = find(self.system, groups, meter, call, want)? else { return Ok(true) };
        self.fail((at, site), || Fault::Negation(groups[group].table.goal(holding)));
        Ok(false)
    }

    fn outputs(&self, at: usize, site: Site, call: S::Call) -> Flow<Self::Cursor> {
        Ok(self.take(at, site, call, None).map(|output| (at + 1, output.clone())))
    }

    fn next(&self, cursor: &mut Self::Cursor) -> Flow<Self::Cursor> {
        Ok(cursor.take())
    }

    fn forall(&self, at: usize, site: Site, _: bool, is_field: bool) -> Forall {
        let given = match self.given.get(at) {
            Some(&Field::List(len)) if is_field => Some(len),
            _ => None,
        };
        Forall { site, given, items: Cell::new(0), position: Cell::new(Some(at + usize::from(is_field))) }
    }

    fn draw(&self, _: &Forall, _: impl FnOnce() -> Option<String>) -> Flow {
        self.spend(1)
    }

    fn item(&self, all: &Forall) -> Flow<Option<usize>> {
        let start = all.position.take();
        if let Some(at) = start
            && all.given == Some(all.items.get())
        {
            self.fail((at, all.site), || Fault::TooFewItems(all.items.get()));
            return Ok(None);
        }
        all.items.update(|items| items + 1);
        Ok(start)
    }

    fn item_holds(&self, all: &Forall, at: usize) -> Flow<bool> {
        all.position.set(Some(at));
        Ok(true)
    }

    fn end_item(&self, all: &Forall) -> Flow<bool> {
        // Dead ends on the way to an item that holds are no faults.
        let holds = all.position.get().is_some();
        if let Some(at) = all.position.get() {
            self.fault.borrow_mut().take_if(|((position, _), _)| *position <= at);
        }
        Ok(holds)
    }

    fn end_forall(&self, all: &Forall) -> Flow<Option<usize>> {
        let Some(at) = all.position.get() else { return Ok(None) };
        let needed = all.items.get();
        if let Some(given) = all.given.filter(|&given| given != needed) {
            self.fail((at, all.site), || Fault::TooManyItems { needed, given });
            return Ok(None);
        }
        Ok(Some(at))
    }

    fn await_forall(&self, all: &Forall) -> Flow<Self::Cursor> {
        Ok(self.end_forall(all)?.map(|at| (at, None)))
    }

    fn conclude(&self, at: usize, output: Option<S::Output>) -> Flow {
        if at == self.given.len() && output == self.output {
            self.matched.set(true);
            return Err(Halt::Enough);
        }
        self.fail((at, Site::MAX), || Fault::Output(output));
        Ok(())
    }
}
