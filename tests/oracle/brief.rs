//! Random joined groups whose rules each read one value of the group, against naive iteration.
//!
//! The solver runs a small call of such a predicate again when a value grows, and resumes a large one.

use corules::__private::{Activity, count};
use corules::prelude::*;
use fastrand::Rng;

use crate::session::seeds;
use crate::tuning::{Coverage, randomly_tuned};

/// A premise about the node `to`, and a number for the rule to use.
#[derive(Clone, Copy, Debug)]
struct Edge {
    reads: Reads,
    to: usize,
    weight: u32,
}

#[derive(Clone, Copy, Debug)]
enum Reads {
    Nothing,
    Cost,
    /// A cost, and then each toll of its node, from an earlier group.
    Tolled,
    Marks,
    Open,
}

#[derive(Debug)]
struct Node {
    costs: Vec<Edge>,
    marks: Vec<Edge>,
    opens: Vec<Edge>,
}

fn mark(weight: u32) -> u8 {
    1 << (weight % 8)
}

corules! {
    struct Network<'a>(&'a [Node]);

    inductive toll(n: usize) -> u32;
    rule any: toll(n) -> 5 - k as u32 where exists k in 0..n % 3;

    #[join(u32::min)]
    inductive cost(n: usize) -> u32;
    rule own: cost(n) -> 4 * weight where exists &Edge { reads: Reads::Nothing, weight, .. } in &self.0[n].costs;
    rule step: cost(n) -> c + weight where
        exists &Edge { reads: Reads::Cost, to, weight } in &self.0[n].costs, cost(to) -> c;
    rule tolled: cost(n) -> c + t where
        exists &Edge { reads: Reads::Tolled, to, .. } in &self.0[n].costs, cost(to) -> c, toll(to) -> t;
    rule marked: cost(n) -> weight + 9 * m.count_zeros() where
        exists &Edge { reads: Reads::Marks, to, weight } in &self.0[n].costs, marks(to) -> m;
    rule opened: cost(n) -> 2 * weight where
        exists &Edge { reads: Reads::Open, to, weight } in &self.0[n].costs, open(to);

    #[join(|a, b| a | b)]
    inductive marks(n: usize) -> u8;
    rule own: marks(n) -> mark(weight) where exists &Edge { reads: Reads::Nothing, weight, .. } in &self.0[n].marks;
    rule cheap: marks(n) -> mark(weight) where
        exists &Edge { reads: Reads::Cost, to, weight } in &self.0[n].marks, cost(to) -> c, if c < weight;
    rule reached: marks(n) -> 0 where
        exists &Edge { reads: Reads::Tolled, to, .. } in &self.0[n].marks, cost(to), toll(to);
    rule passed: marks(n) -> m & !mark(weight) where
        exists &Edge { reads: Reads::Marks, to, weight } in &self.0[n].marks, marks(to) -> m;
    rule opened: marks(n) -> mark(weight) where
        exists &Edge { reads: Reads::Open, to, weight } in &self.0[n].marks, open(to);

    inductive open(n: usize);
    rule own: open(n) where exists Edge { reads: Reads::Nothing, .. } in &self.0[n].opens;
    rule cheap: open(n) where
        exists &Edge { reads: Reads::Cost, to, weight } in &self.0[n].opens, cost(to) -> c, if c < weight;
    rule reached: open(n) where exists &Edge { reads: Reads::Tolled, to, .. } in &self.0[n].opens, cost(to), toll(to);
    rule marked: open(n) where
        exists &Edge { reads: Reads::Marks, to, weight } in &self.0[n].opens, marks(to) -> m, if m & mark(weight) != 0;
    rule passed: open(n) where exists &Edge { reads: Reads::Open, to, .. } in &self.0[n].opens, open(to);
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Values {
    cost: Option<u32>,
    marks: Option<u8>,
    is_open: bool,
}

/// What the rules give for one node, from the values of all.
fn derived(node: &Node, all: &[Values]) -> Values {
    let least_toll = |n: usize| [None, Some(5), Some(4)][n % 3];
    let cost = |&Edge { reads, to, weight }: &Edge| match reads {
        Reads::Nothing => Some(4 * weight),
        Reads::Cost => Some(all[to].cost? + weight),
        Reads::Tolled => Some(all[to].cost? + least_toll(to)?),
        Reads::Marks => Some(weight + 9 * all[to].marks?.count_zeros()),
        Reads::Open => all[to].is_open.then_some(2 * weight),
    };
    let marks = |&Edge { reads, to, weight }: &Edge| match reads {
        Reads::Nothing => Some(mark(weight)),
        Reads::Cost => (all[to].cost? < weight).then_some(mark(weight)),
        Reads::Tolled => all[to].cost.and(least_toll(to)).map(|_| 0),
        Reads::Marks => Some(all[to].marks? & !mark(weight)),
        Reads::Open => all[to].is_open.then_some(mark(weight)),
    };
    let opens = |edge: &Edge| match edge.reads {
        Reads::Marks => all[edge.to].marks.is_some_and(|marks| marks & mark(edge.weight) != 0),
        _ => marks(edge).is_some(),
    };
    Values {
        cost: node.costs.iter().filter_map(cost).min(),
        marks: node.marks.iter().filter_map(marks).reduce(|a, b| a | b),
        is_open: node.opens.iter().any(opens),
    }
}

