//! Negation through recursion, on cases that can be worked out by hand. `tests/oracle` has the random ones.

use corules::__private::{Activity, count};
use corules::prelude::*;
use corules::{Cause, Obstacle};

use crate::Test;
use crate::counter::Counter;

/// The positive premises and the negated ones.
type Clause = (Vec<u64>, Vec<u64>);

/// From here on, each atom negates the next.
const ENDLESS: u64 = 1 << 32;

corules! {
    struct Program { clauses: Vec<Vec<Clause>>, counter: Counter }

    #[well_founded]
    inductive atom(a: u64);
    rule clause: atom(a @ ..ENDLESS) where
        exists (positive, negative) in &self.clauses[a as usize], if self.counter.tick(true),
        forall &p in positive { atom(p) },
        forall &n in negative { !atom(n) };
    rule endless: atom(a @ ENDLESS..) where !atom(a + 1);

    inductive chosen(among: u64) -> u64;
    rule any: chosen(among) -> a where exists a in 0..among, atom(a);

    inductive how_many(among: u64) -> usize;
    rule all: how_many(among) -> all.len() where let all = answers chosen(among);

    #[join(u64::max)]
    inductive highest(among: u64) -> u64;
    rule any: highest(among) -> a where chosen(among) -> a;
    rule back: highest(0) -> 0 where is_high(0, 0);

    inductive is_high(first: u64, second: u64);
    rule first: is_high(among, _) where highest(among) -> 1..;
    rule second: is_high(_, among) where highest(among) -> 1..;

    /// It may have any output, since it collects undefined ones. Only the call is on the cycle that is shown.
    #[well_founded]
    inductive open() -> usize;
    rule unless: open() -> 1 where !open();
    rule count: open() -> all.len() where let all = answers chosen(1);

    /// The condition runs although the negation before it fails.
    #[well_founded]
    inductive unguarded(a: u64);
    rule fact: unguarded(0);
    rule after: unguarded(1) where !unguarded(0), if self.counter.tick(true), unguarded(0);
}

fn program(clauses: impl IntoIterator<Item = Vec<Clause>>) -> ProgramSolver {
    Program { clauses: clauses.into_iter().collect(), counter: Counter::default() }.solver()
}

fn unless(a: u64) -> Clause {
    (vec![], vec![a])
}

fn fact() -> Clause {
    (vec![], vec![])
}

/// `None` is undefined.
fn defined<T>(result: Result<T, Undecided>) -> Option<T> {
    result.inspect_err(|undecided| assert!(undecided.is_undefined(), "{undecided}")).ok()
}

#[test]
fn an_undefined_judgment_shows_its_cycle_and_is_settled() {
    let mut solver = program([vec![(vec![1], vec![])], vec![unless(2)], vec![(vec![1], vec![])]]);
    let above = solver.atom(0).holds().unwrap_err();
    let evaluations = solver.as_system().counter.count();
    let on_it = solver.atom(1).holds().unwrap_err();

    let cycle = "depends on its own negation, through the cycle atom(1) → !atom(2) → atom(1)";
    assert_eq!(above.to_string(), format!("undefined: atom(0) rests on a judgment that {cycle}"));
    assert_eq!(on_it.to_string(), format!("undefined: atom(1) {cycle}"));
    assert!(above == on_it && above.limit().is_none());
    assert_eq!(solver.as_system().counter.count(), evaluations);
}

#[test]
fn an_output_that_was_never_listed_shows_the_cycle_of_its_call() {
    let mut solver = program([vec![unless(0)]]);
    assert_eq!(defined(solver.open().answers()), None);
    let message = solver.open().is(7).holds().unwrap_err().to_string();
    assert!(message.starts_with("undefined: open() -> 7 rests on a judgment") && !message.ends_with('…'), "{message}");
}

#[test]
fn what_collects_or_joins_over_an_undefined_output_is_undefined() {
    let mut solver = program([vec![fact()], vec![fact()], vec![unless(2)]]);
    assert_eq!([2, 3].map(|among| defined(solver.chosen(among).answers().map(|all| all.len()))), [Some(2), None]);
    assert_eq!([2, 3].map(|among| defined(solver.how_many(among).answers())), [Some(vec![2]), None]);
    assert_eq!([2, 3].map(|among| defined(solver.highest(among).answers())), [Some(vec![1]), None]);
    assert_eq!([1, 2, 3].map(|a| defined(solver.chosen(3).is(a).holds())), [Some(true), None, Some(false)]);
}

