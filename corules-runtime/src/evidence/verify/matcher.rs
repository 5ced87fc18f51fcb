use std::cell::{Cell, RefCell};

use super::rules::Verifiable;
use crate::engine::{Engine, Id, Need, Objection};
use crate::evidence::proof::Invalid;
use crate::evidence::replay::Part;
use crate::rules::{Call, Conclusion, Filter, Flow, Foralls, Halt, Key, Kind, Lemmas, Premise, Premises};
use crate::rules::{Shape, Sink, Site, SiteKind, System, ValuesOf};

/// One node of a proof.
pub(super) struct Node {
    pub(super) conclusion: Id,
    pub(super) is_derivation: bool,
    pub(super) rule: u32,
    pub(super) parts: Vec<Part>,
}

impl Node {
    pub(super) fn premises(&self) -> impl Iterator<Item = Id> {
        self.parts.iter().filter_map(|part| part.premise())
    }
}

/// Checks that the node's rule has an instance with its conclusion and its premises.
pub(super) fn check(engine: &Engine<'_>, rules: &dyn Verifiable, node: &Node) -> Result<(), Invalid> {
    let (rule, show) = (&engine.table.predicate(node.conclusion).rules[node.rule as usize], |id| engine.describe(id));
    let invalid = |problem, at| Invalid::new(&show(node.conclusion), problem).by(rule, at);
    if rule.is_corule && !node.is_derivation {
        return Err(invalid(Ok("a corule is no proof step".to_owned()), None));
    }
    if rule.is_corule && engine.table.group(node.conclusion).kind != Kind::Flexible {
        return Err(invalid(Ok("only a flexible judgment has corules".to_owned()), None));
    }
    // A proof does not say which of its group's negations it uses, and one that it does not may have endless demand.
    let mut searches = !engine.table.group(node.conclusion).has_negation;
    let matcher = loop {
        let (&Node { conclusion, rule, ref parts, .. }, (matched, fault)) = (node, Default::default());
        let matcher = Matcher { engine, conclusion, rule, given: parts, searches, matched, fault };
        let ran = rules.match_rules(engine, conclusion, &matcher);
        ran.or_else(Halt::into_result).map_err(|error| invalid(Err(error), None))?;
        if matcher.matched.get() {
            return Ok(());
        }
        if std::mem::replace(&mut searches, true) {
            break matcher;
        }
    };
    let ((_, site), fault) = matcher.fault.into_inner().unwrap_or(((0, 0), Fault::Blocked));
    let site = rule.sites.get(site as usize).unwrap_or(&rule.sites[0]);
    let problem = match (fault, site.kind) {
        (Fault::Blocked, SiteKind::Conclusion) => "the inputs do not match".to_owned(),
        (Fault::Blocked, SiteKind::Exists) => "no item matches".to_owned(),
        (Fault::Blocked, SiteKind::Premise) => "the output of the given premise does not match".to_owned(),
        (Fault::Blocked, _) => "the condition fails".to_owned(),
        (Fault::Premise { needed, given }, _) => {
            format!("the rule needs {}, but the proof is of {}", show(needed), show(given))
        }
        (Fault::Negation(Objection::Holds(holding)), _) => format!("{} holds", show(holding)),
        (Fault::Negation(Objection::Open(id)) | Fault::Undefined(id), _) => engine.undefined(id).to_string(),
        (Fault::TooFewItems(given), _) => format!("there are more items than the {given} that the proof has"),
        (Fault::TooManyItems { needed, given }, _) => format!("there are {needed} items, but the proof has {given}"),
        (Fault::Arm, _) => "the proof is not of the first arm that matches".to_owned(),
        (Fault::Output(concluded), _) => format!("the rule concludes {}", show(concluded)),
    };
    Err(invalid(Ok(problem), Some(site.source)))
}

enum Fault {
    Blocked,
    Premise { needed: Id, given: Id },
    Negation(Objection),
    Undefined(Id),
    TooFewItems(usize),
    TooManyItems { needed: usize, given: usize },
    Arm,
    Output(Id),
}

/// How far an instance got: the fields that it used up, and its site. The conclusion comes after every site.
type Reach = (usize, Site);

/// The sink of `verify`. Its paths are positions among the given fields.
pub(crate) struct Matcher<'a> {
    engine: &'a Engine<'a>,
    conclusion: Id,
    rule: u32,
    given: &'a [Part],
    /// Whether a negation that is not settled is searched for, or else taken to fail.
    searches: bool,
    matched: Cell<bool>,
    /// The fault of the instance that got furthest.
    fault: RefCell<Option<(Reach, Fault)>>,
}

/// The one way to go on, until it is taken, and the given premise.
type Cursor = (Option<usize>, Id);

pub(crate) struct Forall {
    site: Site,
    /// How many items the proof has, if the `forall` shows in it.
    given: Option<usize>,
    items: Cell<usize>,
    /// Where the next item starts, or nothing while the current one has no instance.
    position: Cell<Option<usize>>,
}

