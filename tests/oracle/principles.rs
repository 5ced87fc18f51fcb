//! The proof principles on random systems, for specifications that are right, nearly right and wrong.

use corules::{Counterexample, Verdict};
use fastrand::Rng;

use crate::evidence::ToGoal;
use crate::generate::{Language, Scale};
use crate::oracle::{Oracle, Outputs, conclusions, wanted};
use crate::program::{Goal, Kind, Node, Pred};
use crate::session::{Session, for_each_case};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Principle {
    Closed,
    Consistent,
    Bounded,
    Sound,
    Complete,
}

/// The members of `Plain` and of `Valued`, by node.
pub struct Members {
    pub plain: Vec<Outputs>,
    pub valued: Vec<Outputs>,
}

/// What a counterexample says is broken, and where.
pub fn breach<T, G: ToGoal>(verdict: Verdict<T, Counterexample<G>>) -> Option<(Principle, Goal)> {
    let counterexample = verdict.into_result().err()?;
    let principle = match counterexample {
        Counterexample::NotClosed { .. } => Principle::Closed,
        Counterexample::NotConsistent(_) => Principle::Consistent,
        Counterexample::NotBounded(_) => Principle::Bounded,
        Counterexample::Unsound { .. } => Principle::Sound,
        Counterexample::Incomplete(_) => Principle::Complete,
        _ => panic!("a counterexample that these tests do not know"),
    };
    Some((principle, counterexample.judgment().to_goal()))
}

/// The outputs of `pred` at `node` that break `principle`.
fn breaches(oracle: &Oracle<'_>, spec: &Members, principle: Principle, pred: Pred, node: Node) -> Outputs {
    let facts = |pred, node| match pred {
        Pred::Plain => spec.plain[node as usize],
        Pred::Valued => spec.valued[node as usize],
        _ => oracle.outputs(pred, node),
    };
    let rules = oracle.program.clauses(pred, node).filter(|clause| !clause.is_corule);
    let concluded = rules.fold(0, |all, clause| all | conclusions(oracle.program, pred, &clause, &facts, &facts));
    let (specified, holding) = (facts(pred, node), oracle.outputs(pred, node));
    match principle {
        Principle::Closed => concluded & !specified,
        Principle::Consistent => specified & !concluded,
        Principle::Bounded => specified & !oracle.bounded_outputs(pred, node),
        Principle::Sound => holding & !specified,
        Principle::Complete => specified & !holding,
    }
}

/// One of the three interpretations, perhaps with one judgment added or removed.
fn specification(oracle: &Oracle<'_>, language: Language, rng: &mut Rng) -> Members {
    let program = oracle.program;
    let meaning = Oracle::new(program, [Kind::Inductive, Kind::Coinductive, Kind::Flexible][rng.usize(..3)]);
    let [plain, valued] =
        [Pred::Plain, Pred::Valued].map(|pred| (0..program.size).map(|n| meaning.outputs(pred, n)).collect());
    let mut spec = Members { plain, valued };
    let node = rng.usize(..program.size as usize);
    match rng.u8(..4) {
        0 => spec.plain[node] ^= 1,
        1 if language == Language::Valued => spec.valued[node] ^= 1 << rng.u32(..program.values),
        _ => {}
    }
    spec
}

#[test]
fn each_principle_fails_just_where_its_definition_does() {
    use Principle::*;
    let mut outcomes = [[0; 2]; 5];
    for_each_case(30, &Scale::single(2..=12), |setup, program, rng| {
        if setup.language == Language::Ground || setup.kind.is_mixed() {
            return;
        }
        let mut session = Session::new(setup, program, rng);
        for _ in 0..8 {
            let principle = [Closed, Consistent, Bounded, Sound, Complete][rng.usize(..5)];
            let spec = specification(&session.oracle, setup.language, rng);
            let needed = if principle == Bounded { vec![Bounded, Consistent] } else { vec![principle] };
            let at = |principle, pred, node| breaches(&session.oracle, &spec, principle, pred, node);
            let found = session.subject.check(principle, &spec).unwrap();
            match found {
                Some((broken, goal)) => {
                    assert!(
                        needed.contains(&broken) && at(broken, goal.pred, goal.node) & wanted(goal) != 0,
                        "{found:?}"
                    );
                }
                None => {
                    for (&principle, node) in needed.iter().flat_map(|p| (0..program.size).map(move |node| (p, node))) {
                        let missed = [Pred::Plain, Pred::Valued].map(|pred| at(principle, pred, node));
                        assert_eq!(missed, [0, 0], "{principle:?} at {node}");
                    }
                }
            }
            outcomes[principle as usize][usize::from(found.is_some())] += 1;
            // Bounded coinduction writes to the solver's tables.
            session.decide(rng, 1);
        }
    });
    assert!(outcomes.as_flattened().iter().all(|&count| count > 20), "{outcomes:?}");
}
