//! Random graphs, and what each operator means on them in terms of plain reachability.

use corules::temporal::{Ending, Trace};
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Invariant,
    Reachable,
    Inevitable,
    InfinitelyOften,
    LeadsTo,
    StaysReachable,
}

#[derive(Debug)]
pub struct Graph {
    pub initial: Vec<usize>,
    /// No two transitions have the same label.
    pub transitions: Vec<Vec<(usize, usize)>>,
    pub trigger: Vec<bool>,
    pub wanted: Vec<bool>,
}

impl Graph {
    pub fn random(rng: &mut Rng, size: usize) -> Graph {
        // Rare events are as rare for the whole graph at any size, so that both verdicts stay likely.
        let rare = 1.0 / size.max(4) as f64;
        let deadlock = rng.choice([0.0, 0.0, rare]).unwrap();
        let [trigger, wanted] = [(); 2].map(|()| rng.choice([rare, 0.5, 0.9, 1.0 - rare]).unwrap());
        let (degree, is_local, mut labels) = (rng.usize(1..=3), rng.bool(), 0..);
        let mut transitions_of = |state: usize| {
            let count = if rng.f64() < deadlock { 0 } else { rng.usize(1..=degree) };
            let near = |rng: &mut Rng| (state + if rng.f64() < rare { 0 } else { rng.usize(1..4) }) % size;
            let targets = (0..count).map(|_| if is_local { near(rng) } else { rng.usize(..size) });
            labels.by_ref().zip(targets).collect()
        };
        Graph {
            transitions: (0..size).map(&mut transitions_of).collect(),
            initial: (0..rng.choice([0, 1, 1, 1, 2, 2, 3, 5]).unwrap()).map(|_| rng.usize(..size)).collect(),
            trigger: (0..size).map(|_| rng.f64() < trigger).collect(),
            wanted: (0..size).map(|_| rng.f64() < wanted).collect(),
        }
    }

    fn next(&self, state: usize) -> Vec<usize> {
        self.transitions[state].iter().map(|&(_, next)| next).collect()
    }

    /// The states on the paths from `starts` that stay within `allowed`, with their distances, nearest first.
    fn reach(&self, starts: &[usize], allowed: impl Fn(usize) -> bool) -> Vec<(usize, usize)> {
        let (mut seen, mut found) = (vec![false; self.transitions.len()], Vec::new());
        let mut is_new = |state: usize| allowed(state) && !std::mem::replace(&mut seen[state], true);
        found.extend(starts.iter().filter(|&&state| is_new(state)).map(|&state| (state, 0)));
        let mut done = 0;
        while let Some(&(state, distance)) = found.get(done) {
            for &(_, next) in &self.transitions[state] {
                if is_new(next) {
                    found.push((next, distance + 1));
                }
            }
            done += 1;
        }
        found
    }

    pub fn reachable(&self, starts: &[usize]) -> Vec<usize> {
        self.reach(starts, |_| true).into_iter().map(|(state, _)| state).collect()
    }

    /// The length of a shortest path to a state that is wanted, or to one that is not.
    pub fn distance(&self, starts: &[usize], wanted: bool) -> Option<usize> {
        self.reach(starts, |_| true).into_iter().find(|&(state, _)| self.wanted[state] == wanted).map(|(_, d)| d)
    }

    /// The length of a shortest path to `goal`.
    pub fn steps_to(&self, starts: &[usize], goal: usize) -> Option<usize> {
        self.reach(starts, |_| true).into_iter().find(|&(state, _)| state == goal).map(|(_, steps)| steps)
    }

    /// Whether some run from `starts` has no wanted state.
    fn can_avoid(&self, starts: &[usize]) -> bool {
        let unwanted = |state: usize| !self.wanted[state];
        let is_on_cycle = |state| self.reach(&self.next(state), unwanted).iter().any(|&(other, _)| other == state);
        self.reach(starts, unwanted).iter().any(|&(state, _)| self.transitions[state].is_empty() || is_on_cycle(state))
    }

    pub fn satisfies(&self, operator: Operator, starts: &[usize]) -> bool {
        let mut reachable = self.reachable(starts).into_iter();
        match operator {
            Operator::Invariant => reachable.all(|state| self.wanted[state]),
            Operator::Reachable => reachable.any(|state| self.wanted[state]),
            Operator::Inevitable => !self.can_avoid(starts),
            Operator::InfinitelyOften => {
                reachable.all(|state| !self.transitions[state].is_empty() && !self.can_avoid(&[state]))
            }
            Operator::LeadsTo => reachable.all(|state| !self.trigger[state] || !self.can_avoid(&[state])),
            Operator::StaysReachable => {
                reachable.all(|state| self.wanted[state] || self.distance(&[state], true).is_some())
            }
        }
    }

    /// Checks that `trace` is a run from `starts`, and that it shows what a trace of `operator` claims.
    pub fn replay(&self, operator: Operator, starts: &[usize], trace: &Trace<usize, usize>) {
        let states: Vec<usize> = trace.states().copied().collect();
        let last = *trace.last();
        assert!(starts.contains(trace.start()), "{trace}");
        assert_eq!((states.len(), states.last()), (trace.steps().len() + 1, Some(&last)));
        for (&state, step) in states.iter().zip(trace.steps()) {
            assert_eq!(self.transitions[state].iter().find(|(_, next)| *next == step.1), Some(step), "{trace}");
        }

        let avoids_from = |place: usize| states[place..].iter().all(|&state| !self.wanted[state]);
        // Where the states that the whole run repeats for ever start, which is at the end if it is finite.
        let repeats_from = match trace.ending() {
            Ending::Deadlock if self.transitions[last].is_empty() => Some(states.len()),
            Ending::Cycle { start } if start < trace.steps().len() && states[start] == last => Some(start),
            _ => None,
        };
        let is_evidence = match operator {
            Operator::Invariant => trace.ending() == Ending::BadState && !self.wanted[last],
            Operator::Reachable => trace.ending() == Ending::Goal && self.wanted[last],
            Operator::Inevitable => repeats_from.is_some() && avoids_from(0),
            Operator::InfinitelyOften => repeats_from.is_some_and(avoids_from),
            Operator::LeadsTo => repeats_from.is_some_and(|start| {
                (0..states.len()).any(|place| self.trigger[states[place]] && avoids_from(place.min(start)))
            }),
            Operator::StaysReachable => {
                trace.ending() == Ending::GoalUnreachable && self.distance(&[last], true).is_none()
            }
        };
        assert!(is_evidence, "not evidence for {operator:?}:\n{trace}");
    }
}
