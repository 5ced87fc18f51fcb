//! The places and the warnings of a diagnosis, on random systems with every kind of group and every form of premise.

mod complete;
mod meaning;
mod program;
mod real;
mod rules;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use corules::Limit;
use corules::prelude::*;
use fastrand::Rng;

use crate::session::seeds;
use crate::tuning::randomly_tuned;
use meaning::{Goal, Meaning};
use program::{Program, VALUES};
use rules::{Layers, Line, Lists, diagnose, holds};

/// A query, and what it should give.
struct Case<'a> {
    program: &'a Program,
    usual: &'a Meaning<'a>,
    strict: &'a Meaning<'a>,
    query: Goal,
    is_limited: bool,
}

/// How often each sort of line was met.
#[derive(Debug, Default)]
struct Seen(BTreeMap<&'static str, u32>);

impl Seen {
    fn add(&mut self, sort: &'static str) {
        *self.0.entry(sort).or_default() += 1;
    }

    #[track_caller]
    fn assert_each(&self, sorts: usize) {
        println!("{self:?}");
        let is_one_case = std::env::var_os("CORULES_SEED").is_some();
        assert!(is_one_case || (self.0.len() == sorts && self.0.values().all(|&count| count >= 10)), "{self:?}");
    }
}

impl Case<'_> {
    fn check(&self, lists: &Lists, seen: &mut Seen) {
        let Lists { causes, places, warnings } = lists;
        assert_eq!(causes.is_empty(), self.usual.holds(self.query));
        places.iter().for_each(|line| seen.add(self.check_fault(line)));
        warnings.iter().for_each(|line| seen.add(self.check_warning(line)));
        places.iter().filter(|line| line.is_repeat).for_each(|_| seen.add("repeat"));
        warnings.iter().filter(|line| line.is_repeat).for_each(|_| seen.add("repeated warning"));

        let ends_list = |line: &Line| !matches!(line.limit, None | Some(Limit::Depth(_)));
        for list in [causes, places, warnings] {
            assert!(!list.iter().rev().skip(1).any(ends_list), "it goes on after a limit: {list:?}");
        }
        let mut originals = Vec::from_iter(places.iter().filter(|line| !line.is_repeat));
        for cause in causes {
            originals.swap_remove(originals.iter().position(|&line| line == cause).expect("each cause is a place"));
        }
        assert!(originals.is_empty(), "{originals:?} are no causes");

        if causes.is_empty() && !self.strict.holds(self.query) {
            assert!(!warnings.is_empty(), "each proof has a warning");
        }
        if places.iter().chain(warnings).all(|line| line.limit.is_none()) {
            assert!(warnings.is_empty() || !self.strict.holds(self.query), "some proof has no warning");
            self.check_complete(lists);
        }
    }
}

/// Gives `run` some queries for each of `count` programs.
fn for_each_program(count: u64, is_limited: bool, mut run: impl FnMut(&[Case<'_>], &mut Rng)) {
    for seed in seeds(count) {
        let rng = &mut Rng::with_seed(seed);
        let program = &Program::random(rng);
        let usual = &Meaning::usual(program);
        let strict = &usual.strict();
        let cases: [_; 12] = std::array::from_fn(|_| {
            let node = rng.usize(..program.ways.len());
            let output = (program.pred(node).has_output() && rng.bool()).then(|| rng.u32(..VALUES));
            Case { program, usual, strict, query: Goal { node, output, is_bound: false }, is_limited }
        });
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| run(&cases, rng))) {
            eprintln!("to repeat this case: CORULES_SEED={seed}");
            resume_unwind(panic);
        }
    }
}

#[test]
fn each_line_is_real_and_none_is_missing() {
    let mut seen = Seen::default();
    for_each_program(400, false, |cases, rng| {
        let mut solver = Layers(cases[0].program).solver().with_limits(randomly_tuned(rng));
        cases.iter().for_each(|case| case.check(&diagnose(&mut solver, case.query).unwrap(), &mut seen));
    });
    seen.assert_each(11);
}

#[test]
fn a_query_that_is_decided_has_a_diagnosis_under_any_limit() {
    let mut seen = Seen::default();
    for_each_program(200, true, |cases, rng| {
        for case in cases {
            let (tuned, most) = (randomly_tuned(rng), 2 << rng.u32(..8));
            let limits = match (rng.u8(..4), rng.u64(..most)) {
                (0, n) => tuned.clone().depth(n % 4),
                (1, n) => tuned.clone().judgments(n / 8),
                (2, n) => tuned.clone().steps(n),
                (_, n) => tuned.clone().memory(64 * n),
            };
            let is_warm = rng.bool();
            let [mut solver, mut twin] = [(); 2].map(|()| {
                let mut solver = Layers(case.program).solver().with_limits(tuned.clone());
                assert!(!is_warm || holds(&mut solver, case.query) == Ok(case.usual.holds(case.query)));
                solver.with_limits(limits.clone())
            });
            match diagnose(&mut solver, case.query) {
                Ok(lists) => case.check(&lists, &mut seen),
                Err(undecided) => assert_eq!(holds(&mut twin, case.query), Err(undecided)),
            }
            // What was cut short does no harm.
            solver.set_limits(tuned);
            Case { is_limited: false, ..*case }.check(&diagnose(&mut solver, case.query).unwrap(), &mut seen);
        }
    });
    seen.assert_each(13);
}
