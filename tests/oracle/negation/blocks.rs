//! The solvers under test, behind one untyped interface.

use std::cell::Cell;
use std::fmt::Display;
use std::rc::Rc;

use corules::__private::Activity;
use corules::prelude::*;
use corules::{Cause, Diagnosis, Invalid, Obstacle, Refutation};

use super::program::{Ask::*, Clause, Goal, Kind, Language, Node, Pred, Program, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Holds,
    Answers,
    Prove,
    Diagnose,
}

#[derive(Debug)]
pub enum Reply {
    Holds(bool),
    Answers(Vec<u8>),
    /// The judgments of a proof that has been verified.
    Proof(Vec<Goal>),
    Refutation(Vec<Failure>, Cause),
    Faults(Vec<Fault>),
}

#[derive(Debug)]
pub struct Failure {
    pub goal: Goal,
    /// Each with its rule, and the text of the premise at which it stops.
    pub attempts: Vec<(&'static str, &'static str, Obstacle<Goal>)>,
}

#[derive(Debug)]
pub struct Fault {
    pub path: Vec<Goal>,
    pub at: &'static str,
    pub message: String,
    pub undecided: Option<Undecided>,
}

fn parse(goal: &impl Display) -> Goal {
    Goal::parse(&goal.to_string())
}

fn refuted<G: Display>(refutation: &Refutation<G>) -> Reply {
    let attempt = |attempt: &corules::Attempt<G>| {
        let obstacle = match attempt.obstacle() {
            Obstacle::PremiseFails(goal) => Obstacle::PremiseFails(parse(goal)),
            Obstacle::NegatedPremiseHolds(goal) => Obstacle::NegatedPremiseHolds(parse(goal)),
            _ => Obstacle::ConditionFailed,
        };
        (attempt.rule(), attempt.at().text(), obstacle)
    };
    let failure = |failure: &corules::Failure<G>| Failure {
        goal: parse(failure.goal()),
        attempts: failure.attempts().iter().map(attempt).collect(),
    };
    Reply::Refutation(refutation.path().iter().map(failure).collect(), refutation.cause())
}

fn diagnosed<G: Display>(diagnosis: Diagnosis<G>) -> Reply {
    let untyped = |fault: &corules::Fault<G>| Fault {
        path: fault.path().into_iter().map(parse).collect(),
        at: fault.at().text(),
        message: fault.message().to_owned(),
        undecided: fault.undecided().cloned(),
    };
    Reply::Faults(diagnosis.iter().map(untyped).collect())
}

pub trait Subject {
    fn set_limits(&mut self, limits: Limits);
    fn count(&mut self, activity: Activity) -> u64;
    fn ask(&mut self, question: Question, goal: Goal) -> Result<Reply, Undecided>;
}

/// A program as rules read it.
#[derive(Clone)]
pub struct Source {
    pub program: Rc<Program>,
    /// How many evaluations pass before one gives an error. Clones share it.
    pub fuse: Rc<Cell<Option<u32>>>,
}

impl Source {
    pub fn new(program: &Rc<Program>) -> Self {
        Source { program: program.clone(), fuse: Rc::default() }
    }

    fn rules(&self, pred: Pred, node: Node, shape: Shape) -> Result<Vec<Clause>, Undecided> {
        match self.fuse.replace(self.fuse.get().map(|left| left.saturating_sub(1))) {
            Some(0) => Err(Undecided::other("the fuse has blown")),
            _ => Ok(self.program.clauses(pred, node, shape)),
        }
    }

    /// The base is asked only about the first copy, so that it is always decided.
    fn low(&self, node: Node) -> Node {
        node % self.program.size
    }

    fn add(&self, values: &[u8]) -> u8 {
        values.iter().fold(0, |sum, &value| self.program.language.add(Pred::Second, sum, value))
    }
}

