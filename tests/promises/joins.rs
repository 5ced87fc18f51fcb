//! A joined value costs a pass over its readers for each ascent, depends on no order, and needs monotone rules.

use std::collections::BTreeSet;

use corules::prelude::*;
use fastrand::Rng;

use crate::Test;
use crate::counter::Counter;

corules! {
    #[derive(Default)]
    struct Joins { spokes: u32, roads: Vec<Vec<(usize, u32)>>, sets: Vec<(u8, Vec<usize>)>, counter: Counter }

    /// The hub is `None`. A spoke starts at zero, and rises once the one before it has, the first after the hub.
    #[join(u32::max)]
    inductive height(at: Option<u32>) -> u32;
    rule hub: height(None) -> h where
        exists spoke in 0..self.spokes, if self.counter.tick(true), height(Some(spoke)) -> h, if self.counter.tick(true);
    rule low: height(Some(_)) -> 0;
    rule first: height(Some(0)) -> 1 where height(None) -> _h, if self.counter.tick(true);
    rule later: height(Some(spoke @ 1..)) -> h + 1 where height(Some(spoke - 1)) -> h, if self.counter.tick(h >= spoke);

    #[join(u32::min)]
    inductive distance(from: usize) -> u32;
    rule arrived: distance(0) -> 0;
    rule step: distance(a) -> d + length where exists (b, length) in self.roads_from(a), distance(b) -> d;

    /// 1 holds only while 0 is large, and then makes it small.
    #[join(u32::min)]
    inductive one_read(n: u8) -> u32;
    rule large: one_read(0) -> 10;
    rule small: one_read(0) -> d where one_read(1) -> d;
    rule slip: one_read(1) -> 1 where one_read(0) -> d, if d > 5;

    #[join(u32::min)]
    inductive two_reads(n: u8) -> u32;
    rule large: two_reads(0 | 2) -> 10;
    rule small: two_reads(0) -> d where two_reads(1) -> d;
    rule slip: two_reads(1) -> 1 where two_reads(0) -> d, two_reads(2) -> e, if d + e > 15;

    #[join(|a, b| a | b)]
    inductive bits(n: usize) -> u8;
    rule own: bits(n) -> self.sets[n].0;
    rule next: bits(n) -> a where exists &m in &self.sets[n].1, bits(m) -> a;
}

impl Joins {
    /// In another order on each call.
    fn roads_from(&self, town: usize) -> Vec<(usize, u32)> {
        let mut roads = self.roads[town].clone();
        self.counter.tick(true);
        Rng::with_seed(self.counter.count()).shuffle(&mut roads);
        roads
    }
}

#[test]
fn a_hub_whose_values_grow_one_at_a_time_is_linear() -> Test {
    let spokes = 10_000;
    let mut solver = Joins { spokes, ..Joins::default() }.solver();
    assert_eq!(solver.height(None).answers()?, [spokes]);
    let evaluations = solver.as_system().counter.count();
    assert!(evaluations < 20 * u64::from(spokes), "{evaluations} evaluations");
    Ok(())
}

#[test]
fn successors_may_come_in_another_order_on_each_run() -> Test {
    for seed in 0..20 {
        let (rng, towns) = (&mut Rng::with_seed(seed), 150);
        // A call with few roads runs again from its start, and one with many is resumed.
        let from = |_| (0..[0, 2, 3, 4, 30][rng.usize(..5)]).map(|_| (rng.usize(..towns), rng.u32(1..100))).collect();
        let roads: Vec<Vec<_>> = (0..towns).map(from).collect();
        let mut expected = Vec::from_iter((0..towns).map(|town| (town == 0).then_some(0)));
        for town in (0..towns).flat_map(|_| 1..towns) {
            expected[town] = roads[town].iter().filter_map(|&(next, length)| Some(expected[next]? + length)).min();
        }

        let mut solver = Joins { roads, ..Joins::default() }.solver();
        for town in (0..towns).rev() {
            assert_eq!(solver.distance(town).answers()?, expected[town].as_slice(), "seed {seed}, town {town}");
        }
    }
    Ok(())
}

/// Two grids, with a road from each town of the second to the first, which is settled by the time that it is asked.
#[test]
fn distances_on_a_grid_spread_nearest_first() -> Test {
    const SIDE: usize = 100;
    const GRID: usize = SIDE * SIDE;
    let rng = &mut Rng::with_seed(1);
    let from = |town: usize| {
        let (row, column) = (town % GRID / SIDE, town % SIDE);
        let ways =
            [(row > 0, town.wrapping_sub(SIDE)), (column > 0, town.wrapping_sub(1)), (row + 1 < SIDE, town + SIDE)];
        // Some towns get no news but the settled value.
        let ways =
            ways.into_iter().chain([(column + 1 < SIDE, town + 1)]).filter(|_| town < GRID || !town.is_multiple_of(13));
        let ways = ways.chain([(town >= GRID, rng.usize(..GRID))]);
        ways.filter(|&(is_there, _)| is_there).map(|(_, to)| (to, rng.u32(1..100))).collect()
    };
    let roads: Vec<Vec<_>> = (0..2 * GRID).map(from).collect();

    let (mut expected, mut into) = (vec![None; 2 * GRID], vec![Vec::new(); 2 * GRID]);
    (0..).zip(&roads).for_each(|(town, roads)| roads.iter().for_each(|&(to, length)| into[to].push((town, length))));
    let mut nearest = BTreeSet::from([(0, 0)]);
    while let Some((distance, town)) = nearest.pop_first() {
        if expected[town].is_none() {
            expected[town] = Some(distance);
            nearest.extend(into[town].iter().map(|&(from, length)| (distance + length, from)));
        }
    }

    let mut solver = Joins { roads, ..Joins::default() }.solver();
    for town in (0..2 * GRID).map(|place| place / GRID * GRID + (place + GRID / 2 + SIDE / 2) % GRID) {
        assert_eq!(solver.distance(town).answers()?, expected[town].as_slice(), "town {town}");
    }
    // In Dijkstra's order a town's rules run once, and once more for each of its roads.
    let runs = solver.as_system().counter.count();
    assert!(runs <= (5 + 6) * GRID as u64, "{runs} runs");
    Ok(())
}

#[test]
fn a_rule_that_is_not_monotone_is_caught() {
    let mut solver = Joins::default().solver();
    // Twice each, since nothing of a failed check may stay settled.
    for n in [0, 1, 0, 1] {
        for (name, outcome) in
            [("one_read", solver.one_read(n).answers()), ("two_reads", solver.two_reads(n).answers())]
        {
            let text = outcome.unwrap_err().to_string();
            assert!(text.contains(&format!("the rules of `{name}` are not monotone")), "{text}");
        }
    }
}

#[test]
fn a_value_that_reads_itself_and_its_reader_is_proved() -> Test {
    let mut solver = Joins { sets: vec![(1, vec![1]), (2, vec![1, 0])], ..Joins::default() }.solver();
    let proof = solver.bits(0).prove()?.into_result()?;
    assert_eq!(proof.judgment(), &Bits::new(0, 1 | 2));
    Ok(solver.verify(&proof)?)
}