fn least_fixed_point(nodes: &[Node]) -> Vec<Values> {
    let mut all = vec![Values::default(); nodes.len()];
    loop {
        let next = Vec::from_iter(nodes.iter().map(|node| derived(node, &all)));
        if std::mem::replace(&mut all, next) == all {
            return all;
        }
    }
}

fn random_nodes(rng: &mut Rng, len: usize) -> Vec<Node> {
    // In a large system with far edges one query needs nearly all nodes, and without them only a part.
    let (has_far_edges, facts) = (rng.u8(..3) > 0, rng.u8(1..4));
    let mut edges = |n: usize, usual: Reads| {
        // Each rule takes a step for each edge, so four edges are about as many as a small call can have.
        let count = if rng.u8(..25) == 0 { rng.usize(5..40) } else { rng.usize(..5) };
        let edge = |_| {
            let reads = match rng.u8(..20) {
                n if n < facts => Reads::Nothing,
                n @ 4..12 => [Reads::Cost, Reads::Tolled, Reads::Marks, Reads::Open][usize::from(n % 4)],
                _ => usual,
            };
            let to = if has_far_edges { rng.usize(..len) } else { (n + rng.usize(..7)).saturating_sub(4) % len };
            Edge { reads, to, weight: rng.u32(..40) }
        };
        (0..count).map(edge).collect()
    };
    let node = |n| Node { costs: edges(n, Reads::Cost), marks: edges(n, Reads::Marks), opens: edges(n, Reads::Open) };
    (0..len).map(node).collect()
}

fn ask(solver: &mut NetworkSolver<'_>, all: &[Values], ample: &Limits, rng: &mut Rng) -> Result<(), Undecided> {
    let n = rng.usize(..all.len());
    let Values { cost, marks, is_open } = all[n];
    match rng.u8(..12) {
        0..3 => assert_eq!(solver.cost(n).answers()?, cost.as_slice(), "cost({n})"),
        3..6 => assert_eq!(solver.marks(n).answers()?, marks.as_slice(), "marks({n})"),
        6..8 => assert_eq!(solver.open(n).holds()?, is_open, "open({n})"),
        8 => assert_eq!(solver.marks(n).holds()?, marks.is_some(), "marks({n})"),
        9 | 10 => {
            let guess = cost.unwrap_or(0) + rng.u32(..2);
            assert_eq!(solver.cost(n).is(guess).holds()?, cost == Some(guess), "cost({n}) -> {guess}");
        }
        // A proof solves again, among values that were settled without a history.
        _ => {
            let proof = solver.cost(n).prove()?.into_result().ok();
            assert_eq!(proof.as_ref().map(|proof| proof.judgment().output), cost, "cost({n})");
            solver.set_limits(ample.clone());
            proof.inspect(|proof| solver.verify(proof).unwrap());
        }
    }
    Ok(())
}

/// Gives how many queries a limit stopped.
fn check(seed: u64, sizes: std::ops::Range<usize>, queries: usize, tune: fn(&Rng) -> Limits) -> usize {
    println!("CORULES_SEED={seed}");
    let rng = &mut Rng::with_seed(seed);
    let len = rng.usize(sizes);
    let nodes = random_nodes(rng, len);
    let ample = tune(rng);
    let (all, mut solver, mut stopped) = (least_fixed_point(&nodes), Network(&nodes).solver(), 0);
    for _ in 0..queries {
        while rng.u8(..5) < 2 {
            let (limits, most) = (ample.clone(), rng.u64(..3 * len as u64));
            solver.set_limits(match rng.u8(..5) {
                0 => limits.judgments(most),
                1 => limits.memory(500 * most),
                2 => limits.depth(most % 12),
                _ => limits.steps(50 * most),
            });
            if let Err(undecided) = ask(&mut solver, &all, &ample, rng) {
                assert!(undecided.limit().is_some(), "{undecided}");
                stopped += 1;
            }
        }
        solver.set_limits(ample.clone());
        ask(&mut solver, &all, &ample, rng).unwrap();
    }
    stopped
}

