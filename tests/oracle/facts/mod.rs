//! Facts that change at random, under groups of every kind.

mod meaning;
mod rules;
mod session;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use corules::__private::Activity::{Check, Direct, Probe, Restart, Small, Widening};
use corules::__private::count;
use corules::Limits;
use fastrand::Rng;

use crate::session::seeds;
use crate::tuning::Coverage;
use meaning::{Facts, share_group};
use rules::{Call, Pred};
use session::{ASKED, Question, Session};

fn for_each_case(count: u64, nodes: RangeInclusive<usize>, mut case: impl FnMut(&mut Session, &mut Rng)) {
    for seed in seeds(count) {
        let rng = &mut Rng::with_seed(seed);
        let nodes = rng.usize(nodes.clone());
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| case(&mut Session::random(rng, nodes), rng))) {
            eprintln!("to repeat this case: CORULES_SEED={seed}");
            resume_unwind(panic);
        }
    }
}

fn decide(session: &mut Session, rng: &mut Rng) {
    let (question, call) = session.random_query(rng);
    session.check(question, call).unwrap_or_else(|undecided| panic!("{question:?} of {call:?}: {undecided}"));
}

#[test]
fn each_outcome_is_that_of_the_facts_of_the_moment() {
    let mut coverage = Coverage::of(&[Check, Direct, Small, Probe, Widening, Restart]);
    for (cases, nodes) in [(60, 2..=7), (6, 12..=24)] {
        for_each_case(cases, nodes, |session, rng| {
            for _ in 0..25 {
                (0..rng.usize(1..4)).for_each(|_| session.change(rng));
                (0..rng.usize(..16)).for_each(|_| decide(session, rng));
            }
            coverage.add(|path| count(&mut session.solver, path));
        });
    }
    coverage.assert_each_in(10);
}

#[test]
fn so_it_is_after_limits_errors_and_panics() {
    let mut stopped = 0;
    for_each_case(60, 2..=9, |session, rng| {
        for _ in 0..150 {
            match rng.u8(..6) {
                0 => session.change(rng),
                1..4 => stopped += u32::from(session.disturb(rng)),
                _ => decide(session, rng),
            }
        }
    });
    assert!(stopped > 500, "only {stopped} queries were stopped");
}

/// Replays and the causes of cycles are kept between queries, and must not be shown after a change.
#[test]
fn diagnoses_are_those_of_a_fresh_solver() {
    for_each_case(20, 2..=7, |session, rng| {
        for _ in 0..30 {
            session.change(rng);
            let mut fresh = Session::new(session.facts.clone(), Limits::default());
            for pred in [Pred::Reaches, Pred::Avoids, Pred::Waits, Pred::First] {
                let call = (pred, rng.u8(session.facts.nodes()));
                assert_eq!(session.ask(Question::Diagnose, call), fresh.ask(Question::Diagnose, call), "{call:?}");
            }
        }
    });
}

#[test]
fn the_cycle_of_an_undefined_judgment_is_one_of_the_moment() {
    let mut cycles = 0;
    for_each_case(40, 3..=7, |session, rng| {
        for _ in 0..60 {
            session.change(rng);
            let Err(undefined) = session.ask(Question::Answers, (Pred::Label, rng.u8(session.facts.nodes()))) else {
                continue;
            };
            let text = undefined.to_string();
            let steps = text.split_once("through the cycle ").expect(&text).1.split(" → ");
            let nodes =
                Vec::from_iter(steps.map(|step| step.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap()));
            for pair in nodes.windows(2) {
                assert!(session.facts.value((Pred::Next, pair[0])).holding.contains(&pair[1]), "{text}");
                assert!(!session.facts.value((Pred::Wins, pair[1])).undefined.is_empty(), "{text}");
            }
            cycles += 1;
        }
    });
    assert!(cycles > 200, "only {cycles}");
}

fn all_calls(facts: &Facts) -> impl Iterator<Item = Call> + use<> {
    let nodes = facts.nodes();
    ASKED.into_iter().flat_map(move |pred| nodes.clone().map(move |node| (pred, node)))
}

fn ask_all(session: &mut Session) -> BTreeSet<Call> {
    all_calls(&session.facts).for_each(|call| _ = session.check(Question::Answers, call).unwrap());
    session.probe.runs.take()
}

/// `start`, and all that `onwards` leads to from there.
fn closure(start: Call, onwards: impl Fn(Call) -> Vec<Call>) -> BTreeSet<Call> {
    let (mut all, mut waiting) = (BTreeSet::from([start]), vec![start]);
    while let Some(call) = waiting.pop() {
        waiting.extend(onwards(call).into_iter().filter(|&next| all.insert(next)));
    }
    all
}

/// Whether a settled call may run again: it, or a call of its group that it rests on, has read what differs now.
fn may_run(before: &Facts, now: &Facts, call: Call) -> bool {
    let is_own = |read: &Call| share_group(read.0, call.0);
    let members = closure(call, |member| before.reads(member).into_iter().filter(is_own).collect());
    let mut reads = members.into_iter().flat_map(|member| before.reads(member)).filter(|read| !is_own(read));
    reads.any(|read| before.value(read) != now.value(read))
}

#[test]
fn a_call_runs_again_only_if_it_is_needed_and_what_it_read_differs() {
    let (mut runs, mut asked) = (0, 0);
    for_each_case(30, 2..=8, |session, rng| {
        for _ in 0..8 {
            ask_all(session);
            let before = session.facts.clone();
            (0..rng.usize(1..3)).for_each(|_| session.change(rng));

            let (_, query) = session.random_query(rng);
            session.check(Question::Answers, query).unwrap();
            let (first, now) = (session.probe.runs.take(), session.facts.clone());
            let needed = closure(query, |call| [before.reads(call), now.reads(call)].concat());
            assert!(first.is_subset(&needed), "{query:?} ran {first:?}");

            // Only a reader asks for `share`, so it may not have been settled.
            for &call in first.union(&ask_all(session)).filter(|call| call.0 != Pred::Share) {
                assert!(may_run(&before, &now, call), "{call:?} ran after {before:?} became {now:?}");
                runs += 1;
            }
            asked += all_calls(&now).count();
        }
    });
    assert!(runs > 500 && runs < asked / 2, "{runs} runs for {asked} queries");
}

#[test]
fn changes_that_are_undone_cost_no_run() {
    for_each_case(30, 2..=8, |session, rng| {
        for _ in 0..5 {
            session.change(rng);
            // These leave calls that are settled only in part.
            let queries = Vec::from_iter(
                (0..20)
                    .map(|_| session.random_query(rng))
                    .filter(|(question, _)| !matches!(question, Question::Prove | Question::Diagnose)),
            );
            let ask = |session: &mut Session| {
                queries.iter().for_each(|&(question, call)| _ = session.check(question, call).unwrap());
                session.probe.runs.take()
            };
            ask(session);
            let before = session.facts.clone();
            (0..5).for_each(|_| session.change(rng));
            session.go_back_to(before);
            assert_eq!(ask(session), BTreeSet::new());
        }
    });
}
