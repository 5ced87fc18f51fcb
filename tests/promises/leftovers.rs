//! However a query comes to be undecided, the keys that it did not settle do not pile up in the solver.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use corules::Diagnosis;
use corules::prelude::*;

/// A value whose copies are counted by its `Arc`. Only judgments that can never be settled have one.
type Token = Arc<()>;
type Wall = fn() -> Undecided;

corules! {
    /// Every chain is endless, unless `wall` ends it with an error or a panic.
    struct Chains { token: Token, wall: Option<Wall> }

    inductive climbs(token: Token, id: u32, n: u32);
    rule up: climbs(token, id, n) where climbs(token, id, self.next(n)?);

    flexible bounded(token: Token, id: u32, n: u32);
    rule up: bounded(token, id, n) where bounded(token, id, self.next(n)?);
    corule never: bounded(_, _, u32::MAX);

    #[priority(1)]
    coinductive often(token: Token, id: u32, n: u32);
    rule up: often(token, id, n) where soon(token, id, self.next(n)?);
    inductive soon(token: Token, id: u32, n: u32);
    rule now: soon(token, id, n) where often(token, id, n);

    inductive summit(token: Token, id: u32, n: u32) -> Token;
    rule up: summit(token, id, n) -> top where summit(token, id, self.next(n)?) -> top;

    #[join(Token::max)]
    inductive highest(token: Token, id: u32, n: u32) -> Token;
    rule up: highest(token, id, n) -> top where highest(token, id, self.next(n)?) -> top;

    inductive denies(token: Token, id: u32);
    rule negated: denies(token, id) where !highest(token, id, 0) -> token;

    inductive lists(token: Token, id: u32);
    rule all: lists(token, id) where let tops = answers summit(token, id, 0), if tops.is_empty();

    /// These fail at once, and only a diagnosis goes on to the chains.
    inductive absent();
    inductive audit(id: u32);
    rule each: audit(id) where absent() else "is absent", forall n in 0..20 { climbs(self.token(), id, n) at "chain" };
    inductive survey(id: u32);
    rule joined: survey(id) where absent() else "is absent", highest(self.token(), id, 0) at "chain";
    coinductive nested(id: u32, depth: u8);
    rule down: nested(id, depth @ 1..) where nested(id, depth - 1) at "below";
    rule mixed: nested(id, 0) where absent() else "is absent", often(self.token(), id, 0) at "chain";
}

impl Chains {
    fn token(&self) -> Token {
        self.token.clone()
    }

    fn next(&self, n: u32) -> Result<u32, Undecided> {
        self.wall.filter(|_| n >= 80).map_or(Ok(n + 1), |wall| Err(wall()))
    }
}

type Ask = fn(&mut ChainsSolver, Token, u32) -> Option<Undecided>;

/// Asks ever new queries, under each way of being stopped.
#[track_caller]
fn assert_nothing_piles_up(ask: Ask) {
    let (limits, error) = (Limits::default, || Undecided::other("a wall"));
    let stops: [(_, Option<Wall>); 6] = [
        (limits().judgments(10), None),
        (limits().steps(400), None),
        (limits().depth(10), None),
        (limits().memory(10_000), None),
        (limits(), Some(error)),
        (limits(), Some(|| resume_unwind(Box::new(())))),
    ];
    for (stop, (limits, wall)) in stops.into_iter().enumerate() {
        let token = Token::default();
        let mut solver = Chains { token: token.clone(), wall }.solver().with_limits(limits);
        let [early, late] = [0..100, 100..300].map(|ids| {
            let copies = ids.map(|id| {
                match catch_unwind(AssertUnwindSafe(|| ask(&mut solver, token.clone(), id))) {
                    Ok(undecided) => assert!(undecided.is_some(), "stop {stop}: a query was decided"),
                    Err(panic) => assert!(panic.is::<()>()),
                }
                Arc::strong_count(&token)
            });
            copies.fold(0, usize::max)
        });
        // A cache may fill and empty, but one copy for each query would add 200.
        assert!(late < early + 100, "stop {stop}: from {early} to {late} copies");
    }
}

#[test]
fn verdicts() {
    assert_nothing_piles_up(|solver, token, id| solver.climbs(token, id, 0).holds().err());
    assert_nothing_piles_up(|solver, token, id| solver.bounded(token, id, 0).holds().err());
    assert_nothing_piles_up(|solver, token, id| solver.often(token, id, 0).holds().err());
}

#[test]
fn outputs() {
    assert_nothing_piles_up(|solver, token, id| solver.summit(token, id, 0).answers().err());
    assert_nothing_piles_up(|solver, token, id| solver.summit(token.clone(), id, 0).is(token).holds().err());
}

#[test]
fn joined_outputs() {
    assert_nothing_piles_up(|solver, token, id| solver.highest(token, id, 0).answers().err());
    assert_nothing_piles_up(|solver, token, id| solver.highest(token.clone(), id, 0).is(token).holds().err());
}

#[test]
fn premises_of_earlier_groups() {
    assert_nothing_piles_up(|solver, token, id| solver.denies(token, id).holds().err());
    assert_nothing_piles_up(|solver, token, id| solver.lists(token, id).holds().err());
}

#[test]
fn proofs() {
    assert_nothing_piles_up(|solver, token, id| solver.often(token, id, 0).prove().err());
    assert_nothing_piles_up(|solver, token, id| solver.highest(token.clone(), id, 0).is(token).prove().err());
}

#[test]
fn diagnoses_that_look_further_than_the_verdict() {
    fn stop(diagnosis: Result<Diagnosis<ChainsGoal>, Undecided>) -> Option<Undecided> {
        diagnosis.map_or_else(Some, |faults| faults.iter().find_map(|fault| fault.undecided().cloned()))
    }
    assert_nothing_piles_up(|solver, _, id| stop(solver.audit(id).diagnose()));
    assert_nothing_piles_up(|solver, _, id| stop(solver.survey(id).diagnose()));
    assert_nothing_piles_up(|solver, _, id| stop(solver.nested(id, 3).diagnose()));
}