#[test]
fn small_groups_agree_with_iteration_in_any_order_and_after_limits() {
    let sizes = |seed| if seed % 10 == 0 { 30..200 } else { 1..20 };
    let stopped: usize = seeds(300).map(|seed| check(seed, sizes(seed), 12, randomly_tuned)).sum();

    assert!(stopped >= 100, "only {stopped} queries were stopped");
}

/// Large enough for many rounds and checkpoints under the default tuning.
#[test]
fn groups_of_many_thousand_calls_agree_with_iteration() {
    let stopped: usize = seeds(3).map(|seed| check(seed, 4200..6000, 8, |_| Limits::default())).sum();

    assert!(stopped > 0, "no query was stopped");
}

/// A call runs again from its start only if every premise of its own group, in all its rules, binds an output.
mod restartable {
    use super::*;

    corules! {
        struct Network<'a>(&'a [Node]);

        inductive toll(n: usize) -> u32;
        rule any: toll(n) -> 5 - k as u32 where exists k in 0..n % 3;

        #[join(u32::min)]
        inductive cost(n: usize) -> u32;
        rule own: cost(n) -> 4 * weight where exists &Edge { reads: Reads::Nothing, weight, .. } in &self.0[n].costs;
        rule step: cost(n) -> c + weight where
            exists &Edge { reads: Reads::Cost, to, weight } in &self.0[n].costs, cost(to) -> c;
        rule tolled: cost(n) -> c + t where
            exists &Edge { reads: Reads::Tolled, to, .. } in &self.0[n].costs, cost(to) -> c, toll(to) -> t;
        rule marked: cost(n) -> weight + 9 * m.count_zeros() where
            exists &Edge { reads: Reads::Marks, to, weight } in &self.0[n].costs, marks(to) -> m;

        #[join(|a, b| a | b)]
        inductive marks(n: usize) -> u8;
        rule own: marks(n) -> mark(weight) where exists &Edge { reads: Reads::Nothing, weight, .. } in &self.0[n].marks;
        rule cheap: marks(n) -> mark(weight) where
            exists &Edge { reads: Reads::Cost, to, weight } in &self.0[n].marks, cost(to) -> c, if c < weight;
        rule passed: marks(n) -> m & !mark(weight) where
            exists &Edge { reads: Reads::Marks, to, weight } in &self.0[n].marks, marks(to) -> m;
    }

    fn ask(solver: &mut NetworkSolver<'_>, all: &[Values], rng: &mut Rng) -> Result<(), Undecided> {
        let n = rng.usize(..all.len());
        let Values { cost, marks, .. } = all[n];
        match rng.u8(..4) {
            0 => assert_eq!(solver.cost(n).answers()?, cost.as_slice(), "cost({n})"),
            1 => assert_eq!(solver.marks(n).answers()?, marks.as_slice(), "marks({n})"),
            2 => assert_eq!(solver.marks(n).holds()?, marks.is_some(), "marks({n})"),
            _ => {
                let guess = cost.unwrap_or(0) + rng.u32(..2);
                assert_eq!(solver.cost(n).is(guess).holds()?, cost == Some(guess), "cost({n}) -> {guess}");
            }
        }
        Ok(())
    }

    #[test]
    fn agrees_with_iteration_in_any_order_and_after_limits() {
        let (mut stopped, mut coverage) = (0, Coverage::of(&[Activity::Restart]));
        for seed in seeds(300) {
            println!("CORULES_SEED={seed}");
            let rng = &mut Rng::with_seed(seed);
            let len = rng.usize(if seed % 10 == 0 { 30..400 } else { 1..20 });
            let mut nodes = random_nodes(rng, len);
            for node in &mut nodes {
                node.costs.retain(|edge| !matches!(edge.reads, Reads::Open));
                node.marks.retain(|edge| !matches!(edge.reads, Reads::Open | Reads::Tolled));
            }
            let (all, mut solver, ample) = (least_fixed_point(&nodes), Network(&nodes).solver(), randomly_tuned(rng));
            for _ in 0..12 {
                let (is_limited, most, limits) = (rng.u8(..5) < 2, rng.u64(..3 * len as u64), ample.clone());
                solver.set_limits(match rng.u8(..4) {
                    _ if !is_limited => limits,
                    0 => limits.judgments(most),
                    1 => limits.memory(500 * most),
                    2 => limits.depth(most % 12),
                    _ => limits.steps(20 * most),
                });
                if let Err(undecided) = ask(&mut solver, &all, rng) {
                    assert!(is_limited && undecided.limit().is_some(), "{undecided}");
                    stopped += 1;
                }
            }
            coverage.add(|path| count(&mut solver, path));
        }
        coverage.assert_each_in(30);
        assert!(stopped >= 30, "only {stopped} queries were stopped");
    }
}
