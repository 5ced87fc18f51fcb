//! Random queries on one solver, each compared with the oracle.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use corules::{Limits, Undecided};
use fastrand::Rng;

use crate::audit;
use crate::generate::{Language, Scale, program};
use crate::oracle::{Oracle, members, wanted};
use crate::program::{Goal, Pred, Program};
use crate::subjects::{Mishap, SETUPS, Setup, Source, Subject};
use crate::tuning::randomly_tuned;

/// `CORULES_CASES=n` multiplies the count by `n`, and `CORULES_SEED=s` gives only the seed `s`.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect("a whole number"));
    number("CORULES_SEED").map_or(0..count * number("CORULES_CASES").unwrap_or(1), |seed| seed..seed + 1)
}

/// Runs `case` on `count` programs for each setup.
pub fn for_each_case(count: u64, scale: &Scale, mut case: impl FnMut(Setup, &Rc<Program>, &mut Rng)) {
    for seed in seeds(count * SETUPS.len() as u64) {
        let (setup, rng) = (SETUPS[seed as usize % SETUPS.len()], &mut Rng::with_seed(seed));
        let program = Rc::new(program(rng, setup.language, scale));
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| case(setup, &program, rng))) {
            eprintln!("to repeat this {:?}, {:?} case: CORULES_SEED={seed}", setup.kind, setup.language);
            resume_unwind(panic);
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Question {
    Holds,
    Answers,
    Prove,
}

pub struct Session<'a> {
    pub oracle: Oracle<'a>,
    pub subject: Box<dyn Subject>,
    setup: Setup,
    source: Source,
    /// The default limits, with this session's tuning.
    limits: Limits,
}

impl<'a> Session<'a> {
    /// A session with a random tuning.
    pub fn new(setup: Setup, program: &'a Rc<Program>, rng: &Rng) -> Self {
        Session::with_limits(setup, program, randomly_tuned(rng))
    }

    pub fn with_limits(setup: Setup, program: &'a Rc<Program>, limits: Limits) -> Self {
        let source = Source::new(program);
        let mut subject = (setup.start)(source.clone());
        subject.set_limits(limits.clone());
        Session { oracle: Oracle::new(program, setup.kind), subject, setup, source, limits }
    }

    /// Changes the limits from those that the session began with, and so keeps its tuning.
    pub fn limit(&mut self, change: impl FnOnce(Limits) -> Limits) {
        self.subject.set_limits(change(self.limits.clone()));
    }

    pub fn lift_limits(&mut self) {
        self.limit(|limits| limits);
    }

    pub fn random_query(&self, rng: &mut Rng) -> (Question, Goal) {
        let program = self.oracle.program;
        let preds: &[Pred] = match self.setup.language {
            Language::Ground => &[Pred::Plain],
            Language::Plain => &[Pred::Low, Pred::LowValued, Pred::Plain, Pred::Plain, Pred::Plain, Pred::Plain],
            Language::Valued => &[Pred::LowValued, Pred::Plain, Pred::Plain, Pred::Valued, Pred::Valued, Pred::Valued],
        };
        let pred = preds[rng.usize(..preds.len())];
        let node = rng.u64(..program.size * if pred.is_low() { 1 } else { program.copies.min(500) });
        let output = (pred.has_output() && rng.bool()).then(|| rng.u32(..program.values));
        let question = match rng.u8(..4) {
            0 => Question::Prove,
            1 | 2 if pred.has_output() => Question::Answers,
            _ => Question::Holds,
        };
        (question, Goal::new(pred, node, output))
    }

    /// Panics on a wrong answer.
    pub fn ask(&mut self, (question, goal): (Question, Goal)) -> Result<(), Undecided> {
        match question {
            Question::Holds => assert_eq!(self.subject.holds(goal)?, self.oracle.holds(goal), "{goal:?}"),
            Question::Answers => {
                let mut answers = self.subject.answers(goal)?;
                answers.sort_unstable();
                let expected = self.oracle.outputs(goal.pred, goal.node) & wanted(goal);
                assert_eq!(answers, members(expected).collect::<Vec<_>>(), "{goal:?}");
            }
            Question::Prove => audit::check(&self.oracle, self.setup.kind, goal, &self.subject.prove(goal)?),
        }
        Ok(())
    }

    /// Asks random queries, each of which must be decided.
    pub fn decide(&mut self, rng: &mut Rng, queries: usize) {
        for _ in 0..queries {
            let query = self.random_query(rng);
            self.ask(query).unwrap_or_else(|undecided| panic!("{query:?}: {undecided}"));
        }
    }

    /// Asks a random query that a limit, an error or a panic may stop within about `2^scale` steps. Gives whether one did.
    pub fn disturb(&mut self, rng: &mut Rng, scale: u32) -> bool {
        let most = 2 << rng.u32(..scale);
        let (query, soon) = (self.random_query(rng), rng.u32(..most));
        match rng.u8(..6) {
            4 => self.limit(|limits| limits.memory(64 * u64::from(soon))),
            5 => self.limit(|limits| limits.depth((soon / 32).into())),
            0 => self.limit(|limits| limits.steps(soon.into())),
            1 => self.limit(|limits| limits.judgments((soon / 8).into())),
            2 => self.source.fuse.set(Some((Mishap::Error, soon / 8))),
            _ => self.source.fuse.set(Some((Mishap::Panic, soon / 8))),
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| self.ask(query)));
        self.source.fuse.set(None);
        self.lift_limits();
        match outcome {
            Ok(answer) => answer.is_err(),
            Err(panic) if panic.is::<Mishap>() => true,
            Err(panic) => resume_unwind(panic),
        }
    }
}
