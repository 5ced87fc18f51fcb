//! A diagnosis is empty exactly when its query holds, and each fault is a real failure at the end of a real path.

use std::collections::{BTreeMap, HashSet};

use corules::Diagnosis;

use crate::evidence::ToGoal;
use crate::generate::Scale;
use crate::oracle::Oracle;
use crate::program::{Clause, Goal, Kind, Pred, Shape};
use crate::session::{Session, for_each_case};

#[derive(Debug)]
pub struct Fault {
    path: Vec<Goal>,
    message: String,
    at: &'static str,
    is_undecided: bool,
}

pub fn faults<G: ToGoal>(diagnosis: Diagnosis<G>) -> Vec<Fault> {
    let untyped = |fault: corules::Fault<G>| {
        let path: Vec<Goal> = fault.path().into_iter().map(G::to_goal).collect();
        assert_eq!(path.last(), Some(&fault.goal().to_goal()));
        let is_undecided = fault.undecided().is_some();
        Fault { path, message: fault.message().to_owned(), at: fault.at().text(), is_undecided }
    };
    diagnosis.into_iter().map(untyped).collect()
}

#[test]
fn faults_are_real_whatever_was_asked_before() {
    let mut seen = BTreeMap::new();
    for (count, size) in [(60, 2..=16), (2, 100..=300)] {
        for_each_case(count, &Scale::single(size), |setup, program, rng| {
            let mut session = Session::new(setup, program, rng);
            for _ in 0..8 {
                let goal = session.random_query(rng).1;
                // A diagnosis that is cut short must do no harm either.
                session.limit(|limits| limits.steps(rng.u64(..200)));
                let hurried = session.subject.diagnose(goal).ok();
                session.lift_limits();
                session.decide(rng, 1);
                let whole = session.subject.diagnose(goal).unwrap();
                assert!(whole.iter().all(|fault| !fault.is_undecided));
                for faults in hurried.into_iter().chain([whole]) {
                    assert_eq!(faults.is_empty(), session.oracle.holds(goal), "{goal:?}");
                    for fault in &faults {
                        check_path(&session.oracle, goal, fault);
                        if !fault.is_undecided {
                            *seen.entry(check_end(&session.oracle, setup.kind, fault)).or_insert(0) += 1;
                        }
                    }
                }
            }
        });
    }
    assert!(seen.len() == 8 && seen.values().all(|&count| count > 5), "too one-sided: {seen:?}");
}

fn check_path(oracle: &Oracle<'_>, query: Goal, fault: &Fault) {
    let path = &fault.path;
    assert_eq!(path[0], query);
    assert!(path.iter().all(|&goal| !oracle.holds(goal)), "something holds on the path of {fault:?}");
    assert_eq!(path.iter().collect::<HashSet<_>>().len(), path.len(), "{fault:?} repeats");
    for step in path.windows(2) {
        assert!(rules(oracle, step[0]).iter().any(|rule| mentions(oracle, rule, step[1])), "{step:?} in {fault:?}");
    }
}

/// Gives what sort of fault it is.
fn check_end(oracle: &Oracle<'_>, kind: Kind, fault: &Fault) -> &'static str {
    let goal = fault.path[fault.path.len() - 1];
    let rules = rules(oracle, goal);
    let low = |pred, node| oracle.outputs(pred, node) != 0;
    let is_negated = |rule: &Clause| match (rule.shape, rule.args) {
        (Shape::Guarded, [_, _, c, ..]) => low(Pred::Low, c),
        (Shape::Unless, [_, b, c, ..]) => low(Pred::LowValued, b) || low(Pred::LowValued, c),
        (Shape::Lift, [_, b, ..]) => low(Pred::LowValued, b),
        _ => false,
    };
    let lacks_item = || match fault.at.split_once("Shape::") {
        Some((_, shape)) => rules.iter().all(|rule| !shape.starts_with(&format!("{:?})", rule.shape))),
        None => rules.iter().any(|rule| rule.list.is_empty() || rule.rows.iter().any(Vec::is_empty)),
    };
    let is_inductive =
        kind.priority(oracle.program, goal.pred, goal.node).map_or(kind == Kind::Inductive, |level| level % 2 == 1);
    let has_shape = |shapes: &[Shape]| rules.iter().any(|rule| shapes.contains(&rule.shape));
    let sorts: [(&str, &dyn Fn() -> bool); 8] = [
        ("no rule matches", &|| rules.is_empty()),
        ("has no item", &lacks_item),
        ("is not met, since", &|| fault.at.starts_with('!') && rules.iter().any(is_negated)),
        ("is not met", &|| has_shape(&[Shape::Avoid, Shape::Above])),
        ("does not match", &|| has_shape(&[Shape::Given]) && oracle.program.values > 1),
        ("gives another output", &|| goal.output.is_some() && !rules.is_empty()),
        ("circular support", &|| is_inductive && !goal.pred.is_low() && is_on_cycle(oracle, goal)),
        ("no finite derivation", &|| !oracle.is_bounded(goal) && is_on_cycle(oracle, goal)),
    ];
    let (sort, is_real) = sorts.into_iter().find(|(words, _)| fault.message.contains(words)).expect(&fault.message);
    assert!(is_real(), "{fault:?} with {rules:?}");
    sort
}

fn rules(oracle: &Oracle<'_>, goal: Goal) -> Vec<Clause> {
    oracle.program.clauses(goal.pred, goal.node).filter(|clause| !clause.is_corule).collect()
}

fn mentions(oracle: &Oracle<'_>, rule: &Clause, premise: Goal) -> bool {
    rule.operands().any(|operand| oracle.program.base(operand) == premise.node)
}

/// Whether the rules lead from the node of `goal` back to it.
fn is_on_cycle(oracle: &Oracle<'_>, goal: Goal) -> bool {
    let (mut seen, mut waiting) = (HashSet::new(), vec![goal.node]);
    while let Some(node) = waiting.pop() {
        let group = Pred::ALL.into_iter().filter(|pred| pred.is_low() == goal.pred.is_low());
        for rule in group.flat_map(|pred| rules(oracle, Goal::new(pred, node, None))) {
            waiting.extend(rule.operands().filter(|&operand| seen.insert(operand)));
        }
    }
    seen.contains(&goal.node)
}
