//! On random systems, a refutation's path is as short as a plain breadth-first search says that it can be.

use corules::Cause;
use corules::prelude::*;
use fastrand::Rng;

corules! {
    /// For each judgment, the premises of each of its rules.
    struct Ground<'a>(&'a [Vec<Vec<usize>>]);

    inductive finitely(j: usize);
    rule apply: finitely(j) where exists premises in &self.0[j], forall &p in premises { finitely(p) };

    coinductive endlessly(j: usize);
    rule apply: endlessly(j) where exists premises in &self.0[j], forall &p in premises { endlessly(p) };
}

/// The fixed point that iteration reaches from "everything is `start`".
fn truth(rules: &[Vec<Vec<usize>>], start: bool) -> Vec<bool> {
    (0..rules.len()).fold(vec![start; rules.len()], |holds, _| {
        rules.iter().map(|rules| rules.iter().any(|premises| premises.iter().all(|&p| holds[p]))).collect()
    })
}

/// The length of a shortest chain of false premises from `query` to a judgment without rules.
fn shortest(rules: &[Vec<Vec<usize>>], holds: &[bool], query: usize) -> Option<usize> {
    let mut level = vec![query];
    (1..=rules.len()).find(|_| {
        let has_root = level.iter().any(|&j| rules[j].is_empty());
        level =
            (0..rules.len()).filter(|p| !holds[*p] && level.iter().any(|&j| rules[j].concat().contains(p))).collect();
        has_root
    })
}

#[test]
fn the_path_is_shortest_and_is_a_cycle_only_if_there_is_no_other_cause() -> Result<(), Undecided> {
    let (mut long_paths, mut cycles) = (0, 0);
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        // Small enough that a query which fails has explored all that it reaches.
        let size = rng.usize(2..=14);
        let premises = |rng: &mut Rng| (0..[0, 1, 1, 1, 2, 2, 3][rng.usize(..7)]).map(|_| rng.usize(..size)).collect();
        let rules: Vec<Vec<Vec<usize>>> = (0..size)
            .map(|_| (0..[0, 1, 1, 1, 1, 2, 2][rng.usize(..7)]).map(|_| premises(&mut rng)).collect())
            .collect();
        for is_coinductive in [false, true] {
            let holds = truth(&rules, is_coinductive);
            for query in (0..size).filter(|&j| !holds[j]) {
                let mut solver = Ground(&rules).solver();
                let refutation = match is_coinductive {
                    true => solver.endlessly(query).prove()?.into_result().unwrap_err(),
                    false => solver.finitely(query).prove()?.into_result().unwrap_err(),
                };
                let is_cycle = matches!(refutation.cause(), Cause::CircularSupport { .. });
                let length = (!is_cycle).then_some(refutation.path().len());
                assert_eq!(length, shortest(&rules, &holds, query), "seed {seed}: {refutation}");
                long_paths += u32::from(length > Some(3));
                cycles += u32::from(is_cycle);
            }
        }
    }
    assert!(long_paths > 100 && cycles > 100, "{long_paths} long paths, {cycles} cycles");
    Ok(())
}

corules! {
    /// A ladder of `len` judgments, each of which also needs the first again. `end` says what stops the last.
    struct Ladder { len: u32, end: End }

    inductive climbs(n: u32);
    rule up: climbs(n) where if n < self.len, climbs(0), climbs(n + 1);
    rule again: climbs(n) where if n == self.len && self.end != End::Condition, climbs(0);
    rule lemma: climbs(n) where if n == self.len && self.end == End::Lemma, never();
    rule output: climbs(n) where if n == self.len && self.end == End::Output, nothing() -> _x;

    inductive never();
    inductive nothing() -> u32;
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum End {
    Cycle,
    Condition,
    Lemma,
    Output,
}

#[test]
fn a_near_cycle_does_not_hide_a_far_cause() -> Result<(), Undecided> {
    for (end, cause, length) in [
        (End::Cycle, Cause::CircularSupport { start: 0 }, 1),
        (End::Condition, Cause::ConditionFailed, 11),
        (End::Lemma, Cause::NoRuleMatches, 12),
        (End::Output, Cause::NoRuleMatches, 12),
    ] {
        let refutation = Ladder { len: 10, end }.solver().climbs(0).prove()?.into_result().unwrap_err();
        assert_eq!((refutation.cause(), refutation.path().len()), (cause, length), "{end:?}: {refutation}");
    }
    Ok(())
}
