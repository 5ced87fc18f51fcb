//! What becomes of a diagnosis that looks further than the verdict, and meets a limit there.

use corules::prelude::*;
use corules::{CancelToken, Diagnosis, Limit};

corules! {
    struct Parts { token: CancelToken }

    coinductive endless(n: u64);
    rule next: endless(n) where endless(n + 1);

    inductive file();
    rule lines: file() where fail!("before"), endless(0) at "part", fail!("after");

    inductive union();
    rule members: union() where
        fail!("before"),
        exists is_endless in [false, true],
        match is_endless { true => endless(0) at "second", false => fail!("the first does not fit") };

    inductive repeats();
    rule early: repeats() where far() at "far", endless(0) at "part", near() at "near";
    inductive far();
    rule it: far() where near() at ".in";
    inductive near();
    rule it: near() where fail!("wrong");

    inductive rows();
    rule all: rows() where fail!("before"), forall n in 0_u64.. { exists m in [n + 1, n], check!(m == n, "other") };

    inductive lossy();
    rule quick: lossy() where warn!("lossy");
    rule exact: lossy() where endless(0);

    inductive stops(is_cancelled: bool);
    rule late: stops(is_cancelled) where fail!("before"), let n = self.stop(is_cancelled)?, endless(n) at "part";
}

impl Parts {
    fn stop(&self, is_cancelled: bool) -> Result<u64, Undecided> {
        if is_cancelled {
            self.token.cancel();
        }
        is_cancelled.then_some(0).ok_or_else(|| Undecided::other("no such file"))
    }
}

fn parts(limits: Limits) -> PartsSolver {
    let token = CancelToken::new();
    Parts { token: token.clone() }.solver().with_limits(limits.cancel_on(&token))
}

/// Each line as its text, or as its trail and its limit.
fn lines<'a>(faults: impl Iterator<Item = &'a corules::Fault<PartsGoal>>) -> Vec<String> {
    let line = |fault: &corules::Fault<_>| match fault.undecided() {
        Some(undecided) => format!("{}: {:?}", fault.trail(), undecided.limit().unwrap()),
        None => fault.to_string(),
    };
    faults.map(line).collect()
}

fn places(diagnosis: Result<Diagnosis<PartsGoal>, Undecided>) -> Vec<String> {
    lines(diagnosis.unwrap().in_order())
}

#[test]
fn depth_costs_one_part_and_the_other_limits_end_the_list() {
    let limits = Limits::default;
    assert_eq!(places(parts(limits().depth(9)).file().diagnose()), ["before", "part: Depth(9)", "after"]);
    assert_eq!(places(parts(limits().judgments(99)).file().diagnose()), ["before", "part: Judgments(99)"]);
    assert_eq!(places(parts(limits().steps(999)).file().diagnose()), ["before", "part: Steps(999)"]);
    assert_eq!(places(parts(limits().memory(99_999)).file().diagnose()), ["before", "part: Memory(99999)"]);
}

#[test]
fn an_alternative_is_not_blamed_while_another_may_hold() {
    assert_eq!(places(parts(Limits::default().depth(9)).union().diagnose()), ["before", "second: Depth(9)"]);
    // Wherever in an item the replay is cut.
    for steps in 100..110 {
        let lines = places(parts(Limits::default().steps(steps)).rows().diagnose());
        assert_eq!(lines, ["before".to_owned(), format!(": Steps({steps})")]);
    }
}

#[test]
fn a_list_that_ends_early_repeats_nothing_that_it_lacks() -> Result<(), Undecided> {
    let diagnosis = parts(Limits::default().judgments(99)).repeats().diagnose()?;
    assert_eq!(lines(diagnosis.in_order()), ["near: wrong", "part: Judgments(99)"]);
    assert_eq!(lines(diagnosis.iter()), lines(diagnosis.in_order().filter(|fault| !fault.is_repeat())));
    Ok(())
}

#[test]
fn a_limit_on_the_way_to_a_proof_without_warnings_is_a_warning() -> Result<(), Undecided> {
    let diagnosis = parts(Limits::default().depth(9)).lossy().diagnose()?;
    assert!(diagnosis.is_empty());
    assert_eq!(lines(diagnosis.warnings()), ["lossy", ": Depth(9)"]);
    Ok(())
}

#[test]
fn an_error_a_cancellation_and_a_timeout_give_no_diagnosis() {
    let mut solver = parts(Limits::default());
    assert_eq!((solver.stops(false).holds(), solver.file().holds()), (Ok(false), Ok(false)));
    assert!(solver.stops(false).diagnose().unwrap_err().to_string().contains("no such file"));
    assert_eq!(solver.stops(true).diagnose().unwrap_err().limit(), Some(Limit::Cancelled));
    solver.set_limits(Limits::default().timeout(std::time::Duration::ZERO));
    assert!(matches!(solver.file().diagnose().unwrap_err().limit(), Some(Limit::Timeout(_))));
}
