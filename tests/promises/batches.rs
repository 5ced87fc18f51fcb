//! Wide searches put their look-ups off, and take another path when one round overflows. Narrow ones run many levels
//! in one round.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};

use corules::Limit;
use corules::prelude::*;

use crate::Test;

const WIDTH: u32 = 6000;

corules! {
    /// Node 0 leads to a wide layer. Each node of that has `fan` premises, some shared, and a few lead to `bad` ones.
    struct Layers { fan: u32, bad: fn(u32) -> bool }

    coinductive safe(n: u32);
    rule root: safe(0) where forall m in 1..=WIDTH { safe(m) };
    rule layer: safe(n @ 1..=WIDTH) where forall m in self.premises(n) { safe(m) };
    rule leaf: safe(n) where if n > WIDTH && !(self.bad)(n), safe(n);

    inductive unsafe_below(n: u32);
    rule root: unsafe_below(0) where forall m in 1..=WIDTH { unsafe_below(m) };
    rule layer: unsafe_below(n @ 1..=WIDTH) where exists m in self.premises(n), unsafe_below(m);
    rule leaf: unsafe_below(n) where if n > WIDTH && (self.bad)(n);
}

impl Layers {
    fn premises(&self, n: u32) -> impl Iterator<Item = u32> + use<> {
        (0..self.fan).map(move |k| WIDTH + 1 + (n * 31 + k * k * 7) % 20_000)
    }
}

#[test]
fn every_node_of_a_wide_layer_gets_its_own_premises() -> Test {
    for fan in [1, 3, 20] {
        let layers = || Layers { fan, bad: |n| n % 37 == 0 };
        let mut solver = layers().solver();
        assert!(!solver.safe(0).holds()? && !solver.unsafe_below(0).holds()?);
        for n in 1..=WIDTH {
            let meets_bad = layers().premises(n).any(layers().bad);
            assert_eq!(solver.safe(n).holds()?, !meets_bad, "{n} with a fan of {fan}");
            assert_eq!(solver.unsafe_below(n).holds()?, meets_bad, "{n} with a fan of {fan}");
        }
    }
    Ok(())
}

/// It has the hash of the node that is half of `WIDTH` away.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
struct Twin(u32);

impl Hash for Twin {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.0 % (WIDTH / 2)).hash(hasher);
    }
}

corules! {
    struct Twins;

    /// The root needs two of the layer, one from each half, and so fails only when all of them are explored.
    inductive is_low(n: u32);
    rule root: is_low(root) where if root == WIDTH, exists n in 0..WIDTH, is_low(n), is_low(WIDTH - 1 - n);
    rule layer: is_low(n) where if n < WIDTH, low(Twin(n));

    inductive low(twin: Twin);
    rule low: low(Twin(n)) where if n < WIDTH / 2;
    rule back: low(Twin(n)) where is_low(n);
}

#[test]
fn a_wide_search_tells_apart_keys_with_one_hash() -> Test {
    let mut solver = Twins.solver();
    assert!(!solver.is_low(WIDTH).holds()?);
    for n in 0..WIDTH {
        assert_eq!(solver.is_low(n).holds()?, n < WIDTH / 2, "{n}");
    }
    Ok(())
}

corules! {
    /// Its keys are pairs, so that each solver hashes them in its own way.
    struct Leaves { visits: RefCell<Vec<u32>> }

    inductive ends(level: u8, n: u32);
    rule fact: ends(0, 0);
    rule early: ends(0, 1) where exists (level, n) in [(0, 0)].into_iter().chain((0..WIDTH).map(|n| (3, n))), ends(level, n);
    rule root: ends(1, 0) where exists n in 0..WIDTH, ends(2, n);
    rule layer: ends(2, n) where exists k in 0..3, ends(3, (n * 31 + k * 977) % WIDTH);
    rule leaf: ends(3, n) where if self.visit(n);
}

impl Leaves {
    fn visit(&self, n: u32) -> bool {
        self.visits.borrow_mut().push(n);
        false
    }
}

#[test]
fn the_order_of_a_wide_search_does_not_depend_on_hashes() -> Test {
    let visits = || -> Result<Vec<u32>, Undecided> {
        let mut solver = Leaves { visits: RefCell::default() }.solver();
        // The proof's replay leaves many leaves in the table, with nothing known about them.
        assert!(solver.ends(0, 1).prove()?.into_result().is_ok());
        assert!(!solver.ends(1, 0).holds()?);
        Ok(solver.into_system().visits.into_inner())
    };
    let first = visits()?;
    assert!(first.len() >= WIDTH as usize);
    for _ in 0..3 {
        assert!(visits()? == first);
    }
    Ok(())
}

corules! {
    struct Chain { last: u64, deepest: RefCell<u64> }

    coinductive runs_out(n: u64);
    rule end: runs_out(n) where if n == self.last;
    rule next: runs_out(n) where runs_out(n + 1);

    inductive stops(n: u64);
    rule beyond: stops(n) where if self.visit(n), stops(n + 1);
    rule end: stops(n) where if n == self.last;
}

impl Chain {
    fn up_to(last: u64) -> ChainSolver {
        Chain { last, deepest: RefCell::new(0) }.solver()
    }

    fn visit(&self, n: u64) -> bool {
        self.deepest.replace(n);
        true
    }
}

#[test]
fn a_short_chain_is_held_to_small_limits() -> Test {
    for last in 4..40 {
        let holds = |limits| Chain::up_to(last).with_limits(limits).runs_out(0).holds();
        assert!(holds(Limits::default().judgments(last + 1))?);
        let few = last - 1;
        assert_eq!(holds(Limits::default().judgments(few)).unwrap_err().limit(), Some(Limit::Judgments(few)));
        assert_eq!(holds(Limits::default().steps(few)).unwrap_err().limit(), Some(Limit::Steps(few)));
    }
    Ok(())
}

#[test]
fn a_short_inductive_chain_stops_at_its_first_proof() -> Test {
    for last in 0..40 {
        let mut solver = Chain::up_to(last);
        assert!(solver.stops(0).holds()?);
        assert_eq!(solver.into_system().deepest.into_inner(), last);
    }
    Ok(())
}
