//! `up_to`, against the plain system on random models of identical processes.

use std::cell::RefCell;
use std::collections::HashSet;

use corules::temporal::{Ending, Trace, TransitionSystem};
use corules::{Limits, Verdict};
use fastrand::Rng;

use crate::Test;

const PROCESSES: usize = 4;
const PLACES: u8 = 5;

type State = [u8; PROCESSES];
/// A process, and the number of the rule that it follows.
type Action = (usize, usize);

/// A process may go from one place to another, while at most so many are at a third.
#[derive(Debug)]
struct Rule {
    from: u8,
    to: u8,
    watched: u8,
    at_most: usize,
}

fn count(state: &State, place: u8) -> usize {
    state.iter().filter(|&&other| other == place).count()
}

fn successors(rules: &[Rule], state: &State) -> Vec<(Action, State)> {
    let actions = (0..PROCESSES).flat_map(|process| (0..rules.len()).map(move |number| (process, number)));
    let step = |(process, number): Action| {
        let (Rule { from, to, watched, at_most }, mut next) = (&rules[number], *state);
        next[process] = *to;
        (state[process] == *from && count(state, *watched) <= *at_most).then_some(((process, number), next))
    };
    actions.filter_map(step).collect()
}

fn sorted(&(mut state): &State) -> State {
    state.sort_unstable();
    state
}

#[track_caller]
fn assert_is_run(rules: &[Rule], starts: &[State], trace: &Trace<State, Action>) {
    assert!(starts.contains(trace.start()), "{trace}");
    assert!(trace.states().zip(trace.steps()).all(|(state, step)| successors(rules, state).contains(step)), "{trace}");
}

#[test]
fn a_quotient_agrees_with_its_system() -> Test {
    let (mut rng, mut verdicts) = (Rng::with_seed(31), [0; 2]);
    for _ in 0..100 {
        let mut place = || rng.u8(..PLACES);
        let mut rule = || Rule { from: place(), to: place(), watched: place(), at_most: place().into() };
        let rules = &[(); 8].map(|()| rule());
        let [first, second, other]: [State; 3] = [(); 3].map(|()| [(); PROCESSES].map(|()| place()));
        let (crowded, crowd) = (place(), rng.usize(2..=PROCESSES));
        let is_goal = |state: &State| count(state, crowded) >= crowd;
        let system = TransitionSystem::new([first, second], |state| successors(rules, state));
        let quotient = system.up_to(sorted);

        let (mut plain, mut reduced) = (system.reachable(is_goal), quotient.reachable(is_goal));
        let avoided = quotient.invariant(|state| !is_goal(state)).trace()?;
        let classes = RefCell::new(HashSet::new());
        let note = |state: &State| {
            classes.borrow_mut().insert(sorted(state));
            true
        };
        assert!(system.invariant(note).holds()?);
        assert!(quotient.invariant(|_| true).holds()?);
        assert_eq!(quotient.explored().states, classes.borrow().len());

        for (starts, expected, trace, ending) in [
            (&[first, second][..], plain.trace()?, reduced.trace()?, Ending::Goal),
            (&[first, second], plain.trace()?, avoided, Ending::BadState),
            (&[other], plain.trace_from(other)?, reduced.trace_from(other)?, Ending::Goal),
        ] {
            let steps = |trace: &Trace<_, _>| trace.steps().len();
            assert_eq!(trace.as_ref().map(steps), expected.as_ref().map(steps), "{rules:?} from {starts:?}");
            verdicts[usize::from(trace.is_some())] += 1;
            if let Some(trace) = trace {
                assert_is_run(rules, starts, &trace);
                assert!(is_goal(trace.last()) && trace.ending() == ending);
            }
        }
        let verdict = reduced.prove_from(other)?;
        assert_eq!(verdict.holds(), plain.holds_from(other)?);
        if let Verdict::Holds(proof) = verdict {
            reduced.verify(&proof).unwrap();
        }
        assert_eq!(reduced.simulate(5, 3, 20)?, plain.simulate(5, 3, 20)?);
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
    Ok(())
}

/// Two counters that count modulo 3, of which only those that are `movable` do.
fn counters(start: [u8; 2], movable: &[usize]) -> TransitionSystem<'_, State, Action> {
    TransitionSystem::new([[start[0], start[1], 9, 9]], move |&state: &State| {
        movable.iter().map(move |&process| {
            let mut next = state;
            next[process] = (next[process] + 1) % 3;
            ((process, 0), next)
        })
    })
}

#[test]
fn a_trace_that_shows_the_symmetry_to_be_false_is_an_error() {
    let (lopsided, even) = (counters([0, 0], &[0]), counters([0, 0], &[0, 1]));
    let unreal_run = lopsided.up_to(sorted).reachable(|state| count(state, 1) == 2).trace();
    let unreal_end = even.up_to(sorted).reachable(|state| state[1] == 1).trace();
    for result in [unreal_run, unreal_end] {
        assert!(result.unwrap_err().to_string().contains("matches no run of the system"));
    }
}

#[test]
fn a_quotient_keeps_to_its_limits_and_out_of_the_systems_graph() -> Test {
    let system = counters([0, 0], &[0, 1]);
    let quotient = system.up_to(sorted);
    assert!(quotient.invariant(|_| true).with_limits(Limits::default().judgments(3)).holds().is_err());
    assert!(quotient.invariant(|state| !system.is_deadlocked(state)).holds()?);
    assert_eq!((quotient.explored().states, system.explored().states), (6, 0));
    Ok(())
}
