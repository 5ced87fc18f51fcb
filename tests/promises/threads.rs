//! A solver is `Send` and `Sync` when its data is, and its rules may read that data through a lock.

use std::sync::{Mutex, MutexGuard};

use corules::prelude::*;

use crate::Test;

corules! {
    /// Each rule holds the lock across a premise of its own group, whose rules take it too.
    struct Locked { next: Mutex<Vec<Vec<usize>>> }

    inductive reaches_zero(n: usize);
    rule here: reaches_zero(0);
    rule on: reaches_zero(n) where exists &m in &self.lock()[n], reaches_zero(m);

    coinductive never_stuck(n: usize);
    rule all: never_stuck(n) where let next = &self.lock()[n], if !next.is_empty(), forall &m in next { never_stuck(m) };

    flexible circles(n: usize);
    rule on: circles(n) where exists &m in &self.lock()[n], circles(m);
    corule zero: circles(0);

    #[priority(1)]
    coinductive often(n: usize);
    rule on: often(n) where exists &m in &self.lock()[n], soon(m);
    inductive soon(n: usize);
    rule now: soon(0) where often(0);
    rule later: soon(n) where exists &m in &self.lock()[n], soon(m);

    /// A rule that waits for an output keeps its temporaries, so this one lets go of the lock first.
    #[join(u32::min)]
    inductive distance(n: usize) -> u32;
    rule here: distance(0) -> 0;
    rule on: distance(n) -> d + 1 where exists m in self.successors(n), distance(m) -> d;
}

impl Locked {
    /// Panics where `Mutex::lock` would hang.
    fn lock(&self) -> MutexGuard<'_, Vec<Vec<usize>>> {
        self.next.try_lock().expect("no other rule holds the lock")
    }

    fn successors(&self, n: usize) -> Vec<usize> {
        self.lock()[n].clone()
    }
}

/// A ring `0..len`, whose last node also leads to `len`, which leads nowhere.
fn ring(len: usize) -> LockedSolver {
    let mut next: Vec<_> = (1..len).map(|m| vec![m]).collect();
    next.extend([vec![0, len], vec![]]);
    Locked { next: Mutex::new(next) }.solver()
}

#[test]
fn a_guard_may_be_held_across_a_premise_of_the_same_group() -> Test {
    for len in [3, 40, 3000] {
        assert!(ring(len).reaches_zero(1).holds()? && !ring(len).never_stuck(0).holds()?);
        assert!(ring(len).circles(1).holds()? && ring(len).often(1).holds()?);
    }
    Ok(())
}

#[test]
fn and_across_one_whose_evidence_is_wanted() -> Test {
    for len in [3, 300] {
        let mut solver = ring(len);
        let derivation = solver.reaches_zero(1).prove()?.into_result()?;
        solver.verify(&derivation)?;
        let witness = solver.circles(1).prove()?.into_result()?;
        solver.verify(&witness)?;
        assert!(solver.often(1).prove()?.holds());
        assert!(!solver.never_stuck(0).prove()?.holds());
    }
    Ok(())
}

#[test]
fn a_solver_takes_its_tables_to_another_thread() -> Test {
    let mut solver = ring(300);
    assert_eq!(solver.distance(299).prove()?.into_result()?.judgment().output, 1);
    let mut solver = std::thread::spawn(move || solver.circles(1).holds().map(|_| solver)).join().unwrap()?;
    let shared = &solver;
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| shared.as_system().successors(0)).join().unwrap()), [1]);
    assert_eq!(solver.distance(1).answers()?, [299]);
    assert!(solver.circles(2).holds()?);
    Ok(())
}
