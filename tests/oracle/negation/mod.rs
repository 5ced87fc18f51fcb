//! Random programs with negation through recursion, and later groups of every kind that read them.

mod blocks;
mod judge;
mod model;
mod program;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use corules::__private::Activity::{Batch, Probe, Retry, Widening};
use corules::{Limits, Undecided};
use fastrand::Rng;

use crate::session::seeds;
use crate::tuning::{Coverage, randomly_tuned};
use blocks::{Question, Reply, SETUPS, Setup, Source, Subject};
use judge::Judge;
use model::{Model, Precision};
use program::{Goal, Kind, Pred, Program, VALUES};

struct Session<'a> {
    program: &'a Program,
    judge: Judge<'a>,
    setup: Setup,
    source: Source,
    subject: Box<dyn Subject>,
    /// The default limits, with this session's tuning.
    limits: Limits,
}

/// Runs `case` on `count` programs for each setup.
fn for_each_case(count: u64, size: RangeInclusive<u64>, copies: u64, mut case: impl FnMut(&mut Session<'_>, &mut Rng)) {
    for seed in seeds(count * SETUPS.len() as u64) {
        let (setup, rng) = (SETUPS[seed as usize % SETUPS.len()], &mut Rng::with_seed(seed));
        let program = &Rc::new(Program::random(rng, setup.language, size.clone(), copies));
        let (source, limits) = (Source::new(program), randomly_tuned(rng));
        let mut subject = (setup.start)(source.clone());
        subject.set_limits(limits.clone());
        let mut session = Session { program, judge: Judge::new(program), setup, source, subject, limits };
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| case(&mut session, rng))) {
            eprintln!("to repeat this case of {:?}: CORULES_SEED={seed}", setup.language);
            resume_unwind(panic);
        }
    }
}

impl Session<'_> {
    fn random_query(&self, rng: &mut Rng) -> (Question, Goal) {
        let pred = Pred::ALL[[0, 1, 2, 2, 2, 3, 3, 3, 4, 5][rng.usize(..10)]];
        let node = rng.u64(..self.program.size * if pred.layer() == 1 { self.program.copies.min(3) } else { 1 });
        let has_output = self.program.language.has_output(pred);
        let question = match rng.u8(..6) {
            0 | 1 => Question::Prove,
            2 => Question::Diagnose,
            3 | 4 if has_output => Question::Answers,
            _ => Question::Holds,
        };
        (question, Goal { pred, node, output: (has_output && rng.bool()).then(|| rng.u8(..VALUES)) })
    }

    /// Panics on a wrong reply. Gives none where the query is undefined.
    fn ask(&mut self, (question, goal): (Question, Goal)) -> Result<Option<Reply>, Undecided> {
        match self.subject.ask(question, goal) {
            Ok(reply) => {
                self.judge.check(goal, &reply);
                Ok(Some(reply))
            }
            Err(undefined) if undefined.is_undefined() => {
                self.judge.check_undefined(question, goal, &undefined);
                Ok(None)
            }
            Err(undecided) => Err(undecided),
        }
    }

    /// Asks a random query, which must be settled.
    fn settle(&mut self, rng: &mut Rng) -> Option<Reply> {
        let query = self.random_query(rng);
        self.ask(query).unwrap_or_else(|undecided| panic!("{query:?}: {undecided}"))
    }

    /// Asks a random query that a limit or an error may stop within about `2^scale` steps. Gives whether one did.
    fn disturb(&mut self, rng: &mut Rng, scale: u32) -> bool {
        let most = 2 << rng.u32(..scale);
        let (query, soon, limits) = (self.random_query(rng), rng.u64(..most), self.limits.clone());
        match rng.u8(..5) {
            0 => self.subject.set_limits(limits.steps(soon)),
            1 => self.subject.set_limits(limits.judgments(soon / 8)),
            2 => self.subject.set_limits(limits.memory(64 * soon)),
            3 => self.subject.set_limits(limits.depth(soon / 32)),
            _ => self.source.fuse.set(Some(soon as u32 / 4)),
        }
        let is_stopped = self.ask(query).is_err();
        self.source.fuse.set(None);
        self.subject.set_limits(self.limits.clone());
        is_stopped
    }
}

