use std::convert::Infallible;
use std::fmt::Debug;
use std::hash::Hash;
use std::marker::PhantomData;
use std::sync::Arc;

use super::fact::{Columns, INFO};
use super::{Coinductive, Fact, Flexible, Inductive, Instances, Interpretation, Mixed, Rules};
use crate::evidence::imports::{Here, Module};
use crate::evidence::proof::{Declared, Erase, Harvest, Inference, Predicate, Store};
use crate::evidence::verify::{CheckInd, CheckStep, Claim};
use crate::rules::abridged;
use crate::rules::{Call, Conclusion, Flow, Halt, Key, Premise, Shape, Sink, System, Tasks, Values, Visitor};
use crate::rules::{GroupInfo, Kind, Place, PredicateInfo, Priority, Uses};

type Facts<R, I> = Values<Fact<<R as Rules>::Judgment, I>, Infallible>;

/// Rules together with their interpretation: the [`System`](crate::Solver::System) of a [`Checker`](super::Checker).
#[derive(Debug)]
pub struct Interpreted<R, I> {
    /// The rules.
    pub rules: R,
    interpretation: PhantomData<I>,
}

impl<R: Rules, I: Interpretation> Interpreted<R, I> {
    pub(super) fn new(rules: R) -> Self {
        Interpreted { rules, interpretation: PhantomData }
    }

    /// Walks the instances of the rules or of the corules, as `exists premises, forall premise in premises` would.
    ///
    /// It never cuts the list of instances short: an error is the only way to stop the user's loop, and means a limit.
    fn walk<K: Sink>(&self, judgment: &R::Judgment, facts: &Facts<R, I>, sink: &K, is_corule: bool) -> Flow {
        let Some(at) = sink.rule(is_corule.into(), is_corule) else { return Ok(()) };
        // Kept here, so that a halt counts even if the user's code swallows the error.
        let mut flow = Ok(());
        let mut is_empty = true;
        let mut receive = |premises: &mut dyn Iterator<Item = R::Judgment>| {
            is_empty = false;
            flow = match &flow {
                Ok(()) => self.instance(facts, sink, at, premises),
                Err(Halt::Enough) => sink.spend(1).and(Err(Halt::Enough)),
                Err(Halt::Undecided(undecided)) => return Err(undecided.clone()),
            };
            match &flow {
                Err(Halt::Undecided(undecided)) => Err(undecided.clone()),
                _ => Ok(()),
            }
        };
        let instances = &mut Instances(&mut receive);
        let listed =
            if is_corule { self.rules.corules(judgment, instances) } else { self.rules.rules(judgment, instances) };
        flow?;
        listed?;
        if is_empty {
            sink.blocked(at, 0);
        }
        Ok(())
    }

    fn instance<K: Sink>(
        &self,
        facts: &Facts<R, I>,
        sink: &K,
        at: K::Path,
        premises: &mut dyn Iterator<Item = R::Judgment>,
    ) -> Flow {
        sink.spend(1)?;
        let all = sink.forall(at, 1, Shape { waits: false, is_field: true, gathers: false, is_match: false });
        for premise in premises {
            if !sink.draw(&all, || Some(abridged(&premise)))? {
                break;
            }
            if let Some(at) = sink.item(&all)?
                && let Some(at) = sink
                    .premise(at, Premise { values: facts, site: 2, call: Fact::<_, I>::new(premise), output: None })?
            {
                sink.item_holds(&all, at)?;
            }
            if !sink.end_item(&all)? {
                break;
            }
        }
        let conclusion = Conclusion::<_, Fact<R::Judgment, I>> { system: self, values: facts, output: None };
        sink.end_forall(&all)?.map_or(Ok(()), |at| sink.conclude(at, conclusion))
    }
}

impl<R: Rules, I: Interpretation> System for Interpreted<R, I> {
    type Goal = Fact<R::Judgment, I>;
    type Values = Facts<R, I>;
    type Fault = String;
    type Segment = String;

