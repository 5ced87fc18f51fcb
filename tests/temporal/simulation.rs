//! Random runs.

use std::cell::Cell;
use std::rc::Rc;

use corules::temporal::TransitionSystem;
use corules::{CancelToken, Limit, Limits};
use fastrand::Rng;

use crate::Test;
use crate::graph::Graph;

#[test]
fn a_trace_is_a_run_to_its_first_end_and_depends_only_on_the_seed() -> Test {
    let (mut rng, mut found) = (Rng::with_seed(41), 0);
    for seed in 0..300 {
        let size = rng.usize(1..7);
        let graph = &Graph::random(&mut rng, size);
        let system = TransitionSystem::new(graph.initial.clone(), |&s| graph.transitions[s].iter().copied());
        let (wanted, steps) = (|&s: &usize| graph.wanted[s], rng.usize(..4));
        let simulate = || {
            Ok([
                system.invariant(wanted).simulate(seed, 3000, steps)?,
                system.reachable(wanted).simulate(seed, 3000, steps)?,
            ])
        };
        let traces = simulate()?;
        for (trace, is_goal) in traces.iter().zip([false, true]) {
            // Each run has at least one chance in 135, so 3,000 miss none that is short enough.
            assert_eq!(trace.is_some(), graph.distance(&graph.initial, is_goal).is_some_and(|least| least <= steps));
            let Some(trace) = trace else { continue };
            assert!(graph.initial.contains(trace.start()) && trace.steps().len() <= steps);
            assert!(trace.states().zip(trace.steps()).all(|(&s, step)| graph.transitions[s].contains(step)));
            assert_eq!(trace.states().position(|s| wanted(s) == is_goal), Some(trace.steps().len()));
            found += 1;
        }
        assert!(system.invariant(|_| true).holds()?);
        assert_eq!(simulate()?, traces);
    }
    assert!(found > 200, "{found}");
    Ok(())
}

#[test]
fn each_start_and_each_transition_is_as_likely_as_any_other() -> Test {
    let system = TransitionSystem::new([0usize, 1], |&start| (0..3usize).map(move |way| (way, 2 + 3 * start + way)));
    let (property, mut counts) = (system.reachable(|&s| s >= 2), [0; 6]);
    for seed in 0..6000 {
        counts[property.simulate(seed, 1, 1)?.unwrap().last() - 2] += 1;
    }
    // The standard deviation is 29.
    assert!(counts.iter().all(|count| (880..1120).contains(count)), "{counts:?}");
    Ok(())
}

#[test]
fn a_run_keeps_no_states_behind_it() -> Test {
    let (token, most) = (Rc::new(()), Cell::new(0));
    let counter = TransitionSystem::new([(0, token.clone())], |(n, token)| [((), (n + 1, token.clone()))]);
    let property = counter.invariant(|state| {
        most.set(most.get().max(Rc::strong_count(&token)));
        !counter.is_deadlocked(state)
    });
    assert!(property.simulate(0, 2, 1000)?.is_none());
    assert_eq!((most.get(), counter.explored().states), (3, 0));
    Ok(())
}

#[test]
fn limits_end_a_simulation() -> Test {
    let cancel = CancelToken::new();
    let cancelling = Limits::default().cancel_on(&cancel).on_progress(move |_| cancel.cancel());
    for (limits, limit) in [(Limits::default().steps(1000), Limit::Steps(1000)), (cancelling, Limit::Cancelled)] {
        for (transitions, steps) in [(0, 0), (0, 5), (1, usize::MAX), (usize::MAX, 1)] {
            let system = TransitionSystem::new([0usize], |_| (0..transitions).map(|n| (n, n)));
            let undecided = system.invariant(|_| true).with_limits(limits.clone()).simulate(0, usize::MAX, steps);
            assert_eq!(undecided.unwrap_err().limit(), Some(limit));
        }
    }
    let counter = TransitionSystem::new([0usize], |&n| [(0usize, n + 1)]);
    let finds = |depth| counter.reachable(|&n| n == 9).with_limits(Limits::default().depth(depth)).simulate(0, 1, 100);
    assert!(finds(9)?.is_some() && finds(8)?.is_none());
    Ok(())
}

#[test]
fn a_run_that_cannot_be_repeated_is_an_error() {
    let (system, is_first) = (TransitionSystem::new([0usize], |&n| [(0usize, n)]), Cell::new(true));
    let undecided = system.reachable(|_| is_first.replace(false)).simulate(0, 1, 5).unwrap_err();
    assert!(undecided.to_string().contains("pure"), "{undecided}");
}
