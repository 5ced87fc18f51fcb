//! Rules that count their evaluations. Several modules share them, since each block compiles the engine anew.

use corules::__private::{Activity, count};
use corules::prelude::*;

use crate::Test;
use crate::counter::Counter;

corules! {
    pub struct Counted { size: u32, counter: Counter }

    /// Gains its answers, `0..size`, one at a time.
    inductive count() -> u32;
    rule zero: count() -> 0;
    rule next: count() -> n + 1 where count() -> n, if self.tick(n + 1 < self.size);

    /// Like `count`, but each answer comes through one item of a long `exists`.
    inductive relay(id: Option<u32>) -> u32;
    rule gather: relay(None) -> n where exists id in 0..self.size, if self.tick(true), relay(Some(id)) -> n, if self.tick(true);
    rule first: relay(Some(0)) -> 0;
    rule later: relay(Some(id @ 1..)) -> n + 1 where relay(Some(id - 1)) -> n;

    /// A long `exists` picks one item, and then the premise gains `size` answers.
    inductive sieve() -> u32;
    rule zero: sieve() -> 0;
    rule next: sieve() -> n + 1 where
        exists id in 0..self.size, if self.tick(id == 7), sieve() -> n, if self.tick(n + 1 < self.size);

    /// `size` rows of three choices each.
    coinductive table(cell: Option<(u32, u32)>);
    rule rows: table(None) where forall row in 0..self.size { exists column in 0..3, if self.tick(true), table(Some((row, column))) };
    rule last: table(Some((_, 2))) where table(None);

    /// The same, where each choice is one of three outputs.
    inductive choice(row: Option<u32>) -> u32;
    rule rows: choice(None) -> 0 where forall row in 0..self.size { choice(Some(row)) -> x, if self.tick(x > 0) };
    rule cell: choice(Some(_)) -> x where exists x in 0..3;

    inductive chain_to_end(n: u32);
    rule link: chain_to_end(n) where if self.tick(n < self.size), chain_to_end(n + 1);
    rule end: chain_to_end(n) where if n == self.size;

    /// Query 0 is a long chain. Every other query starts along it, and is decided well before its end.
    inductive detour(query: u32, step: u32);
    rule shared: detour(1.., 0) where detour(0, 0);
    rule chain: detour(0, step) where if self.tick(step < 20 * self.size), detour(0, step + 1);
    rule own: detour(query @ 1.., step @ 0..3) where detour(query, step + 1);
    rule done: detour(1.., 3);

    coinductive doomed(query: u32, step: u32);
    rule both: doomed(query @ 1.., 0) where doomed(0, 0), doomed(query, 1);
    rule chain: doomed(0, step) where if self.tick(true), doomed(0, (step + 1) % (20 * self.size));

    flexible ring(n: u32);
    rule next: ring(n) where if self.tick(true), ring((n + 1) % self.size);
    corule zero: ring(0);

    coinductive rests_on_ring(n: u32);
    rule next: rests_on_ring(n) where ring(n), chain_to_end(n), rests_on_ring((n + 1) % self.size);

    /// One rule gives `size` answers, and one judgment needs them all.
    inductive digit() -> u32;
    rule any: digit() -> n where exists n in 0..self.size, if self.tick(true);

    inductive all_digits();
    rule each: all_digits() where forall n in 0..self.size { digit() -> n };

    inductive all_relayed();
    rule each: all_relayed() where forall n in 0..self.size { relay(None) -> n };

    /// Both premises are the same, so the tree has `2^n` leaves.
    inductive doubling(n: u32);
    rule zero: doubling(0);
    rule twice: doubling(n @ 1..) where if self.tick(true), doubling(n - 1), doubling(n - 1);

    inductive wild(n: u64);
    rule fork: wild(n) where if self.tick(true), exists bit in 0..2, wild(n.wrapping_mul(2) | bit);
    rule found: wild(0b1_0000_0000_0000_0000_0101);

    /// Each digit is tried, and fails in a judgment of its own.
    inductive overshoots();
    rule past: overshoots() where digit() -> n, if self.tick(true), chain_to_end(self.size + 1 + n);

    /// Zero needs itself, or a long ring. No rule matches what is beyond the ring.
    inductive stuck(n: u32);
    rule itself: stuck(0) where if self.tick(true), stuck(0);
    rule next: stuck(n) where if n < self.size && self.tick(true), stuck((n + 1) % self.size);

    /// From 1000 on it never ends, and each step down to zero has such an alternative first.
    inductive descends(n: u32) -> u32;
    rule endless: descends(n @ 1..) -> steps where descends(n + 1000) -> steps;
    rule down: descends(n @ 1..1000) -> steps + 1 where descends(n - 1) -> steps;
    rule zero: descends(0) -> 0;

    /// The same for premises: each step down to zero, which fails, has an endless neighbour.
    coinductive survives(n: u32);
    rule endless: survives(n @ 1000..) where survives(n + 1000);
    rule down: survives(n @ 1..1000) where survives(n + 1000), survives(n - 1);
}

impl Counted {
    fn tick(&self, condition: bool) -> bool {
        self.counter.tick(condition)
    }
}

impl CountedSolver {
    pub fn evaluations(&self) -> u64 {
        self.as_system().counter.count()
    }

    /// The engine's own work, much of which evaluates no expression.
    pub fn work(&mut self) -> u64 {
        count(self, Activity::Work)
    }
}

pub fn solver(size: u32) -> CountedSolver {
    Counted { size, counter: Counter::default() }.solver()
}

/// Runs `work` at one size and at eight times that. Quadratic work would grow 64-fold.
#[track_caller]
pub fn assert_linear(work: impl Fn(&mut CountedSolver, u32) -> Test) -> Test {
    let cost = |size| {
        let mut solver = solver(size);
        work(&mut solver, size).map(|()| (solver.evaluations(), solver.work()))
    };
    let ((small, small_work), (large, large_work)) = (cost(400)?, cost(3200)?);
    assert!(small >= 400 && large <= 16 * small, "from {small} to {large} evaluations");
    assert!(small_work >= 400 && large_work <= 16 * small_work, "from {small_work} to {large_work} units of work");
    Ok(())
}
