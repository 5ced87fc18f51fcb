//! Each operator on transition systems, against its definition on random graphs.

use corules::temporal::{Ending, SystemProperty, TransitionSystem};
use corules::{Judgment, Limits, Verdict};
use fastrand::Rng;

use crate::Test;
use crate::graph::{Graph, Operator};

type System<'a> = TransitionSystem<'a, usize, usize>;

/// Asks `operator` about `graph` in every way.
fn check(operator: Operator, graph: &Graph, rng: &mut Rng) -> Test {
    let system: System<'_> = TransitionSystem::new(graph.initial.clone(), |&s| graph.transitions[s].iter().copied());
    let (trigger, wanted) = (|&s: &usize| graph.trigger[s], |&s: &usize| graph.wanted[s]);
    match operator {
        Operator::Invariant => compare(operator, graph, rng, || system.invariant(wanted)),
        Operator::Reachable => compare(operator, graph, rng, || system.reachable(wanted)),
        Operator::Inevitable => compare(operator, graph, rng, || system.inevitable(wanted)),
        Operator::InfinitelyOften => compare(operator, graph, rng, || system.infinitely_often(wanted)),
        Operator::LeadsTo => compare(operator, graph, rng, || system.leads_to(trigger, wanted)),
        Operator::StaysReachable => compare(operator, graph, rng, || system.stays_reachable(wanted)),
    }
}

fn compare<'a, J: Judgment>(
    operator: Operator,
    graph: &Graph,
    rng: &mut Rng,
    make: impl Fn() -> SystemProperty<'a, usize, usize, J>,
) -> Test {
    if let (Operator::Invariant | Operator::Reachable, Some(trace)) = (operator, make().trace()?) {
        let shortest = graph.distance(&graph.initial, operator == Operator::Reachable);
        assert_eq!(Some(trace.steps().len()), shortest, "not a shortest one: {graph:?}");
    }

    // A query that is cut short leaves its tables half settled, and must not spoil the later ones.
    let mut property = make().with_limits(Limits::default().judgments(rng.u64(..graph.wanted.len() as u64)));
    if let Ok(Some(trace)) = property.trace() {
        graph.replay(operator, &graph.initial, &trace);
    }
    let mut property = if rng.bool() { make() } else { property.with_limits(Limits::default()) };

    let mut origins = [None, Some(rng.usize(..graph.wanted.len())), Some(rng.usize(..graph.wanted.len()))];
    rng.shuffle(&mut origins);
    for origin in origins {
        let (starts, holds, trace, verdict) = match origin {
            None => (graph.initial.clone(), property.holds()?, property.trace()?, property.prove()?),
            Some(s) => (vec![s], property.holds_from(s)?, property.trace_from(s)?, property.prove_from(s)?),
        };
        assert_eq!(holds, graph.satisfies(operator, &starts), "from {starts:?} in {graph:?}");
        assert_eq!(verdict.holds(), holds);
        assert_eq!(trace.is_some(), holds == (operator == Operator::Reachable));
        if let Some(trace) = trace {
            graph.replay(operator, &starts, &trace);
            if let Operator::Invariant | Operator::Reachable = operator {
                assert_eq!(Some(trace.steps().len()), graph.distance(&starts, holds), "from {starts:?} in {graph:?}");
            }
        }
        if let Verdict::Holds(proof) = verdict {
            make().verify(&proof).unwrap();
        }
    }
    Ok(())
}

fn agrees_on_random_graphs(operator: Operator) -> Test {
    let mut rng = Rng::with_seed(3);
    for (graphs, sizes) in [(100, 1..9), (5, 50..300), (1, 2000..2500)] {
        for verdict in [true, false].repeat(graphs) {
            let graph = loop {
                let size = rng.usize(sizes.clone());
                let graph = Graph::random(&mut rng, size);
                // A large graph counts only if most of it is reached.
                let is_used = size < 9 || graph.reachable(&graph.initial).len() > size / 2;
                if is_used && graph.satisfies(operator, &graph.initial) == verdict {
                    break graph;
                }
            };
            check(operator, &graph, &mut rng)?;
        }
    }
    Ok(())
}

#[test]
fn invariant() -> Test {
    agrees_on_random_graphs(Operator::Invariant)
}

