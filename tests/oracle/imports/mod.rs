//! A random system that is cut into two or three blocks behaves as the same system in one.
//!
//! The other tests here compare one block with the definitions.

mod program;
mod rules;

use std::collections::BTreeMap;
use std::fmt::Display;
use std::rc::Rc;

use corules::prelude::*;
use corules::{Diagnosis, Fault};
use fastrand::Rng;

use crate::session::seeds;
use crate::tuning::randomly_tuned;
use program::{Layer, Pred, Program, VALUES};
use rules::{Low, Middle, top::Top, whole::Whole};

#[derive(Clone, Copy, Debug)]
enum Question {
    Holds,
    Prove,
    Diagnose,
}

/// What sort of outcome it is, and all that a user can see of it.
type Outcome = (&'static str, String);

macro_rules! ask {
    ($solver:ident, $query:expr, $question:expr) => {
        match $question {
            Question::Holds => $query.holds().map(|holds| ("verdict", holds.to_string())),
            Question::Prove => $query.prove().map(|verdict| match verdict.into_result() {
                Ok(proof) => {
                    let is_invalid = $solver.verify(&proof).is_err_and(|invalid| invalid.undecided().is_none());
                    assert!(!is_invalid, "{proof}");
                    ("proof", format!("{proof}\n{}\n{}", $solver.show(&proof), proof.to_dot()))
                }
                Err(why) => ("refutation", format!("{why}\n{}", $solver.show(&why))),
            }),
            Question::Diagnose => $query.diagnose().map(|diagnosis| lines(&diagnosis)),
        }
        .unwrap_or_else(undecided)
    };
}

fn undecided(undecided: Undecided) -> Outcome {
    (if undecided.is_undefined() { "undefined" } else { "limit" }, undecided.to_string())
}

fn lines<G: Display, T: Display, U: Display>(diagnosis: &Diagnosis<G, T, U>) -> Outcome {
    let line = |fault: &Fault<G, T, U>| {
        let path = Vec::from_iter(fault.path().into_iter().map(G::to_string));
        let segments = Vec::from_iter(fault.segments().into_iter().map(U::to_string));
        let (value, at) = (fault.value().map(T::to_string), fault.at().text());
        format!("{fault} {value:?} {segments:?} {path:?} `{at}` {}\n", fault.is_repeat())
    };
    let lists = [diagnosis.iter(), diagnosis.in_order(), diagnosis.warnings()];
    let lists: [String; 3] = lists.map(|list| list.map(line).collect());
    let sort = match (diagnosis.is_empty(), lists[2].is_empty()) {
        (true, true) => "clean",
        (true, false) => "warnings",
        (false, true) => "faults",
        (false, false) => "faults and warnings",
    };
    (sort, lists.join("\n") + &diagnosis.to_html())
}

/// Has `compare` put one random question to a whole solver and to a cut one, many times for each program.
macro_rules! assert_alike {
    ($program:ident => $cut:expr, |$whole:ident, $parts:ident, $question:ident, $rng:ident| $compare:expr) => {
        let mut seen = BTreeMap::<_, u32>::new();
        for seed in seeds(250) {
            let $rng = &mut Rng::with_seed(seed);
            let ($program, tuned) = (&Program::<u8>::random($rng), randomly_tuned($rng));
            let (mut $whole, mut $parts) = (Whole { program: $program }.solver(), $cut.solver());
            for _ in 0..12 {
                let limits = random_limits($rng, tuned.clone());
                $whole.set_limits(limits.clone());
                $parts.set_limits(limits);
                let $question = [Question::Holds, Question::Prove, Question::Diagnose][$rng.usize(..3)];
                let (expected, found): (Outcome, Outcome) = $compare;
                assert!(found == expected, "CORULES_SEED={seed}\nwhole: {}\ncut: {}", expected.1, found.1);
                *seen.entry(expected.0).or_default() += 1;
            }
        }
        let is_one_case = std::env::var_os("CORULES_SEED").is_some();
        assert!(is_one_case || (seen.len() == 10 && seen.values().all(|&count| count >= 10)), "{seen:?}");
    };
}

/// Now and then one that a query may reach. Memory is left out, since the size of a key depends on its block.
fn random_limits(rng: &mut Rng, limits: Limits) -> Limits {
    match rng.u8(..16) {
        0 => limits.depth(rng.u64(..3)),
        1 => limits.judgments(rng.u64(..12)),
        2 => limits.steps(rng.u64(..100)),
        _ => limits,
    }
}

fn middle(program: &Program<u8>) -> Middle<'_, u8> {
    Middle { program, low: Box::new(Low { program }) }
}

fn answers(answers: Result<Vec<u32>, Undecided>) -> Outcome {
    answers.map_or_else(undecided, |answers| ("answers", format!("{answers:?}")))
}

#[test]
fn two_blocks() {
    assert_alike!(program => middle(program), |whole, cut, question, rng| match rng.u8(..8) {
        0 => {
            let n = program.any_node(rng, Layer::Low, Pred::Most);
            (answers(whole.low_most(n).answers()), answers(cut.low_most(n).answers()))
        }
        1 => {
            let n = program.any_node(rng, Layer::Low, Pred::Often);
            (ask!(whole, whole.low_often(n), question), ask!(cut, cut.low_often(n), question))
        }
        2..5 => {
            let n = program.any_node(rng, Layer::Middle, Pred::Flexible);
            (ask!(whole, whole.mid_flexible(n), question), ask!(cut, cut.mid_flexible(n), question))
        }
        _ => {
            let n = program.any_node(rng, Layer::Middle, Pred::Sum);
            (ask!(whole, whole.mid_sum(n), question), ask!(cut, cut.mid_sum(n), question))
        }
    });
}

#[test]
fn three_blocks() {
    let unused = Program::random(&mut Rng::with_seed(0));
    let spare = &Low { program: &unused };
    assert_alike!(program => Top { program, spare, middle: Rc::new(middle(program)) }, |whole, cut, question, rng| {
        match rng.u8(..8) {
            0 => {
                let n = program.any_node(rng, Layer::Middle, Pred::Sum);
                (answers(whole.mid_sum(n).answers()), answers(cut.mid_sum(n).answers()))
            }
            1 => {
                let (n, sum) = (program.any_node(rng, Layer::Low, Pred::Sum), rng.u32(..VALUES));
                (ask!(whole, whole.low_sum(n).is(sum), question), ask!(cut, cut.low_sum(n).is(sum), question))
            }
            _ => {
                let n = program.any_node(rng, Layer::Top, Pred::Finite);
                (ask!(whole, whole.top_finite(n), question), ask!(cut, cut.top_finite(n), question))
            }
        }
    });
}
