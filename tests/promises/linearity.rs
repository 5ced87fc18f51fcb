//! Work is proportional to the rule instances reached. It is measured by counting evaluations of rules' expressions.

use std::cell::Cell;

use corules::prelude::*;

use crate::Test;

corules! {
    struct Counted { size: u32, evaluations: Cell<u64> }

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
}

impl Counted {
    fn tick(&self, condition: bool) -> bool {
        self.evaluations.update(|count| count + 1);
        condition
    }
}

fn solver(size: u32) -> CountedSolver {
    Counted { size, evaluations: Cell::new(0) }.solver()
}

/// Runs `work` at one size and at eight times that. Quadratic work would grow 64-fold.
#[track_caller]
fn assert_linear(work: impl Fn(&mut CountedSolver, u32) -> Test) -> Test {
    let evaluations = |size| {
        let mut solver = solver(size);
        work(&mut solver, size).map(|()| solver.as_system().evaluations.get())
    };
    let (small, large) = (evaluations(400)?, evaluations(3200)?);
    assert!(small >= 400 && large <= 16 * small, "from {small} to {large} evaluations");
    Ok(())
}

#[test]
fn answers_that_arrive_one_at_a_time() -> Test {
    assert_linear(|solver, size| {
        assert_eq!(solver.count().answers()?.len(), size as usize);
        assert_eq!(solver.relay(None).answers()?.len(), size as usize);
        assert_eq!(solver.sieve().answers()?.len(), size as usize);
        Ok(())
    })
}

#[test]
fn choices_inside_forall_cost_their_sum() -> Test {
    assert_linear(|solver, _| {
        let witness = solver.table(None).prove()?.into_result()?;
        solver.verify(&witness)?;
        let derivation = solver.choice(None).prove()?.into_result()?;
        Ok(solver.verify(&derivation)?)
    })
}

#[test]
fn many_queries_along_one_chain() -> Test {
    for is_backwards in [false, true] {
        assert_linear(|solver, size| {
            for n in (0..size).map(|n| if is_backwards { size - 1 - n } else { n }) {
                assert!(solver.chain_to_end(n).holds()? && solver.ring(n).holds()?);
            }
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn many_overlapping_queries_that_each_stop_early() -> Test {
    let mut solver = solver(500);
    for query in 1..=5000 {
        assert!(solver.detour(query, 0).holds()? && !solver.doomed(query, 0).holds()?);
    }
    // The two chains have 10,000 links each.
    let evaluations = solver.as_system().evaluations.get();
    assert!(evaluations < 10 * 20_000, "{evaluations} evaluations");
    Ok(())
}

#[test]
fn many_outputs_asked_one_by_one() -> Test {
    assert_linear(|solver, size| {
        for n in 0..size + 10 {
            assert_eq!(solver.count().is(n).holds()?, n < size);
            assert_eq!(solver.digit().is(n).holds()?, n < size);
            assert_eq!(solver.relay(None).is(n).holds()?, n < size);
        }
        Ok(())
    })
}

#[test]
fn many_calls_to_earlier_groups() -> Test {
    assert_linear(|solver, _| {
        let witness = solver.rests_on_ring(0).prove()?.into_result()?;
        Ok(solver.verify(&witness)?)
    })
}

#[test]
fn a_settled_judgment_is_not_revisited() -> Test {
    let mut solver = solver(100);
    let ask = |solver: &mut CountedSolver| -> Result<_, Undecided> {
        Ok((solver.ring(5).holds()?, solver.count().answers()?.len(), solver.as_system().evaluations.get()))
    };
    assert_eq!(ask(&mut solver)?, ask(&mut solver)?);
    Ok(())
}

#[test]
fn proving_a_left_recursive_chain() -> Test {
    assert_linear(|solver, size| {
        let proof = solver.count().is(size - 1).prove()?.into_result()?;
        Ok(solver.verify(&proof)?)
    })
}

#[test]
fn a_proof_with_many_answers_of_one_call() -> Test {
    assert_linear(|solver, size| {
        let proof = solver.all_digits().prove()?.into_result()?;
        solver.verify(&proof)?;
        let proof = solver.all_relayed().prove()?.into_result()?;
        solver.verify(&proof)?;
        let proof = solver.sieve().is(size - 1).prove()?.into_result()?;
        Ok(solver.verify(&proof)?)
    })
}

#[test]
fn a_shared_premise_is_proved_and_verified_once() -> Test {
    assert_linear(|solver, size| {
        let proof = solver.doubling(size).prove()?.into_result()?;
        Ok(solver.verify(&proof)?)
    })
}

#[test]
fn a_small_query_after_a_huge_undecided_one() -> Test {
    let cost = |solver: &mut CountedSolver| -> Result<u64, Undecided> {
        let before = solver.as_system().evaluations.get();
        assert!(solver.wild(0b1_0000_0000_0000_0000).holds()?);
        Ok(solver.as_system().evaluations.get() - before)
    };
    let mut tired = solver(0).with_limits(Limits::default().judgments(200_000));
    assert!(tired.wild(1).holds().is_err());
    let (after, alone) = (cost(&mut tired)?, cost(&mut solver(0))?);
    assert!(after <= 2 * alone, "{after} evaluations, against {alone} in a fresh solver");
    Ok(())
}