corules! {
    pub struct Bottom(Source);

    #[well_founded]
    inductive base(n: Node);
    rule rows: base(n) where exists c in self.0.rules(Pred::Base, n, Shape::Rows)?, forall row in c.rows {
        exists (ask, pred, m) in row,
        match (ask, pred) { (Any, Pred::Base) => base(m), (Any, _) => base_value(m), _ => !base(m) }
    };
    rule r#move: base(n) where
        exists c in self.0.rules(Pred::Base, n, Shape::Move)?, exists (_, _, m) in c.rows.concat(), !base(m);

    #[well_founded]
    inductive base_value(n: Node) -> u8;
    rule rows: base_value(n) -> value where
        exists Clause { rows, value, .. } in self.0.rules(Pred::BaseValue, n, Shape::Rows)?,
        forall row in rows { exists (_, _, m) in row, base(m) };
    rule but: base_value(n) -> c.value where
        exists c in self.0.rules(Pred::BaseValue, n, Shape::But)?, !base(c.args[0]), !base_value(c.args[1]) -> 1..;
}

/// Asks a `query` of any type. `$verify` checks its proof.
macro_rules! reply {
    ($question:expr, $query:expr, $verify:expr) => {
        match $question {
            Question::Holds | Question::Answers => Reply::Holds($query.holds()?),
            Question::Diagnose => diagnosed($query.diagnose()?),
            Question::Prove => match $query.prove()? {
                Verdict::Holds(proof) => {
                    $verify(&proof).map_err(|invalid: Invalid| {
                        invalid.undecided().cloned().unwrap_or_else(|| panic!("{invalid}"))
                    })?;
                    Reply::Proof(proof.subproofs().map(|node| parse(&node)).collect())
                }
                Verdict::Fails(refutation) => refuted(&refutation),
            },
        }
    };
    ($question:expr, $query:expr, $verify:expr, $output:expr) => {
        match ($question, $output.into_iter().fold($query, |query, output| query.is(output))) {
            (Question::Answers, query) => Reply::Answers(query.answers()?),
            (question, query) => reply!(question, query, $verify),
        }
    };
}