    const PREDICATES: &'static [PredicateInfo] = &[*INFO];
    const GROUPS: &'static [GroupInfo] = &[GroupInfo {
        kind: I::KIND,
        has_outputs: false,
        takes_any_output: false,
        is_recursive: true,
        has_negation: false,
        rests_on: Uses::NONE,
        members: &[0],
        first: 0,
    }];

    fn no_values(at: Place) -> Self::Values {
        Values::new(at)
    }

    fn predicate(_: &Self::Goal) -> usize {
        0
    }

    fn visit<V: Visitor<Self>>(_: usize, visitor: V) -> V::Result {
        visitor.visit::<Self::Goal>()
    }
}

impl<R: Rules, I: Interpretation> Module for Interpreted<R, I> {
    type Imports = ();
    type Stores = Arc<Store<Arc<[Self::Goal]>>>;

    fn stores(harvest: &Harvest<'_, Self>) -> Self::Stores {
        harvest.store(harvest.calls())
    }
}

impl<J: Clone + Eq + Hash + Debug, I: Interpretation> Key for Fact<J, I> {
    type Output = Infallible;

    const INFO: &'static PredicateInfo = INFO;
}

impl<R: Rules, I: Interpretation> Call<Interpreted<R, I>> for Fact<R::Judgment, I> {
    fn values(all: &Facts<R, I>) -> &Facts<R, I> {
        all
    }

    fn expand<'r, K: Sink>(
        self,
        system: &'r Interpreted<R, I>,
        facts: &'r Facts<R, I>,
        sink: &'r K,
        _: &mut Tasks<'r>,
    ) -> Flow {
        system.walk(&self.value, facts, sink, false)?;
        if I::KIND == Kind::Flexible { system.walk(&self.value, facts, sink, true) } else { Ok(()) }
    }

    fn priority(&self, system: &Interpreted<R, I>) -> Priority {
        match I::KIND {
            Kind::Inductive | Kind::Joined => Priority::Inductive(0),
            Kind::Coinductive | Kind::Flexible => Priority::Coinductive(0),
            Kind::Mixed => system.rules.priority(&self.value),
        }
    }

    fn into_goal(self, _: Option<Infallible>) -> Self {
        self
    }

    fn from_goal(goal: Self) -> (Self, Option<Infallible>) {
        (goal, None)
    }
}

macro_rules! predicate {
    ($($name:ident),*) => {$(


        impl<R: Rules> Predicate<Interpreted<R, $name>> for Fact<R::Judgment, $name> {
            type Route = Here;
        }

        impl<R: Rules> Declared<Interpreted<R, $name>> for Fact<R::Judgment, $name> {
            type Call = Self;

            fn call(inputs: R::Judgment) -> Self {
                Fact::new(inputs)
            }

            fn inputs(call: Self) -> R::Judgment {
                call.value
            }

            fn wrap((): ()) -> Option<Infallible> {
                None
            }

            fn output(_: Option<Infallible>) {}

            fn join(inputs: R::Judgment, (): ()) -> Self {
                Fact::new(inputs)
            }

            fn split(self) -> (R::Judgment, ()) {
                (self.value, ())
            }

            fn store(facts: &Arc<Store<Arc<[Self]>>>) -> Arc<Store<Self::Columns>> {
                facts.map(|facts| Columns(Arc::clone(facts), Default::default()))
            }
        }
    )*};
}

macro_rules! check {
    ($check:ident for $name:ident, $rule:ident { $($more:item)* }) => {
        impl<R: Rules> $check<Interpreted<R, $name>> for Fact<R::Judgment, $name> {
            fn claims<'a>(rule: &Self::$rule) -> Inference<Claim<'a, Interpreted<R, $name>>>
            where
                Self: 'a,
                Interpreted<R, $name>: 'a,
            {
                rule.erased()
            }

            $($more)*
        }
    };
}

predicate!(Inductive, Coinductive, Flexible, Mixed);
check!(CheckInd for Inductive, Ind {});
check!(CheckInd for Flexible, Ind {});
check!(CheckStep for Coinductive, Step {});
check!(CheckStep for Mixed, Step {});
check!(CheckStep for Flexible, Step {
    fn bound_claim<'a>(bound: &Self::Bound) -> Option<Claim<'a, Interpreted<R, Flexible>>>
    where
        Self: 'a,
        Interpreted<R, Flexible>: 'a,
    {
        Some(bound.erase())
    }
});
