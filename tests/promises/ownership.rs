//! Proofs own their data, share it, and leak none of it.

use std::sync::Arc;

use corules::prelude::*;
use corules::{Invalid, Refutation, Specification};

use crate::Test;

/// A value whose copies are counted by its `Arc`.
type Token = Arc<()>;

corules! {
    struct Rings;

    inductive doubling(token: Token, n: u32) -> Token;
    rule zero: doubling(token, 0) -> token;
    rule twice: doubling(token, n @ 1..) -> a where doubling(token, n - 1) -> a, doubling(token, n - 1) -> a;

    flexible ring(token: Token, n: u32);
    rule next: ring(token, n @ 0..5) where doubling(token, n), ring(token, (n + 1) % 5);
    corule zero: ring(_, 0);

    inductive climbs(token: Token, n: u32) -> Token;
    rule up: climbs(token, n) -> out where climbs(token, next_or_panic(n)) -> out;
}

fn next_or_panic(n: u32) -> u32 {
    if n < 1000 { n + 1 } else { std::panic::resume_unwind(Box::new(())) }
}

/// Asserts that `make`'s result keeps the token, and lets go of it when dropped.
fn assert_no_leak<T>(make: impl FnOnce(Token) -> T) {
    let token = Token::default();
    let made = make(token.clone());
    assert!(Arc::strong_count(&token) > 1);
    drop(made);
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn a_cyclic_witness_leaks_nothing_however_far_it_is_unfolded() {
    assert_no_leak(|token| {
        let witness = Rings.solver().ring(token, 2).prove().unwrap().into_result().unwrap();
        Rings.solver().verify(&witness).unwrap();
        let next = |witness: &Witness<Ring>| {
            let RingStep::Next(_, next) = witness.unfold();
            Some(next)
        };
        std::iter::successors(Some(witness), next)
            .take(20)
            .map(|witness| (witness.bound(), witness))
            .collect::<Vec<_>>()
    });
}

#[test]
fn a_refutation_leaks_nothing() {
    assert_no_leak(|token| Rings.solver().ring(token, 7).prove().unwrap().into_result().unwrap_err());
}

#[test]
fn a_lazy_witness_leaks_nothing() {
    assert_no_leak(|token| {
        let specification = Specification::new().holds_when::<Ring>([], |(_, n)| n < 5);
        let witness = Rings.solver().lazy_witness(specification, &Ring::new(token, 0)).unwrap();
        Rings.solver().verify(&witness).unwrap();
        witness
    });
}

#[test]
fn a_solver_leaks_nothing_after_a_limit_or_a_panic() {
    assert_no_leak(|token| {
        let mut solver = Rings.solver().with_limits(Limits::default().judgments(500));
        assert!(solver.climbs(token.clone(), 0).holds().is_err());
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| solver.climbs(token, 900).holds())).is_err());
        solver
    });
}

#[test]
fn equal_premises_are_one_node() -> Test {
    let mut proof = Rings.solver().doubling(Token::default(), 200).prove()?.into_result()?;
    assert!(std::ptr::eq(proof.rule(), proof.clone().rule()));
    while let DoublingInd::Twice(left, right) = proof.rule() {
        assert!(std::ptr::eq(left.rule(), right.rule()));
        proof = left.clone();
    }
    assert_eq!(proof.judgment().n, 0);
    Ok(())
}

#[test]
fn a_proof_outlives_its_solver_and_its_thread() -> Test {
    let witness =
        std::thread::spawn(|| Rings.solver().ring(Token::default(), 3).prove()).join().unwrap()?.into_result()?;
    let verdicts = std::thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| Rings.solver().verify(&witness))).map(|thread| thread.join().unwrap())
    });
    Ok(verdicts.into_iter().collect::<Result<(), _>>()?)
}

const _: () = {
    const fn is_portable_error<E: std::error::Error + Send + Sync + 'static>() {}
    is_portable_error::<Undecided>();
    is_portable_error::<Invalid>();
    is_portable_error::<Refutation<RingsGoal>>();
};
