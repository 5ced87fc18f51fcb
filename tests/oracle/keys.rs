//! Integer keys are their own hash until they bunch. However a graph's nodes are numbered, the answers are the same.

use std::collections::{BTreeMap, VecDeque};
use std::hash::{Hash, Hasher};

use corules::prelude::*;
use fastrand::Rng;

use crate::session::seeds;
use crate::tuning::randomly_tuned;

/// It hashes as a `u64` does, but without its highest byte.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
struct Key(u64);

impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.0 << 8 >> 8).hash(hasher);
    }
}

corules! {
    struct Graph(BTreeMap<Key, Vec<Key>>);

    coinductive never_ends(key: Key);
    rule every: never_ends(key) where if !self.0[&key].is_empty(), forall &next in &self.0[&key] { never_ends(next) };

    #[join(u32::min)]
    inductive to_an_end(key: Key) -> u32;
    rule here: to_an_end(key) -> 0 where if self.0[&key].is_empty();
    rule step: to_an_end(key) -> d + 1 where exists &next in &self.0[&key], to_an_end(next) -> d;
}

/// By breadth-first search, backwards from the nodes with no successor.
fn distances(successors: &[Vec<usize>]) -> Vec<Option<u32>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, nexts) in successors.iter().enumerate() {
        nexts.iter().for_each(|&next| predecessors[next].push(node));
    }
    let mut distances = vec![None; successors.len()];
    let mut waiting: VecDeque<_> =
        (0..successors.len()).filter(|&n| successors[n].is_empty()).map(|n| (n, 0)).collect();
    while let Some((node, distance)) = waiting.pop_front() {
        if distances[node].is_none() {
            distances[node] = Some(distance);
            waiting.extend(predecessors[node].iter().map(|&earlier| (earlier, distance + 1)));
        }
    }
    distances
}

/// `number` gives distinct keys to `0..len`.
fn check(number: impl Fn(u64) -> u64) {
    for seed in seeds(3) {
        let rng = &mut Rng::with_seed(seed);
        let len = [40, 600, 6000][seed as usize % 3];
        // The first third is closed and has no end, so that both verdicts are common.
        let successors = |node| {
            let (count, targets) = if node < len / 3 { (rng.usize(1..4), len / 3) } else { (rng.usize(..5), len) };
            (0..count).map(|_| rng.usize(..targets)).collect()
        };
        let successors: Vec<Vec<usize>> = (0..len).map(successors).collect();
        let (expected, key) = (distances(&successors), |node: usize| Key(number(node as u64)));
        let edges = (0..len).map(|node| (key(node), successors[node].iter().copied().map(key).collect()));
        let mut solver = Graph(edges.collect()).solver();
        assert_eq!(solver.as_system().0.len(), len);

        // The largest graph has its look-ups batched as it is.
        let ample = if len < 6000 { randomly_tuned(rng) } else { Limits::default() };
        let mut nodes = Vec::from_iter(0..len);
        rng.shuffle(&mut nodes);
        for (turn, node) in nodes.into_iter().enumerate() {
            // A query that is stopped takes its keys out of the index again.
            let most = (turn < 4).then(|| rng.u64(..len as u64 / 2));
            solver.set_limits(most.map_or(ample.clone(), |most| ample.clone().judgments(most)));
            let agreements = [
                solver.never_ends(key(node)).holds().map(|holds| holds == expected[node].is_none()),
                solver.to_an_end(key(node)).answers().map(|answers| answers == expected[node].as_slice()),
            ];
            for agrees in agreements {
                assert!(agrees.unwrap_or(most.is_some()), "seed {seed}, {:?}", key(node));
            }
        }
    }
}

#[test]
fn dense_keys() {
    check(|n| n);
    check(|n| u64::from(u32::MAX) - n);
}

#[test]
fn strided_keys() {
    for shift in [1, 7, 12, 19] {
        check(|n| n << shift);
    }
}

#[test]
fn two_ranges_that_lie_far_apart() {
    check(|n| ((n % 2) << 30) + n / 2);
}

#[test]
fn keys_beyond_32_bits() {
    check(|n| n << 32);
    check(|n| (1 << 32) - 20 + n);
}

#[test]
fn keys_whose_hash_is_coarser_than_their_equality() {
    check(|n| ((n % 2) << 56) + n / 2);
    check(|n| ((n % 150) << 56) + n / 150);
}
