//! Programs as a `corules!` block reads them, and their diagnoses as plain data.

use corules::Limit;
use corules::prelude::*;

use super::meaning::Goal;
use super::program::{Form, Pred, Premise, Program, Site, VALUES};

macro_rules! layers {
    (
        plain { $($(#[$attr:meta])? $kind:ident $plain:ident: $valued:ident $(, $lemma:ident)?;)* }
        valued { $($(#[$value_attr:meta])? $value_kind:ident $value:ident: $side:ident;)* }
    ) => {
        corules! {
            pub struct Layers<'a>(pub &'a Program);

            type Fault = Site;
            type Segment = Site;

            $(
                $(#[$attr])? $kind $plain(n: usize);
                rule all: $plain(n) where exists way in self.0.rules(n), forall item in &way.items {
                    exists &Premise { form, node, site } in item,
                    match form {
                        Form::Plain => $plain(node) at site,
                        Form::Covered => $plain(node) at site else site,
                        Form::Is(value) => $valued(node) -> value at site,
                        Form::Any => $valued(node) at site,
                        $(
                            Form::Lemma => $lemma(node) at site,
                            Form::Unless => !$lemma(node) else site,
                            Form::Count(least) => { let all = answers finite_value(node), check!(all.len() >= least, site) }
                            Form::Joined => joined(node) at site,
                        )?
                        Form::Warn => warn!(site),
                        _ => check!(form == Form::Check(true), site),
                    }
                };
            )*

            $(
                $(#[$value_attr])? $value_kind $value(n: usize) -> u32;
                rule sum: $value(n) -> total where
                    exists way in self.0.rules(n),
                    forall Premise { form, node, site } in way.sides() {
                        match form { Form::Warn => warn!(site), _ => $side(node) at site }
                    },
                    let terms = forall term in way.terms() { $value(term.node) -> x at term.site } yield x,
                    let total = (way.offset + terms.iter().sum::<u32>()) % VALUES,
                    check!(way.barred != Some(total), way.end);
            )*

            #[join(u32::max)]
            inductive joined(n: usize) -> u32;
            rule most: joined(n) -> terms.into_iter().fold(way.offset, u32::max) where
                exists way in self.0.rules(n),
                forall side in way.sides() { finite(side.node) at side.site },
                let terms = forall term in way.terms() { joined(term.node) -> x at term.site } yield x;

            corule co_all: bounded(n) where exists way in self.0.corules(n), forall Premise { form, node, site } in way.sides() {
                match form { Form::Lemma => finite(node) at site, _ => bounded(node) at site }
            };
            corule co_sum: bounded_value(n) -> way.offset where
                exists way in self.0.corules(n), forall side in way.sides() { bounded(side.node) at side.site };
        }
    };
}

layers! {
    plain {
        inductive finite: finite_value;
        flexible bounded: bounded_value, finite;
        coinductive cyclic: bounded_value, bounded;
        #[priority(1)] coinductive often: often_value, cyclic;
        coinductive rarely: rarely_value, bounded;
    }
    valued {
        inductive finite_value: finite;
        flexible bounded_value: bounded;
        inductive often_value: often;
        #[priority(1)] inductive rarely_value: rarely;
    }
}

macro_rules! ask {
    ($solver:ident, $goal:ident, $question:ident) => {
        match $solver.as_system().0.pred($goal.node) {
            Pred::Finite => $solver.finite($goal.node).$question(),
            Pred::Flexible => $solver.bounded($goal.node).$question(),
            Pred::Cyclic => $solver.cyclic($goal.node).$question(),
            Pred::Often => $solver.often($goal.node).$question(),
            Pred::Rarely => $solver.rarely($goal.node).$question(),
            Pred::FiniteValue => ask!($solver.finite_value, $goal, $question),
            Pred::Joined => ask!($solver.joined, $goal, $question),
            Pred::FlexibleValue => ask!($solver.bounded_value, $goal, $question),
            Pred::OftenValue => ask!($solver.often_value, $goal, $question),
            Pred::RarelyValue => ask!($solver.rarely_value, $goal, $question),
        }
    };
    ($solver:ident.$predicate:ident, $goal:ident, $question:ident) => {
        match $goal.output {
            Some(output) => $solver.$predicate($goal.node).is(output).$question(),
            None => $solver.$predicate($goal.node).$question(),
        }
    };
}

pub fn holds(solver: &mut LayersSolver<'_>, goal: Goal) -> Result<bool, Undecided> {
    ask!(solver, goal, holds)
}

pub fn diagnose(solver: &mut LayersSolver<'_>, goal: Goal) -> Result<Lists, Undecided> {
    let (program, diagnosis) = (solver.as_system().0, ask!(solver, goal, diagnose)?);
    let [causes, places, warnings] = [diagnosis.iter(), diagnosis.in_order(), diagnosis.warnings()]
        .map(|faults| faults.map(|fault| Line::new(program, fault)).collect());
    Ok(Lists { causes, places, warnings })
}

#[derive(Debug)]
pub struct Lists {
    pub causes: Vec<Line>,
    pub places: Vec<Line>,
    pub warnings: Vec<Line>,
}

/// A judgment of a path, and the premise by which the path leaves it or at which it ends.
///
/// It has none on the way to its own bound, or where the solver has worded a fault about it as a whole.
pub type Hop = (Goal, Option<Site>);

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub hops: Vec<Hop>,
    /// Unless it has a value.
    pub message: Option<String>,
    pub limit: Option<Limit>,
    pub is_repeat: bool,
}

impl Line {
    fn new(program: &Program, fault: &corules::Fault<LayersGoal, Site, Site>) -> Self {
        let (path, segments) = (fault.path(), fault.segments());
        assert_eq!(fault.trail(), segments.iter().map(ToString::to_string).collect::<String>());
        assert_eq!(path.last(), Some(&fault.goal()));

        let (mut hops, mut sites, mut is_bound) = (Vec::new(), segments.into_iter().copied(), false);
        for (place, &goal) in path.iter().enumerate() {
            let (node, output) = untyped(goal);
            is_bound &= program.pred(node).is_flexible();
            let next = path.get(place + 1);
            let site = if next == Some(&goal) { None } else { sites.next() };
            hops.push((Goal { node, output, is_bound }, fault.value().copied().filter(|_| next.is_none()).or(site)));
            is_bound |= next == Some(&goal);
        }
        assert_eq!(sites.next(), None, "{fault} has more steps than premises");
        let message = fault.value().is_none().then(|| fault.message().to_owned());
        Line { hops, message, limit: fault.undecided().and_then(Undecided::limit), is_repeat: fault.is_repeat() }
    }

    pub fn end(&self) -> Hop {
        self.hops[self.hops.len() - 1]
    }
}

fn untyped(goal: &LayersGoal) -> (usize, Option<u32>) {
    use LayersGoal::*;
    match *goal {
        Finite { n } | Bounded { n } | Cyclic { n } | Often { n } | Rarely { n } => (n, None),
        FiniteValue { n, output }
        | Joined { n, output }
        | BoundedValue { n, output }
        | OftenValue { n, output }
        | RarelyValue { n, output } => (n, output),
    }
}