#[test]
fn true_or_undefined_holds_in_a_joined_group() -> Test {
    for (first, second) in [(2, 3), (3, 2)] {
        let mut solver = program([vec![fact()], vec![fact()], vec![unless(2)]]);
        let proof = solver.is_high(first, second).prove()?.into_result()?;
        solver.verify(&proof)?;
        assert_eq!(defined(solver.is_high(3, 1).holds()), None);
    }
    Ok(())
}

#[test]
fn a_negation_of_the_own_group_is_no_guard() -> Test {
    let mut solver = program([]);
    assert!(!solver.unguarded(1).holds()?);
    assert_eq!(solver.as_system().counter.count(), 1);
    Ok(())
}

#[test]
fn evidence_names_the_judgment_that_holds() -> Test {
    let mut solver = program([vec![unless(1)], vec![fact()]]);
    let refutation = solver.atom(0).prove()?.into_result().unwrap_err();
    assert_eq!(refutation.cause(), Cause::NegatedPremiseHolds);
    let names_it = |obstacle| matches!(obstacle, &Obstacle::NegatedPremiseHolds(ProgramGoal::Atom { a: 1 }));
    assert!(refutation.root().attempts().iter().map(corules::Attempt::obstacle).any(names_it));
    assert!(solver.atom(0).diagnose()?.to_string().ends_with("`!atom(n)` is not met, since atom(1) holds"));
    Ok(())
}

#[test]
fn finite_evidence_decides_beside_an_endless_branch() -> Test {
    let endless = || unless(ENDLESS);
    let clauses = [
        vec![endless(), unless(1)],
        vec![(vec![ENDLESS], vec![2])],
        vec![endless(), fact()],
        vec![(vec![ENDLESS], vec![2]), unless(3)],
    ];
    let mut solver = program(clauses).with_limits(Limits::default().judgments(10_000));
    let proof = solver.atom(0).prove()?.into_result()?;
    solver.verify(&proof)?;
    assert_eq!([1, 3].map(|a| defined(solver.atom(a).holds())), [Some(false), None]);
    assert!(solver.atom(ENDLESS).holds().is_err_and(|undecided| undecided.limit().is_some()));
    Ok(())
}

/// Asks about every atom, in either order, at one size and at eight times that. Quadratic work would grow 64-fold.
#[track_caller]
fn assert_linear(clauses: fn(u64, u64) -> Vec<Clause>, expected: fn(u64) -> Option<bool>) {
    for is_backwards in [false, true] {
        let [small, large] = [600, 4800].map(|size| {
            let mut solver = program((0..size).map(|a| clauses(a, size)));
            for a in (0..size).map(|a| if is_backwards { size - 1 - a } else { a }) {
                assert_eq!(defined(solver.atom(a).holds()), expected(a), "{a}");
            }
            solver.as_system().counter.count() + count(&mut solver, Activity::Work)
        });
        assert!(small >= 600 && large <= 16 * small, "from {small} to {large} units of work");
    }
}

#[test]
fn a_chain_of_negations_is_linear() {
    assert_linear(|a, _| Vec::from_iter(a.checked_sub(1).map(unless)), |a| Some(a % 2 == 1));
}

/// Each link takes a fixed point of its own, since its loop has to fail first.
#[test]
fn a_chain_of_negated_loops_is_linear() {
    assert_linear(
        |a, _| a.checked_sub(1).map(unless).into_iter().chain([(vec![a], vec![])]).collect(),
        |a| Some(a % 2 == 1),
    );
}

#[test]
fn a_ring_of_negations_is_linear() {
    assert_linear(|a, size| vec![unless((a + 1) % size)], |_| None);
}

#[test]
fn a_chain_of_undefined_cycles_is_linear() {
    assert_linear(|a, _| vec![unless(a), (vec![a.saturating_sub(1)], vec![]), (vec![a], vec![])], |_| None);
}
