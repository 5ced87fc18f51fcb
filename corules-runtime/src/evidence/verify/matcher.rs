use std::cell::{Cell, RefCell};

use super::claim::Claim;
use crate::engine::{Engine, Id, Table};
use crate::evidence::proof::Invalid;
use crate::evidence::replay::Part;
use crate::evidence::replay::Rerun;
use crate::rules::{Call, Flow, Foralls, Halt, Kind, Premises, Sink, Site, SiteKind, System, Want};

/// One node of a proof, in the ids of a table of all that the proof claims.
pub(super) struct Node<'c, S: System> {
    pub(super) claim: Claim<'c, S>,
    pub(super) conclusion: Id,
    pub(super) rule: u32,
    pub(super) parts: Vec<Part>,
}

/// Checks that the node's rule has an instance with its conclusion and its premises.
pub(super) fn check<S: System>(engine: Engine<'_, S>, claimed: &Table<S>, node: &Node<'_, S>) -> Result<(), Invalid> {
    let predicate = Table::<S>::predicate(node.conclusion);
    let rule = &predicate.rules[node.rule as usize];
    let invalid = |problem, at| Invalid::new(node.claim.0.conclusion(), problem).by(rule, at);
    if rule.is_corule && node.claim.0.address().is_none() {
        return Err(invalid(Ok("a corule is no proof step".to_owned()), None));
    }
    if rule.is_corule && S::GROUPS[predicate.group].kind != Kind::Flexible {
        return Err(invalid(Ok("only a flexible judgment has corules".to_owned()), None));
    }
    let (system, (matched, fault)) = (engine.system, Default::default());
    let (conclusion, given) = (node.conclusion, &node.parts[..]);
    let engine = RefCell::new(engine);
    let matcher = Matcher { engine, claimed, conclusion, rule: node.rule, given, matched, fault };
    matcher.rerun(system, predicate.index).map_err(|error| invalid(Err(error), None))?;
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
        (Fault::Arm, _) => "the proof is not of the first arm that matches".to_owned(),
        (Fault::Output(concluded), _) => format!("the rule concludes {concluded}"),
    };
    Err(invalid(Ok(problem), Some(site.source)))
}

enum Fault<S: System> {
    Blocked,
    Premise { needed: S::Goal, given: S::Goal },
    Negation(S::Goal),
    TooFewItems(usize),
    TooManyItems { needed: usize, given: usize },
    Arm,
    Output(S::Goal),
}

/// How far an instance got: the fields that it used up, and its site. The conclusion comes after every site.
type Reach = (usize, Site);

/// The sink of `verify`. Its paths are positions among the given fields.
struct Matcher<'a, 'e, S: System> {
    engine: RefCell<Engine<'e, S>>,
    claimed: &'a Table<S>,
    conclusion: Id,
    rule: u32,
    given: &'a [Part],
    matched: Cell<bool>,
    /// The fault of the instance that got furthest.
    fault: RefCell<Option<(Reach, Fault<S>)>>,
}

/// The one way to go on, until it is taken, and the given premise.
type Cursor = (Option<usize>, Id);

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

    /// The given premise at `at`, if that is the one that the rule needs.
    fn take<C: Call<S>>(&self, at: usize, site: Site, call: C, output: Option<C::Output>) -> Option<Id> {
        let Some(&Part::Premise(given)) = self.given.get(at) else { return None };
        if given.predicate() == C::INFO.index
            && *self.claimed.call::<C>(given) == call
            && (output.is_none() || output.as_ref() == self.claimed.output::<C>(given))
        {
            return Some(given);
        }
        self.fail((at, site), || Fault::Premise { needed: call.into_goal(output), given: self.claimed.goal(given) });
        None
    }
}

impl<S: System> Rerun<S> for Matcher<'_, '_, S> {
    fn call<C: Call<S>>(&self) -> C {
        self.claimed.call::<C>(self.conclusion).clone()
    }
}

impl<S: System> Sink<S> for Matcher<'_, '_, S> {
    fn rule(&self, index: u32, _: bool) -> Option<usize> {
        (index == self.rule).then_some(0)
    }

    fn spend(&self, steps: u64) -> Flow {
        Ok(self.engine.borrow().meter.spend(steps)?)
    }

    fn blocked(&self, at: usize, site: Site) {
        self.fail((at, site), || Fault::Blocked);
    }

    fn conclude<C: Call<S>>(&self, at: usize, output: Option<C::Output>) -> Flow {
        if at == self.given.len() && output.as_ref() == self.claimed.output::<C>(self.conclusion) {
            self.matched.set(true);
            return Err(Halt::Enough);
        }
        self.fail((at, Site::MAX), || Fault::Output(self.call::<C>().into_goal(output)));
        Ok(())
    }
}

impl<S: System> Premises<S> for Matcher<'_, '_, S> {
    type Path = usize;
    type Cursor = Cursor;

    fn premise<C: Call<S>>(&self, at: usize, site: Site, call: C, output: Option<C::Output>) -> Flow<Option<usize>> {
        Ok(self.take(at, site, call, output).map(|_| at + 1))
    }

    fn absent<C: Call<S>>(&self, at: usize, site: Site, call: C, want: Want<'_, C::Output>) -> Flow<bool> {
        let mut engine = self.engine.borrow_mut();
        let Some(holding) = engine.contradiction(call, want)? else { return Ok(true) };
        self.fail((at, site), || Fault::Negation(engine.table.goal(holding)));
        Ok(false)
    }

    fn answers<C: Call<S>>(&self, _: usize, _: Site, call: C) -> Flow<Option<Vec<C::Output>>> {
        Ok(Some(self.engine.borrow_mut().outputs(call)?))
    }

    fn outputs<C: Call<S>>(&self, at: usize, site: Site, call: C) -> Flow<Cursor> {
        Ok(self.take(at, site, call, None).map_or((None, Id::NONE), |given| (Some(at + 1), given)))
    }

    fn next(&self, cursor: &mut Cursor) -> Flow<Option<usize>> {
        Ok(cursor.0.take())
    }

    fn output<C: Call<S>>(&self, cursor: &Cursor) -> C::Output {
        self.claimed.output::<C>(cursor.1).expect("a judgment has its output").clone()
    }
}

impl<S: System> Foralls<S> for Matcher<'_, '_, S> {
    type Forall = Forall;
    /// All the ways of an item have the premises that the proof gives.
    type Way = ();

    fn forall(&self, at: usize, site: Site, _: bool, is_field: bool) -> Forall {
        let given = match self.given.get(at) {
            Some(&Part::List(len)) if is_field => Some(len as usize),
            _ => None,
        };
        Forall { site, given, items: Cell::new(0), position: Cell::new(Some(at + usize::from(is_field))) }
    }

    fn arms(&self, mut at: usize, site: Site, skipped: u32, is_taken: bool) -> Option<usize> {
        for needed in Part::of_arms(skipped, is_taken) {
            if self.given.get(at) != Some(&needed) {
                self.fail((at, site), || Fault::Arm);
                return None;
            }
            at += 1;
        }
        Some(at)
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

    fn await_forall(&self, all: &Forall) -> Flow<Cursor> {
        Ok((self.end_forall(all)?, Id::NONE))
    }

    fn way(&self, all: &Forall, at: usize) -> Flow {
        self.item_holds(all, at).map(drop)
    }

    fn combine(&self, at: usize, _: impl Iterator<Item = ()>) -> Flow<usize> {
        Ok(at)
    }
}