/// Each optional argument is a token that its part of the block needs, and switches that part on.
macro_rules! group {
    (
        $module:ident: $kind:expr, $(#[$on_first:meta])* $first:ident, $(#[$on_second:meta])* $second:ident
        $(, negation: $not:tt)? $(, outputs: $u8:ident $valued:ident $value:ident)? $(, both: $both:tt)? $(, corules: $corule:ident)?
    ) => {
        pub mod $module {
            use super::*;

            pub const SETUP: Setup = Setup {
                language: Language {
                    kind: $kind,
                    negates: !concat!($(stringify!($not))?).is_empty(),
                    has_outputs: !concat!($(stringify!($u8))?).is_empty(),
                },
                start: |source| Box::new(start(source)),
            };

            corules! {
                struct Upper { source: Source, bottom: Bottom }

                extern base(n: Node) in self.bottom;
                extern base_value(n: Node) -> u8 in self.bottom;

                $(#[$on_first])*
                $first first(n: Node);
                rule rows: first(n) where exists c in self.firsts(n, Shape::Rows)?, forall row in c.rows {
                    exists (ask, pred, m) in row,
                    match (ask, pred) {
                        (Any, Pred::First) => first(m),
                        (Any, Pred::Second) => second(m),
                        $((NotAny, Pred::First) => $not first(m), (NotAny, Pred::Second) => $not second(m),)?
                        (Any, _) => base(self.source.low(m)),
                        (NotAny, _) => !base(self.source.low(m)),
                        (Big, _) => base_value(self.source.low(m)) -> 1..,
                        (NotBig, _) => !base_value(self.source.low(m)) -> 1..,
                        _ => { let all = answers base_value(self.source.low(m)), if all.len() % 2 == 0 }
                    }
                };
                rule chase: first(n) where
                    exists Clause { args, .. } in self.firsts(n, Shape::Chase)?,
                    first(args[0]), base_value(self.source.low(args[1])) -> x, first(args[2 + usize::from(x)]);
                $(
                    rule r#move: first(n) where
                        exists c in self.firsts(n, Shape::Move)?, exists (_, _, m) in c.rows.concat(), $not first(m);
                    rule long: first(n) where
                        exists Clause { args: [a, b, c, d, e], .. } in self.firsts(n, Shape::Long)?,
                        first(a), !second(b), !first(c), second(d), !first(e);
                )?
                rule waits: first(n) where
                    exists Clause { rows, value, .. } in self.firsts(n, Shape::Waits)?,
                    forall row in rows {
                        exists (ask, pred, m) in row,
                        match (ask, pred, value) {
                            $(
                                (Big, Pred::Second, _) => $valued(m) -> 1..,
                                (Same, ..) => $valued(m) -> value,
                                (Big, ..) => base_value(self.source.low(m)) -> 1..,
                                (Even, ..) => { let all = answers base_value(self.source.low(m)), if all.len() % 2 == 0 }
                            )?
                            $(
                                (NotAny, ..) => $both first(m),
                                (NotBig, ..) => !second(m) -> 1..,
                                (NotSame, ..) => !second(m) -> value,
                            )?
                            _ => first(m),
                        }
                    };
                $(
                    rule unless: first(n) where
                        exists Clause { args, .. } in self.firsts(n, Shape::Unless)?,
                        $both second(args[0]) -> 1.., second(args[1]) -> x, !second(args[2]) -> x,
                        !first(args[2 + usize::from(x)]);
                    rule but: second(n) -> c.value where
                        exists c in self.seconds(n, Shape::But)?, !first(c.args[0]), !second(c.args[1]) -> 1..;
                )?

                $(#[$on_second])*
                $second second(n: Node) $(-> $u8)?;
                rule rows: second(n) $(-> c.$value)? where
                    exists c in self.seconds(n, Shape::Rows)?, if c.rows.is_empty();
                rule link: second(n) $(-> c.$value)? where
                    exists c in self.seconds(n, Shape::Link)?, first(c.args[0]), !base(self.source.low(c.args[1]));
                rule stay: second(n) $(-> c.$value)? where
                    exists c in self.seconds(n, Shape::Stay)?, second(c.args[0]);
                $(
                    rule mix: $valued(n) -> self.source.add(&[x, y, c.value]) where
                        exists c in self.seconds(n, Shape::Mix)?, second(c.args[0]) -> x, second(c.args[1]) -> y;
                    rule lift: second(n) -> self.source.add(&[x, c.value]) where
                        exists c in self.seconds(n, Shape::Lift)?,
                        base_value(self.source.low(c.args[0])) -> x, first(c.args[1]);
                    rule count: second(n) -> self.source.add(&[all.len() as u8 % 3, c.value]) where
                        exists c in self.seconds(n, Shape::Count)?,
                        first(c.args[0]), let all = answers base_value(self.source.low(c.args[1]));
                    rule sum: second(n) -> self.source.add(&[self.source.add(&all), value]) where
                        exists Clause { rows, value, .. } in self.seconds(n, Shape::Sum)?,
                        let all = forall row in rows {
                            exists (_, _, m) in row, second(m) -> x, !base(self.source.low(m))
                        } yield x;
                )?

                $(
                    $corule admit: first(n) where exists c in self.firsts(n, Shape::Admit)?, base(self.source.low(c.args[0]));
                    corule admit: second(n) -> c.value where
                        exists c in self.seconds(n, Shape::Admit)?, base(self.source.low(c.args[0]));
                )?

                inductive top(n: Node);
                rule rows: top(n) where
                    exists Clause { rows, value, .. } in self.source.rules(Pred::Top, n, Shape::Rows)?,
                    forall row in rows {
                        exists (ask, pred, m) in row,
                        match (ask, pred, value) {
                            (Any, Pred::First, _) => first(m),
                            (NotAny, Pred::First, _) => !first(m),
                            $(
                                (Big, ..) => $valued(m) -> 1..,
                                (NotBig, ..) => !second(m) -> 1..,
                                (NotSame, ..) => !second(m) -> value,
                                (Even, ..) => { let all = answers second(m), if all.len() % 2 == 0 }
                            )?
                            (Any, ..) => second(m),
                            _ => !second(m),
                        }
                    };

                inductive top_value(n: Node) -> u8;
                rule rows: top_value(n) -> value where
                    exists Clause { rows, value, .. } in self.source.rules(Pred::TopValue, n, Shape::Rows)?,
                    forall row in rows { exists (_, _, m) in row, first(m) };
                $(
                    rule lift: top_value(n) -> (x + c.value) % 3 where
                        exists c in self.source.rules(Pred::TopValue, n, Shape::Lift)?,
                        $valued(c.args[0]) -> x, first(c.args[1]);
                    rule count: top_value(n) -> (all.len() as u8 + c.value) % 3 where
                        exists c in self.source.rules(Pred::TopValue, n, Shape::Count)?,
                        first(c.args[0]), let all = answers second(c.args[1]);
                )?
            }

            impl Upper {
                fn firsts(&self, node: Node, shape: Shape) -> Result<Vec<Clause>, Undecided> {
                    self.source.rules(Pred::First, node, shape)
                }

                fn seconds(&self, node: Node, shape: Shape) -> Result<Vec<Clause>, Undecided> {
                    self.source.rules(Pred::Second, node, shape)
                }
            }

            fn start(source: Source) -> UpperSolver {
                Upper { bottom: Bottom(source.clone()), source }.solver()
            }

            impl UpperSolver {
                /// A fresh solver, unless that might search in vain for a negation that the proof does not use.
                fn verifier<'s>(&'s mut self, fresh: &'s mut Option<Self>) -> &'s mut Self {
                    let program = &self.as_system().source.program;
                    if program.copies == Program::ENDLESS { self } else { fresh.insert(start(Source::new(program))) }
                }
            }

            impl Subject for UpperSolver {
                fn set_limits(&mut self, limits: Limits) {
                    corules::Solver::set_limits(self, limits);
                }

                fn count(&mut self, activity: Activity) -> u64 {
                    corules::__private::count(self, activity)
                }

                fn ask(&mut self, question: Question, goal: Goal) -> Result<Reply, Undecided> {
                    let Goal { pred, node, output } = goal;
                    Ok(match pred {
                        Pred::Base => reply!(question, self.base(node), |proof| self.verifier(&mut None).verify(proof)),
                        Pred::BaseValue => reply!(question, self.base_value(node), |proof| self.verifier(&mut None).verify(proof), output),
                        Pred::First => reply!(question, self.first(node), |proof| self.verifier(&mut None).verify(proof)),
                        Pred::Second => reply!(question, self.second(node), |proof| self.verifier(&mut None).verify(proof) $(, output as Option<$u8>)?),
                        Pred::Top => reply!(question, self.top(node), |proof| self.verifier(&mut None).verify(proof)),
                        Pred::TopValue => reply!(question, self.top_value(node), |proof| self.verifier(&mut None).verify(proof), output),
                    })
                }
            }
        }
    };
}

group!(inductive: Kind::Inductive, #[well_founded] inductive, #[well_founded] inductive, negation: !);
group!(coinductive: Kind::Coinductive, #[well_founded] coinductive, #[well_founded] coinductive, negation: !);
group!(lenient: Kind::Mixed(Pred::First), #[well_founded] #[priority(1)] coinductive, #[well_founded] inductive, negation: !);
group!(valued: Kind::Inductive, #[well_founded] inductive, #[well_founded] inductive, negation: !, outputs: u8 second value, both: !);
group!(
    strict_valued: Kind::Mixed(Pred::Second), #[well_founded] coinductive, #[well_founded] #[priority(1)] inductive,
    negation: !, outputs: u8 second value, both: !
);
group!(later_inductive: Kind::Inductive, inductive, inductive, outputs: u8 second value);
group!(later_coinductive: Kind::Coinductive, coinductive, coinductive);
group!(later_mixed: Kind::Mixed(Pred::First), #[priority(1)] coinductive, inductive, outputs: u8 second value);
group!(later_flexible: Kind::Flexible, flexible, flexible, outputs: u8 second value, corules: corule);
group!(later_joined: Kind::Joined, inductive, #[join(u8::max)] inductive, outputs: u8 second value);

/// One way of running programs.
#[derive(Clone, Copy)]
pub struct Setup {
    pub language: Language,
    pub start: fn(Source) -> Box<dyn Subject>,
}

pub const SETUPS: [Setup; 10] = [
    inductive::SETUP,
    coinductive::SETUP,
    lenient::SETUP,
    valued::SETUP,
    strict_valued::SETUP,
    later_inductive::SETUP,
    later_coinductive::SETUP,
    later_mixed::SETUP,
    later_flexible::SETUP,
    later_joined::SETUP,
];