#[test]
fn small_programs() {
    let (mut seen, mut coverage) = (BTreeMap::new(), Coverage::of(&[Batch, Widening, Probe]));
    for_each_case(100, 1..=10, 1, |session, rng| {
        for _ in 0..16 {
            let sort = match session.settle(rng) {
                None => "undefined",
                Some(Reply::Holds(true) | Reply::Proof(_)) => "holds",
                Some(Reply::Refutation(_, corules::Cause::NegatedPremiseHolds)) => "refuted by a negation",
                Some(Reply::Faults(faults)) if faults.iter().any(|fault| fault.at.starts_with('!')) => "negated fault",
                Some(_) => "other",
            };
            *seen.entry(sort).or_insert(0) += 1;
        }
        coverage.add(|path| session.subject.count(path));
    });
    coverage.assert_each_in(20);
    assert!(seen.len() == 5 && seen.values().all(|&count| count > 100), "too one-sided: {seen:?}");
}

/// Large enough for a search to stop early, and for later ones to overlap it.
#[test]
fn programs_that_are_settled_piecemeal() {
    for (count, size, copies) in [(3, 60..=150, 1), (2, 4..=12, 101)] {
        for_each_case(count, size, copies, |session, rng| (0..30).for_each(|_| _ = session.settle(rng)));
    }
}

/// Between the two models the solver has some freedom, which must not depend on earlier queries or on the tuning.
#[test]
fn what_is_undefined_does_not_depend_on_earlier_queries() {
    let mut compared = 0;
    for_each_case(60, 2..=8, 1, |session, rng| {
        for _ in 0..16 {
            let query @ (question, goal) = session.random_query(rng);
            let is_undefined = session.ask(query).unwrap().is_none();
            if session.judge.fine.answers(goal) != session.judge.coarse.answers(goal) {
                let mut fresh = (session.setup.start)(session.source.clone());
                assert_eq!(is_undefined, fresh.ask(question, goal).is_err(), "{query:?}");
                compared += 1;
            }
        }
    });
    assert!(compared > 20, "only {compared}");
}

#[test]
fn after_limits_and_errors() {
    let (mut stopped, mut coverage) = (0, Coverage::of(&[Widening, Probe, Retry]));
    for (count, size, scale) in [(30, 2..=10, 9), (2, 40..=100, 13)] {
        for_each_case(count, size, 1, |session, rng| {
            for _ in 0..3 {
                stopped += (0..6).filter(|_| session.disturb(rng, scale)).count();
                session.settle(rng);
            }
            (0..8).for_each(|_| _ = session.settle(rng));
            coverage.add(|path| session.subject.count(path));
        });
    }
    coverage.assert_each_in(3);
    assert!(stopped > 500, "only {stopped} queries were stopped");
}

/// No reply is wrong, and a query is decided if the first copy has the evidence, whatever holds beyond it.
#[test]
fn endless_programs() {
    let (mut promised, mut undecided) = (0, 0);
    for_each_case(10, 2..=8, Program::ENDLESS, |session, rng| {
        let (near, language) = (Model::new(session.program, Precision::Near), session.program.language);
        for _ in 0..8 {
            let query @ (question, goal) = session.random_query(rng);
            let is_promised = goal.pred.layer() == 1
                && language.kind != Kind::Joined
                && matches!(question, Question::Holds | Question::Prove)
                && near.truth(goal).is_some();
            let most = if is_promised { 50_000 } else { rng.u64(..400) };
            session.subject.set_limits(session.limits.clone().judgments(most));
            promised += u32::from(is_promised);
            if let Err(error) = session.ask(query) {
                assert!(!is_promised && error.limit().is_some(), "{query:?}: {error}");
                undecided += 1;
            }
        }
    });
    assert!(promised > 50 && undecided > 20, "{promised} promised, {undecided} undecided");
}
