//! One solver whose facts change at random, and the questions that it is asked.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use corules::prelude::*;
use corules::{HasOutput, Judgment, Query};
use fastrand::Rng;

use super::meaning::Facts;
use super::rules::*;
use crate::tuning::randomly_tuned;

/// All but `share`, which only its guarded readers ask for.
pub const ASKED: [Pred; 18] = {
    use Pred::*;
    [
        Edge, Marked, Weight, Next, First, Heavy, Reaches, Avoids, Heaviest, Shares, Path, Distance, Toll, Recurs,
        Waits, Wins, Label, Report,
    ]
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Holds,
    /// All the outputs. For a predicate that has none it is the same as `Holds`.
    Answers,
    Is(u8),
    Prove,
    Diagnose,
}

#[derive(Debug, PartialEq)]
pub enum Reply {
    Holds(bool),
    Answers(Vec<u8>),
    /// Whether it holds, and the text of the refutation or the diagnosis.
    Shown(bool, String),
}

pub struct Session {
    pub solver: AnalysisSolver,
    pub facts: Facts,
    pub probe: Rc<Probe>,
    limits: Limits,
    /// Whether each query so far has asked for all outputs, and was not stopped. Any other may find a later one first.
    is_in_order: bool,
}

impl Session {
    pub fn random(rng: &mut Rng, nodes: usize) -> Self {
        let facts = Facts { edges: vec![Vec::new(); nodes], marks: vec![false; nodes], weights: vec![0; nodes] };
        let mut session = Session::new(facts, randomly_tuned(rng));
        (0..4 * nodes).for_each(|_| session.change(rng));
        session
    }

    pub fn new(facts: Facts, limits: Limits) -> Self {
        let probe = Rc::<Probe>::default();
        let solver =
            Analysis { graph: Graph(probe.clone()), probe: probe.clone() }.solver().with_limits(limits.clone());
        let mut session = Session { solver, facts: facts.clone(), probe, limits, is_in_order: true };
        session.go_back_to(facts);
        session
    }

    /// Removes and inserts all the facts of each node, whether or not they differ.
    pub fn go_back_to(&mut self, facts: Facts) {
        for (n, node) in facts.nodes().zip(0..) {
            self.facts.edges[node].iter().for_each(|&m| _ = self.solver.remove(&Edge::new(n, m)));
            facts.edges[node].iter().for_each(|&m| assert!(self.solver.insert(Edge::new(n, m))));
            self.solver.remove(&Marked::new(n));
            assert!(!facts.marks[node] || self.solver.insert(Marked::new(n)));
            self.solver.set(Weight::new(n, facts.weights[node]));
        }
        self.facts = facts;
    }

    pub fn change(&mut self, rng: &mut Rng) {
        let (solver, n) = (&mut self.solver, rng.u8(self.facts.nodes()));
        // Near targets make long chains of small cycles.
        let m = if rng.bool() { rng.u8(self.facts.nodes()) } else { (n + rng.u8(..3)) % self.facts.nodes().end };
        let (before, node) = (self.facts.clone(), usize::from(n));
        let Facts { edges, marks, weights } = &mut self.facts;
        let edges = &mut edges[node];
        let has_changed = match rng.u8(..12) {
            0..4 if edges.len() < 3 => {
                edges.extend(Some(m).filter(|m| !edges.contains(m)));
                solver.insert(Edge::new(n, m))
            }
            0..6 => {
                let m = rng.choice(edges.iter().copied()).filter(|_| rng.u8(..4) > 0).unwrap_or(m);
                edges.retain(|&other| other != m);
                solver.remove(&Edge::new(n, m))
            }
            6 => {
                *edges = vec![m];
                solver.set(Edge::new(n, m))
            }
            7 | 8 => {
                marks[node] = rng.u8(..4) == 0;
                if marks[node] { solver.insert(Marked::new(n)) } else { solver.remove(&Marked::new(n)) }
            }
            _ => {
                weights[node] = rng.u8(..4);
                solver.set(Weight::new(n, weights[node]))
            }
        };
        assert_eq!(has_changed, self.facts != before);
    }

    pub fn random_query(&self, rng: &mut Rng) -> (Question, Call) {
        let questions =
            [Question::Holds, Question::Answers, Question::Is(rng.u8(..4)), Question::Prove, Question::Diagnose];
        (questions[rng.usize(..5)], (ASKED[rng.usize(..ASKED.len())], rng.u8(self.facts.nodes())))
    }