impl Matcher<'_> {
    fn fail(&self, reach: Reach, fault: impl FnOnce() -> Fault) {
        let mut furthest = self.fault.borrow_mut();
        if furthest.as_ref().is_none_or(|(before, _)| *before < reach) {
            *furthest = Some((reach, fault()));
        }
    }

    /// The given premise at `at`, if that is the one that the rule needs.
    fn take<C: Key>(&self, at: usize, premise: Premise<'_, C>) -> Option<Id> {
        let Premise { values, site, call, output } = &premise;
        let Some(&Part::Premise(given)) = self.given.get(at) else { return None };
        if given.predicate() == values.predicate
            && values.calls.borrow()[self.engine.table.call_of(given).index() as usize] == *call
            && (output.is_none() || has_output::<C>(values, given, output))
        {
            return Some(given);
        }
        self.fail((at, *site), || Fault::Premise { needed: self.engine.intern(premise), given });
        None
    }
}

fn has_output<C: Key>(values: &ValuesOf<C>, id: Id, output: &Option<C::Output>) -> bool {
    output
        .as_ref()
        .map_or(id.is_call(), |output| !id.is_call() && *output == values.outputs.borrow()[id.index() as usize])
}

impl Sink for Matcher<'_> {
    fn rule(&self, index: u32, _: bool) -> Option<usize> {
        (index == self.rule).then_some(0)
    }

    fn spend(&self, steps: u64) -> Flow {
        Ok(self.engine.meter.spend(steps)?)
    }

    fn blocked(&self, at: usize, site: Site) {
        self.fail((at, site), || Fault::Blocked);
    }

    fn conclude<S: System, C: Call<S>>(&self, at: usize, conclusion: Conclusion<'_, S, C>) -> Flow {
        let Conclusion { values, output, .. } = conclusion;
        if at == self.given.len() && has_output::<C>(values, self.conclusion, &output) {
            self.matched.set(true);
            return Err(Halt::Enough);
        }
        self.fail((at, Site::MAX), || {
            Fault::Output(self.engine.intern_answer::<C>(values, self.engine.table.call_of(self.conclusion), output))
        });
        Ok(())
    }
}

impl Premises for Matcher<'_> {
    type Path = usize;
    type Cursor = Cursor;

    fn premise<C: Key>(&self, at: usize, premise: Premise<'_, C>) -> Flow<Option<usize>> {
        Ok(self.take(at, premise).map(|_| at + 1))
    }

    fn outputs<C: Key>(&self, at: usize, premise: Premise<'_, C>) -> Flow<Cursor> {
        Ok(self.take(at, premise).map_or((None, Id::NONE), |given| (Some(at + 1), given)))
    }

    fn next(&self, cursor: &mut Cursor) -> Flow<Option<usize>> {
        Ok(cursor.0.take())
    }

    fn output<C: Key>(&self, values: &ValuesOf<C>, cursor: &Cursor) -> C::Output {
        values.output(cursor.1.index())
    }
}

impl Lemmas for Matcher<'_> {
    fn lemma<C: Key>(&self, at: usize, premise: Premise<'_, C>) -> Flow<Option<usize>> {
        self.premise(at, premise)
    }

    fn absent<C: Key>(&self, at: usize, premise: Premise<'_, C>, filter: Filter<'_, C>) -> Flow<Option<usize>> {
        let site = premise.site;
        let ask = |id, need| if self.searches { self.engine.ask(id, need) } else { Ok(self.engine.table.status(id)) };
        let Some(objection) = self.engine.objection(premise, filter, &ask)? else { return Ok(Some(at)) };
        self.fail((at, site), || Fault::Negation(objection));
        Ok(None)
    }

    fn answers<C: Key>(&self, at: usize, premise: Premise<'_, C>) -> Flow<Option<Vec<C::Output>>> {
        let (values, site, call) = (premise.values, premise.site, self.engine.intern(premise));
        self.engine.ask(call, Need::Answers)?;
        let Some(doubt) = self.engine.table.doubt(call) else {
            return Ok(Some(self.engine.known_outputs::<C>(values, call)?));
        };
        self.fail((at, site), || Fault::Undefined(doubt));
        Ok(None)
    }
}

impl Foralls for Matcher<'_> {
    type Forall = Forall;
    /// All the ways of an item have the premises that the proof gives.
    type Way = ();

    fn forall(&self, at: usize, site: Site, Shape { is_field, .. }: Shape) -> Forall {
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

    fn draw(&self, _: &Forall, _: impl FnOnce() -> Option<String>) -> Flow<bool> {
        self.spend(1).map(|()| true)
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
        let Some(at) = all.position.get() else { return Ok(false) };
        // Dead ends on the way to an item that holds are no faults.
        self.fault.borrow_mut().take_if(|((position, _), _)| *position <= at);
        Ok(true)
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
