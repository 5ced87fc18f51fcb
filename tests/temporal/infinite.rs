//! Lazy lists and infinite state spaces: a verdict where the evidence is finite, and `Undecided` otherwise.

use corules::temporal::{self, Ending, SystemProperty, TransitionSystem};
use corules::{Colist, Judgment, Limit, Limits, Undecided};
use fastrand::Rng;

use crate::Test;
use crate::graph::{Graph, Operator};

const LIMIT: u64 = 2000;

fn limits() -> Limits {
    Limits::default().judgments(LIMIT).steps(100 * LIMIT)
}

#[track_caller]
fn assert_undecided(result: Result<bool, Undecided>) {
    assert_eq!(result.unwrap_err().limit(), Some(Limit::Judgments(LIMIT)));
}

#[test]
fn lazy_lists_with_finite_evidence() -> Test {
    let naturals = Colist::lazy(0u64..);
    let mut eventually = temporal::eventually(|&n| n == 500).with_limits(limits());
    let proof = eventually.prove(&naturals)?.into_result().unwrap();
    eventually.verify(&proof).unwrap();
    assert!(!temporal::always(|&n| n < 500).with_limits(limits()).prove(&naturals)?.holds());
    assert!(temporal::until(|&n| n < 500, |&n| n == 500).with_limits(limits()).holds(&naturals)?);
    assert!(!temporal::until(|&n| n < 499, |&n| n == 500).with_limits(limits()).holds(&naturals)?);
    let mut equal = temporal::pointwise(|x, y| x == y).with_limits(limits());
    assert!(!equal.holds(&naturals, &Colist::cycle(0..500))?);
    Ok(())
}

#[test]
fn lazy_lists_without() {
    let naturals = Colist::lazy(0u64..);
    let even = |n: &u64| n.is_multiple_of(2);
    assert_undecided(temporal::eventually(|_| false).with_limits(limits()).holds(&naturals));
    assert_undecided(temporal::always(|_| true).with_limits(limits()).holds(&naturals));
    assert_undecided(temporal::infinitely_often(even).with_limits(limits()).holds(&naturals));
    assert_undecided(temporal::eventually_always(even).with_limits(limits()).holds(&naturals));
    assert_undecided(temporal::until(|_| true, |_| false).with_limits(limits()).holds(&naturals));
    assert_undecided(temporal::leads_to(even, |n| !even(n)).with_limits(limits()).holds(&naturals));
    assert_undecided(temporal::pointwise(|x, y| x == y).with_limits(limits()).holds(&naturals, &naturals));
}

#[test]
fn an_endless_counter() -> Test {
    let counter = TransitionSystem::new([0u64], |&n| [("one", n + 1), ("two", n + 2)]);
    assert_eq!(counter.invariant(|&n| n != 500).with_limits(limits()).trace()?.unwrap().steps().len(), 250);
    assert_eq!(counter.reachable(|&n| n == 501).with_limits(limits()).trace()?.unwrap().last(), &501);
    let mut inevitable = counter.inevitable(|&n| n >= 500).with_limits(limits());
    let proof = inevitable.prove()?.into_result().unwrap();
    inevitable.verify(&proof).unwrap();

    assert_undecided(counter.invariant(|_| true).with_limits(limits()).holds());
    assert_undecided(counter.reachable(|_| false).with_limits(limits()).holds());
    assert_undecided(counter.inevitable(|&n| n == 500).with_limits(limits()).holds());
    assert_undecided(counter.infinitely_often(|_| true).with_limits(limits()).holds());
    assert_undecided(counter.leads_to(|&n| n == 0, |_| false).with_limits(limits()).holds());
    assert_undecided(counter.stays_reachable(|_| false).with_limits(limits()).holds());
    Ok(())
}

#[test]
fn endless_successors_are_undecided() {
    let system = TransitionSystem::new([0u8], |_| std::iter::repeat(((), 0)));
    let undecided = system.invariant(|_| true).with_limits(limits()).holds().unwrap_err();
    assert_eq!(undecided.limit(), Some(Limit::Steps(100 * LIMIT)));
}

#[test]
fn a_trigger_that_is_never_settled_hides_no_violation() -> Test {
    // Both branches owe a response. The first goes on for ever, and the second closes a cycle.
    let system = TransitionSystem::new([0i64], |&n| match n {
        0 => vec![((), 1), ((), -1)],
        -9 => vec![((), -5)],
        _ => vec![((), n + n.signum())],
    });
    let trace = system.leads_to(|&n| n.abs() == 1, |_| false).with_limits(limits()).trace()?.unwrap();
    assert_eq!((trace.last(), trace.ending()), (&-5, Ending::Cycle { start: 5 }));
    Ok(())
}

/// The first initial state starts an endless line, on which no finite part says anything.
#[test]
fn an_infinite_branch_hides_no_trace() -> Test {
    fn finds<J: Judgment>(graph: &Graph, operator: Operator, property: SystemProperty<'_, usize, usize, J>) -> Test {
        if graph.satisfies(operator, &graph.initial) == (operator == Operator::Reachable) {
            graph.replay(operator, &graph.initial, &property.with_limits(limits()).trace()?.unwrap());
        } else {
            assert_undecided(property.with_limits(limits()).holds());
        }
        Ok(())
    }

    let mut rng = Rng::with_seed(4);
    for _ in 0..10 {
        let size = rng.usize(1..200);
        let graph = &Graph::random(&mut rng, size);
        let system = TransitionSystem::new([size].iter().chain(&graph.initial).copied(), |&s| {
            graph.transitions.get(s).cloned().unwrap_or_else(|| vec![(0, s + 1)])
        });
        let wanted = |&s: &usize| s < size && graph.wanted[s];
        finds(graph, Operator::Invariant, system.invariant(|s| *s >= size || wanted(s)))?;
        finds(graph, Operator::Reachable, system.reachable(wanted))?;
        finds(graph, Operator::Inevitable, system.inevitable(wanted))?;
        finds(graph, Operator::InfinitelyOften, system.infinitely_often(wanted))?;
        finds(graph, Operator::LeadsTo, system.leads_to(|&s| s >= size || graph.trigger[s], wanted))?;
        finds(graph, Operator::StaysReachable, system.stays_reachable(wanted))?;
    }
    Ok(())
}