#[test]
fn reachable() -> Test {
    agrees_on_random_graphs(Operator::Reachable)
}

#[test]
fn inevitable() -> Test {
    agrees_on_random_graphs(Operator::Inevitable)
}

#[test]
fn infinitely_often() -> Test {
    agrees_on_random_graphs(Operator::InfinitelyOften)
}

#[test]
fn leads_to() -> Test {
    agrees_on_random_graphs(Operator::LeadsTo)
}

#[test]
fn stays_reachable() -> Test {
    agrees_on_random_graphs(Operator::StaysReachable)
}

fn from_edges(edges: &[(usize, usize)]) -> System<'_> {
    TransitionSystem::new([0], move |&s| edges.iter().enumerate().filter(move |(_, e)| e.0 == s).map(|(i, e)| (i, e.1)))
}

#[test]
fn a_cycle_is_found_where_paths_join() -> Test {
    // State 3 is first met by way of the goal, and only then on the run that avoids it.
    let system = from_edges(&[(0, 1), (1, 3), (0, 2), (2, 4), (4, 3), (3, 5), (5, 3)]);
    let trace = system.inevitable(|&s| s == 1).trace()?.unwrap();
    assert!(trace.states().eq(&[0, 2, 4, 3, 5, 3]), "{trace}");
    assert_eq!(trace.ending(), Ending::Cycle { start: 3 });
    Ok(())
}

#[test]
fn staying_able_to_reach_the_goal_is_not_meeting_it() -> Test {
    let system = from_edges(&[(0, 0), (0, 1), (1, 0)]);
    assert!(system.stays_reachable(|&s| s == 1).holds()?);
    assert!(!system.infinitely_often(|&s| s == 1).holds()?);
    Ok(())
}

#[test]
fn what_a_deadlock_means() -> Test {
    let system = from_edges(&[(0, 1)]);
    let (first, last) = (|&s: &usize| s == 0, |&s: &usize| s == 1);
    assert!(system.invariant(|_| true).holds()?);
    assert_eq!(system.invariant(|s| !system.is_deadlocked(s)).trace()?.unwrap().last(), &1);
    assert!(system.inevitable(last).holds()? && !system.inevitable(|_| false).holds()?);
    assert_eq!(system.infinitely_often(|_| true).trace()?.unwrap().ending(), Ending::Deadlock);
    assert!(system.leads_to(first, last).holds()? && !system.leads_to(last, first).holds()?);
    assert!(system.stays_reachable(last).holds()? && !system.stays_reachable(first).holds()?);
    Ok(())
}

#[test]
fn a_proof_is_rejected_for_another_system() -> Test {
    let proof = from_edges(&[(0, 1), (1, 0)]).stays_reachable(|&s| s == 1).prove()?.into_result().unwrap();
    assert!(from_edges(&[(0, 1), (1, 0), (0, 2)]).stays_reachable(|&s| s == 1).verify(&proof).is_err());
    Ok(())
}

/// A binary tree, whose first branch leads to 2^30 and whose last to 2^13 - 1.
fn binary_tree() -> TransitionSystem<'static, u64, u64> {
    TransitionSystem::new([1], |&n: &u64| (0..2).filter(move |_| n < 1 << 30).map(move |bit| (bit, 2 * n + bit)))
}

/// One end is deep on the first branch, and one shallow on the last.
fn is_end(&n: &u64) -> bool {
    n == 1 << 30 || n == (1 << 13) - 1
}

#[test]
fn a_path_is_shortest_though_a_longer_one_is_found_first() -> Test {
    let system = binary_tree();
    assert_eq!(system.invariant(|n| !is_end(n)).trace()?.unwrap().steps().len(), 12);
    assert_eq!(system.reachable(is_end).trace()?.unwrap().steps().len(), 12);
    Ok(())
}

#[test]
fn a_longer_path_stands_in_where_the_limits_hide_the_shortest() -> Test {
    let system = binary_tree();
    let limits = Limits::default().judgments(2000);
    assert_eq!(system.invariant(|n| !is_end(n)).with_limits(limits.clone()).trace()?.unwrap().steps().len(), 30);
    assert_eq!(system.reachable(is_end).with_limits(limits).trace()?.unwrap().steps().len(), 30);
    Ok(())
}