    /// A proof is verified, by this solver.
    pub fn ask(&mut self, question: Question, (pred, n): Call) -> Result<Reply, Undecided> {
        let solver = &mut self.solver;
        macro_rules! ask {
            ($ask:ident: $predicate:ident) => {
                match question {
                    Question::Prove => match solver.$predicate(n).prove()? {
                        Verdict::Holds(proof) => {
                            let is_disturbed = self.probe.fuse.get().is_some();
                            solver.set_limits(self.limits.clone());
                            assert!(
                                is_disturbed || solver.verify(&proof).inspect_err(|why| eprintln!("{why}")).is_ok()
                            );
                            Ok(Reply::Holds(true))
                        }
                        Verdict::Fails(refutation) => Ok(Reply::Shown(false, refutation.to_string())),
                    },
                    _ => $ask(solver.$predicate(n), question),
                }
            };
        }
        match pred {
            Pred::Edge => ask!(with_output: edge),
            Pred::Marked => ask!(plain: marked),
            Pred::Weight => ask!(with_output: weight),
            Pred::Next => ask!(with_output: next),
            Pred::First => ask!(with_output: first),
            Pred::Heavy => ask!(plain: heavy),
            Pred::Share => unreachable!("it is not asked"),
            Pred::Reaches => ask!(plain: reaches),
            Pred::Avoids => ask!(plain: avoids),
            Pred::Heaviest => ask!(with_output: heaviest),
            Pred::Shares => ask!(with_output: shares),
            Pred::Path => ask!(with_output: path),
            Pred::Distance => ask!(with_output: distance),
            Pred::Toll => ask!(with_output: toll),
            Pred::Recurs => ask!(plain: recurs),
            Pred::Waits => ask!(plain: waits),
            Pred::Wins => ask!(plain: wins),
            Pred::Label => ask!(with_output: label),
            Pred::Report => ask!(plain: report),
        }
    }

    /// Panics unless the reply is what the definitions say. Gives none where that is undefined.
    pub fn check(&mut self, question: Question, call: Call) -> Result<Option<Reply>, Undecided> {
        self.is_in_order &= question == Question::Answers;
        let reply = match self.ask(question, call) {
            Err(undecided) if undecided.is_undefined() => None,
            reply => Some(reply?),
        };
        assert!(!self.probe.is_unguarded.get(), "a call ran that nothing asks for, in {question:?} of {call:?}");
        let value = self.facts.value(call);
        let has_output = has_output(call.0);
        let truth = value.truth(|output| !matches!(question, Question::Is(wanted) if has_output && output != wanted));
        let is_right = match &reply {
            None if question == Question::Answers && has_output => !value.undefined.is_empty(),
            None => truth.is_none(),
            Some(Reply::Holds(holds) | Reply::Shown(holds, _)) => truth == Some(*holds),
            Some(Reply::Answers(answers)) => {
                let mut answers = answers.clone();
                let mut expected = value.holding.clone();
                if !(call.0 == Pred::Edge || (call.0 == Pred::Next && self.is_in_order)) {
                    expected.sort_unstable();
                    answers.sort_unstable();
                }
                value.undefined.is_empty() && answers == expected
            }
        };
        assert!(is_right, "{question:?} of {call:?} is {value:?}, not {reply:?}, for {:?}", self.facts);
        Ok(reply)
    }

    /// Asks a random query that a limit, an error or a panic may stop. Gives whether one did.
    pub fn disturb(&mut self, rng: &mut Rng) -> bool {
        self.is_in_order = false;
        let (most, limits) = (2 << rng.u32(..7), self.limits.clone());
        let ((question, call), soon) = (self.random_query(rng), rng.u64(..most));
        match rng.u8(..7) {
            0 => self.solver.set_limits(limits.steps(soon)),
            1 => self.solver.set_limits(limits.judgments(soon / 4)),
            2 => self.solver.set_limits(limits.memory(64 * soon)),
            3 => self.solver.set_limits(limits.depth(soon / 16)),
            4 => {
                let token = corules::CancelToken::new();
                token.cancel();
                self.solver.set_limits(limits.cancel_on(&token));
            }
            _ => self.probe.fuse.set(Some((soon as u32 / 8, rng.bool()))),
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| self.check(question, call)));
        self.probe.fuse.set(None);
        self.solver.set_limits(self.limits.clone());
        match outcome {
            Ok(reply) => reply.is_err(),
            Err(panic) if panic.is::<Blown>() => true,
            Err(panic) => resume_unwind(panic),
        }
    }
}

fn has_output(pred: Pred) -> bool {
    use Pred::*;
    !matches!(pred, Marked | Heavy | Reaches | Avoids | Recurs | Waits | Wins | Report)
}

fn plain<J: corules::__private::Predicate<Analysis>>(
    query: Query<'_, Analysis, J>,
    question: Question,
) -> Result<Reply, Undecided> {
    if question == Question::Diagnose {
        return query.diagnose().map(|diagnosis| Reply::Shown(diagnosis.is_empty(), format!("{diagnosis:#}")));
    }
    query.holds().map(Reply::Holds)
}

fn with_output<J: corules::__private::Predicate<Analysis> + HasOutput + Judgment<Output = u8>>(
    query: Query<'_, Analysis, J>,
    question: Question,
) -> Result<Reply, Undecided> {
    match question {
        Question::Answers => query.answers().map(Reply::Answers),
        Question::Is(output) => query.is(output).holds().map(Reply::Holds),
        _ => plain(query, question),
    }
}
