//! `Limits::depth` counts steps of the system.

use corules::temporal::{Formula, TransitionSystem};
use corules::{Limit, Limits};
use fastrand::Rng;

use crate::Test;
use crate::graph::Graph;

fn depth(steps: usize) -> Limits {
    Limits::default().depth(steps as u64)
}

#[test]
fn a_state_is_found_at_its_distance_and_no_sooner() -> Test {
    let (mut rng, mut found) = (Rng::with_seed(11), 0);
    while found < 60 {
        let size = rng.usize(2..400);
        let graph = &Graph::random(&mut rng, size);
        let system = TransitionSystem::new(graph.initial.clone(), |&s| graph.transitions[s].iter().copied());
        let goal = rng.usize(..size);
        let reachable = |steps| system.reachable(move |&s| s == goal).with_limits(depth(steps));
        let invariant = |steps| system.invariant(move |&s| s != goal).with_limits(depth(steps));
        let Some(steps @ 1..) = graph.steps_to(&graph.initial, goal) else { continue };
        assert_eq!(reachable(steps).trace()?.unwrap().steps().len(), steps);
        assert!(!invariant(steps).prove()?.holds());
        for result in [reachable(steps - 1).holds(), invariant(steps - 1).holds()] {
            assert_eq!(result.unwrap_err().limit(), Some(Limit::Depth(steps as u64 - 1)));
        }
        if let Some(steps @ 1..) = graph.steps_to(&[0], goal) {
            assert!(reachable(steps).holds_from(0)? && reachable(steps - 1).holds_from(0).is_err());
        }
        found += 1;
    }
    Ok(())
}

#[test]
fn every_operator_finds_a_violation_of_that_many_steps() -> Test {
    for (last, back_to) in [(0, None), (9, None), (0, Some(0)), (9, Some(9)), (9, Some(6))] {
        let system = TransitionSystem::new([0], |&n| if n < last { Some(((), n + 1)) } else { Some(((), back_to?)) });
        let limits = || depth(last + usize::from(back_to.is_some()));
        // Triggers and responses alternate, until the last triggers go without.
        let (trigger, response) = (|&n: &usize| n % 2 == 0 || n > 5, |&n: &usize| n % 2 == 1 && n <= 5);
        assert!(system.inevitable(|_| false).with_limits(limits()).trace()?.is_some());
        assert!(system.infinitely_often(response).with_limits(limits()).trace()?.is_some());
        assert!(system.stays_reachable(response).with_limits(limits()).trace()?.is_some());
        assert!(system.leads_to(trigger, response).with_limits(limits()).trace()?.is_some());

        let (is_last, answered) = (Formula::state("last", move |&n| n == last), Formula::state("response", response));
        for formula in [
            (!is_last.clone()).always(),
            Formula::state("never", |_| false).eventually(),
            answered.clone().eventually().always(),
            Formula::state("end", move |&n| n == back_to.unwrap_or(last)).leads_to(answered.clone()),
        ] {
            assert!(system.satisfies(formula).weakly_fair(|()| Some(())).with_limits(limits()).trace()?.is_some());
        }
        // The trigger comes so late that the automaton goes round the cycle once more.
        assert!(!system.satisfies(is_last.leads_to(answered)).with_limits(depth(last + 4)).holds()?);
    }
    Ok(())
}

#[test]
fn undecided_gives_the_depth_that_was_set() {
    let counter = TransitionSystem::new([0u64], |&n| [((), n + 1)]);
    let formula = counter.satisfies(Formula::state("any", |_| true).always()).with_limits(depth(7)).holds();
    let leads_to = counter.leads_to(|_| true, |_| false).with_limits(depth(7)).holds();
    assert_eq!([formula, leads_to].map(|result| result.unwrap_err().limit()), [Some(Limit::Depth(7)); 2]);
    let message = counter.invariant(|_| true).with_limits(depth(7)).holds().unwrap_err().to_string();
    assert!(message.contains("limit of 7") && message.contains("latest: invariant(7)"), "{message}");
}
