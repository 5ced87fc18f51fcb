//! A change to the facts costs what it touches, and nothing that it outdates is kept.

use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use corules::__private::{Activity, count};
use corules::prelude::*;
use corules::{CancelToken, Limit, Specification};

use crate::Test;
use crate::counter::Counter;

/// A value whose copies are counted by its `Arc`.
type Token = Arc<u32>;

/// Once it is armed, the next copy that is dropped panics.
#[derive(Clone, Debug)]
struct Bomb(Option<Arc<AtomicBool>>);

impl PartialEq for Bomb {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_some() == other.0.is_some()
    }
}

impl Eq for Bomb {}

impl Hash for Bomb {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Drop for Bomb {
    fn drop(&mut self) {
        if self.0.as_ref().is_some_and(|is_armed| is_armed.swap(false, Relaxed)) {
            resume_unwind(Box::new(()));
        }
    }
}

corules! {
    #[derive(Default)]
    struct Store { runs: Counter, offset: u32 }

    fact member(team: u32) -> u32;
    fact link(from: u32) -> u32;
    fact open(door: u32);
    fact payload(slot: u32) -> Token;
    fact charge(slot: u32) -> Bomb;

    inductive admitted(user: u32);
    rule by_team: admitted(user) where if self.runs.tick(true), open(0), let user = user + self.offset, member(0) -> user;

    inductive leads_out(node: u32);
    rule here: leads_out(n) where if self.runs.tick(true), open(n);
    rule on: leads_out(n) where link(n) -> m, leads_out(m);

    coinductive endless(node: u32);
    rule on: endless(n) where link(n) -> m, endless(m);

    inductive held(slot: u32) -> Token;
    rule same: held(slot) -> token where payload(slot) -> token;
    #[join(Token::max)]
    inductive greatest(slot: u32) -> Token;
    rule own: greatest(slot) -> token where held(slot) -> token;
    rule next: greatest(slot) -> token where link(slot) -> next, greatest(next) -> token;

    /// It never ends while its door is open.
    inductive climbs(door: u32, step: u64);
    rule up: climbs(door, step) where if self.runs.tick(true), open(door), climbs(door, step + 1);

    /// Each leads to the next, and the last to `climbs`. The first may also hold by a door, or by a side entrance.
    inductive stage(n: u32);
    rule onwards: stage(n @ 0..3) where stage(n + 1);
    rule climb: stage(3) where exists door in 1..4, climbs(door, 0);
    rule by_door: stage(0) where open(8);
    rule by_side: stage(0) where open(9), stage(9);
    rule side: stage(9);

    /// A root holds by a long chain that all share, or by a door of its own.
    inductive fan(n: u32, is_root: bool) -> ();
    rule shared: fan(_, true) -> () where fan(2000, false) -> _;
    rule own: fan(n, true) -> () where open(n);
    rule chain: fan(n @ 1.., false) -> () where fan(n - 1, false) -> _;
    rule end: fan(0, false) -> () where open(0);


}

fn work(solver: &mut StoreSolver) -> u64 {
    count(solver, Activity::Work)
}

#[test]
fn one_member_of_a_large_team_is_one_look_up() -> Test {
    let mut solver = Store::default().solver();
    solver.insert(Open::new(0));
    (0..20_000).for_each(|user| assert!(solver.insert(Member::new(0, user))));
    for user in 0..1000 {
        assert!(solver.admitted(user).holds()? && solver.remove(&Member::new(0, user)));
        assert!(!solver.admitted(user).holds()?);
    }
    assert!(work(&mut solver) < 100_000, "{}", work(&mut solver));
    assert_eq!(solver.member(0).answers()?, Vec::from_iter(1000..20_000));
    Ok(())
}

#[test]
fn outputs_that_were_asked_for_one_by_one_keep_their_place() -> Test {
    let mut solver = Store::default().solver();
    [7, 3, 5].into_iter().for_each(|user| assert!(solver.insert(Member::new(0, user))));
    assert!(solver.member(0).is(5).holds()? && !solver.member(0).is(4).holds()?);
    assert_eq!(solver.member(0).answers()?, [7, 3, 5]);
    assert!(solver.remove(&Member::new(0, 7)) && solver.insert(Member::new(0, 7)));
    assert_eq!(solver.member(0).answers()?, [3, 5, 7]);
    assert!(solver.set(Member::new(0, 5)) && !solver.set(Member::new(0, 5)));
    assert_eq!(solver.member(0).answers()?, [5]);
    Ok(())
}

#[test]
fn a_long_cycle_is_checked_once_and_needs_no_stack() {
    let n = 30_000;
    let run = move || {
        let mut solver = Store::default().solver();
        (0..n).for_each(|node| assert!(solver.insert(Link::new(node, (node + 1) % n))));
        let ask_all = |solver: &mut StoreSolver, holds| {
            let before = (solver.as_system().runs.count(), count(solver, Activity::Check));
            assert!((0..n).all(|node| solver.leads_out(node).holds() == Ok(holds)));
            assert!(count(solver, Activity::Check) - before.1 <= 3 * u64::from(n));
            solver.as_system().runs.count() - before.0
        };
        ask_all(&mut solver, false);
        assert!(solver.insert(Open::new(n - 1)) && solver.remove(&Open::new(n - 1)));
        assert_eq!(ask_all(&mut solver, false), 0);
        solver.insert(Open::new(n - 1));
        assert!(ask_all(&mut solver, true) <= 2 * u64::from(n));
    };
    std::thread::Builder::new().stack_size(1 << 19).spawn(run).unwrap().join().unwrap();
}

#[test]
fn values_that_were_replaced_are_dropped() -> Test {
    let (mut solver, mut tokens) = (Store::default().solver(), Vec::new());
    (0..4).for_each(|slot| assert!(solver.insert(Link::new(slot, (slot + 1) % 4))));
    for value in 0..3000 {
        let token = Token::new(value);
        tokens.push(Arc::downgrade(&token));
        solver.set(Payload::new(value % 4, token.clone()));
        assert_eq!(solver.greatest(0).answers()?, [token]);
        if value % 3 == 0 {
            let proof = solver.greatest(1).prove()?.into_result()?;
            solver.verify(&proof)?;
        }
    }
    let alive = tokens.iter().filter(|token| token.strong_count() > 0).count();
    assert!(alive < 100, "{alive} of them are still there");
    Ok(())
}

/// A fresh solver has its verdict before it gets to `climbs`.
#[test]
fn a_premise_that_has_become_endless_does_not_stop_a_query_that_does_not_need_it() -> Test {
    let mut solver = Store::default().solver().with_limits(Limits::default().steps(5000));
    solver.insert(Open::new(9));
    assert!(!solver.stage(1).holds()? && solver.stage(0).holds()?);
    [1, 2, 3].into_iter().for_each(|door| assert!(solver.insert(Open::new(door))));
    assert!(solver.stage(0).holds()?);
    assert_eq!(solver.stage(1).holds().unwrap_err().limit(), Some(Limit::Steps(5000)));
    Ok(())
}

#[test]
fn what_a_changed_call_no_longer_needs_is_not_checked() -> Test {
    let mut solver = Store::default().solver();
    assert!(!solver.stage(1).holds()? && !solver.stage(0).holds()?);
    [1, 8].into_iter().for_each(|door| assert!(solver.insert(Open::new(door))));
    let runs = solver.as_system().runs.count();
    assert_eq!((solver.stage(0).holds()?, solver.as_system().runs.count()), (true, runs));
    Ok(())
}

#[test]
fn what_many_changed_calls_have_read_is_not_checked_for_each() {
    let mut solver = Store::default().solver();
    assert!((1..200).all(|root| solver.fan(root, true).holds() == Ok(false)));
    assert!((0..200).all(|door| solver.insert(Open::new(door))) && solver.remove(&Open::new(0)));
    assert!((1..200).rev().all(|root| solver.fan(root, true).holds() == Ok(true)));
    assert!(count(&mut solver, Activity::Check) < 20_000, "{}", count(&mut solver, Activity::Check));
}

#[test]
fn a_cancelled_query_loses_nothing() -> Test {
    let token = CancelToken::new();
    let mut solver = Store::default().solver().with_limits(Limits::default().cancel_on(&token));
    (0..50).for_each(|node| assert!(solver.insert(Link::new(node, node + 1))));
    assert!(!solver.leads_out(0).holds()?);
    assert!(solver.insert(Open::new(50)) && solver.remove(&Open::new(50)));
    token.cancel();
    assert_eq!(solver.leads_out(0).holds().unwrap_err().limit(), Some(Limit::Cancelled));
    token.reset();
    let runs = solver.as_system().runs.count();
    assert_eq!((solver.leads_out(0).holds()?, solver.as_system().runs.count()), (false, runs));
    Ok(())
}

#[test]
fn an_edit_keeps_the_facts() -> Test {
    let mut solver = Store::default().solver();
    assert!(solver.insert(Open::new(0)) && solver.insert(Member::new(0, 5)));
    assert!(solver.admitted(5).holds()?);
    solver.edit(|store| store.offset = 1);
    assert!(solver.admitted(4).holds()? && !solver.admitted(5).holds()?);
    Ok(())
}

#[test]
fn a_proof_is_verified_against_the_facts_of_the_moment() -> Test {
    let mut solver = Store::default().solver();
    assert!(solver.insert(Open::new(0)) && solver.insert(Member::new(0, 5)));
    let proof = solver.admitted(5).prove()?.into_result()?;
    let AdmittedInd::ByTeam(open, member) = proof.rule();
    assert!(matches!((open.rule(), member.rule()), (OpenInd::Given, MemberInd::Given)));
    solver.set(Member::new(0, 6));
    assert!(solver.verify(&proof).is_err());
    solver.insert(Member::new(0, 5));
    Ok(solver.verify(&proof)?)
}

#[test]
fn a_missing_fact_is_named() -> Test {
    let mut solver = Store::default().solver();
    assert_eq!(
        solver.admitted(5).diagnose()?.iter().next().map(|fault| fault.message()),
        Some("open(0) is not among the facts")
    );
    let refutation = solver.admitted(5).prove()?.into_result().unwrap_err().to_string();
    assert!(refutation.ends_with("open(0) is not among the facts"), "{refutation}");
    Ok(())
}

#[test]
fn what_a_specification_has_shown_does_not_outlive_a_change() -> Test {
    let mut solver = Store::default().solver();
    assert!(solver.insert(Link::new(0, 1)) && solver.insert(Link::new(1, 0)));
    let both = Specification::new().holds_when::<Endless>([0], |node| node < 2);
    assert_eq!(solver.bounded_coinduction::<Endless>(&both)?.into_result()?.len(), 1);
    solver.remove(&Link::new(1, 0));
    assert!(!solver.endless(0).holds()?);
    Ok(())
}

#[test]
fn a_panic_during_a_change_leaves_no_stale_verdict() -> Test {
    let (mut solver, is_armed) = (Store::default().solver(), Arc::new(AtomicBool::new(false)));
    solver.insert(Charge::new(0, Bomb(Some(is_armed.clone()))));
    assert!(!solver.charge(0).is(Bomb(None)).holds()?);
    is_armed.store(true, Relaxed);
    assert!(catch_unwind(AssertUnwindSafe(|| solver.set(Charge::new(0, Bomb(None))))).is_err());
    assert!(solver.charge(0).is(Bomb(None)).holds()?);
    Ok(())
}
