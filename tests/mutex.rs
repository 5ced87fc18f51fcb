//! The `mutex` example, against what is known of these protocols.

#[path = "../examples/mutex/checks.rs"]
mod checks;
#[path = "../examples/mutex/large.rs"]
mod large;
#[path = "../examples/mutex/locks.rs"]
mod locks;
#[path = "../examples/mutex/options.rs"]
mod options;
#[path = "../examples/mutex/peterson.rs"]
mod peterson;
#[path = "../examples/mutex/philosophers.rs"]
mod philosophers;
#[path = "../examples/mutex/progress.rs"]
mod progress;
#[path = "../examples/mutex/protocol.rs"]
mod protocol;
#[path = "../examples/mutex/report.rs"]
mod report;
#[path = "../examples/mutex/starvation.rs"]
mod starvation;

use std::ffi::OsString;
use std::sync::mpsc;
use std::time::Duration;

use checks::Check::{self, EntryStaysPossible, MutualExclusion, NoDeadlock, NoLivelock, NoStarvation};
use corules::temporal::{Ending, Trace};
use corules::{Limit, Limits};
use locks::Lock;
use options::Command;
use peterson::Peterson;
use philosophers::{Manners, Philosophers};
use protocol::{Action, Protocol};
use starvation::Scheduler;

fn failed_checks(protocol: &impl Protocol) -> Vec<Check> {
    Check::ALL.into_iter().filter(|check| check.run(protocol, Limits::default()).unwrap().is_some()).collect()
}

fn violation<P: Protocol>(protocol: &P, check: Check) -> Trace<P::State, Action> {
    check.run(protocol, Limits::default()).unwrap().expect("a violation")
}

#[test]
fn petersons_algorithm_is_correct() {
    assert_eq!(failed_checks(&Peterson::Correct), []);
}

#[test]
fn swapping_its_writes_lets_both_processes_in() {
    let protocol = Peterson::Swapped;
    assert_eq!(failed_checks(&protocol), [MutualExclusion]);
    let trace = violation(&protocol, MutualExclusion);
    assert!(protocol.is_inside(trace.last(), 0) && protocol.is_inside(trace.last(), 1));
    assert_eq!(trace.steps().len(), 6, "each process needs two writes and a test");
}

#[test]
fn greedy_philosophers_deadlock_once_each_has_the_left_fork() {
    for count in 2..=6 {
        let protocol = Philosophers { count, manners: Manners::Greedy };
        assert_eq!(failed_checks(&protocol), [NoDeadlock, EntryStaysPossible, NoLivelock, NoStarvation]);
        let trace = violation(&protocol, NoDeadlock);
        assert_eq!(trace.steps().len(), count);
        assert_eq!(format!("{:?}", trace.last()), "L".repeat(count));
    }
}

#[test]
fn polite_philosophers_livelock_but_can_always_get_out() {
    for count in 2..=6 {
        let protocol = Philosophers { count, manners: Manners::Polite };
        assert_eq!(failed_checks(&protocol), [NoLivelock, NoStarvation]);
        let trace = violation(&protocol, NoLivelock);
        let Ending::Cycle { start } = trace.ending() else { panic!("not a lasso:\n{trace}") };
        assert!(trace.states().skip(start).all(|table| (0..count).all(|p| !protocol.is_inside(table, p))));
        assert!(trace.steps()[start..].iter().any(|(action, _)| action.does == "puts the left fork back"));
    }
}

#[test]
fn ordered_forks_leave_only_starvation() {
    // Two philosophers compete for the same first fork, so whoever has it eats.
    assert_eq!(failed_checks(&Philosophers { count: 2, manners: Manners::Ordered }), []);
    for count in 3..=6 {
        assert_eq!(failed_checks(&Philosophers { count, manners: Manners::Ordered }), [NoStarvation]);
    }
}

#[test]
fn greedy_philosophers_reach_every_way_of_holding_the_forks() {
    // The words around the table in which only `-` may follow an `E`: the Pell-Lucas numbers.
    for (count, states) in [(2, 6), (3, 14), (4, 34), (5, 82), (6, 198)] {
        let (protocol, seen) = (Philosophers { count, manners: Manners::Greedy }, std::cell::RefCell::new(Vec::new()));
        let note = |table: &_| {
            seen.borrow_mut().push(format!("{table:?}"));
            true
        };
        assert!(protocol.system().invariant(note).holds().unwrap());
        assert_eq!(std::collections::HashSet::<String>::from_iter(seen.take()).len(), states);
    }
}

#[test]
fn turning_the_table_keeps_one_state_of_each_necklace() {
    // By Burnside's lemma, from the Pell-Lucas numbers 2, 6, 14, 34, 82, 198.
    for (count, necklaces) in [(2, 4), (3, 6), (4, 11), (5, 18), (6, 38)] {
        let protocol = Philosophers { count, manners: Manners::Greedy };
        let system = protocol.system();
        let turned = system.up_to(philosophers::Table::turned);
        assert!(turned.invariant(|_| true).holds().unwrap());
        assert_eq!(turned.explored().states, necklaces);
    }
}

#[test]
fn symmetry_and_random_runs_find_the_deadlock_of_the_greedy_only() {
    let mut out = Vec::new();
    assert_eq!(large::all(&mut out, 5, &Limits::default).unwrap(), 0);
    let text = String::from_utf8(out).unwrap();
    assert_eq!(["holds: ", "FAILS: ", "not found: "].map(|verdict| text.matches(verdict).count()), [3, 2, 1], "{text}");
    assert_eq!(text.matches("→ LLLLL\n      this state breaks the invariant").count(), 2, "{text}");
}

/// With no, weak and strong fairness.
fn starves(protocol: &impl Protocol) -> [bool; 3] {
    let system = protocol.system();
    Scheduler::ALL.map(|scheduler| scheduler.starve(protocol, &system, Limits::default()).unwrap().is_some())
}

#[test]
fn starvation_depends_on_the_scheduler() {
    assert_eq!(starves(&Peterson::Correct), [false, false, false]);
    assert_eq!(starves(&Lock::Ticket), [true, false, false]);
    assert_eq!(starves(&Lock::TestAndSet), [true, true, false]);
    assert_eq!(starves(&Philosophers { count: 4, manners: Manners::Ordered }), [true, true, false]);
    assert_eq!(starves(&Philosophers { count: 4, manners: Manners::Polite }), [true, true, true]);

    let mut out = Vec::new();
    assert_eq!(starvation::all(&mut out, 3, &Limits::default).unwrap(), 0);
    assert_eq!(String::from_utf8(out).unwrap().matches("FAILS: ").count(), 8);
}

#[test]
fn the_locks_are_safe_but_their_users_may_think_for_ever() {
    for lock in [Lock::TestAndSet, Lock::Ticket] {
        assert_eq!(failed_checks(&lock), [NoLivelock, NoStarvation]);
    }
}

fn report(philosophers: usize, limit: u64) -> (String, usize) {
    let mut out = Vec::new();
    let undecided = report::all(&mut out, philosophers, &|| Limits::default().judgments(limit)).unwrap();
    (String::from_utf8(out).unwrap(), undecided)
}

#[test]
fn the_report_has_each_verdict_and_trace() {
    let (text, undecided) = report(3, 1000);
    assert_eq!((text.matches("holds: ").count(), text.matches("FAILS: ").count(), undecided), (17, 8, 0), "{text}");
    assert!(text.contains("takes the left fork → LLL\n      this state breaks the invariant"), "{text}");
}

#[test]
fn a_table_beyond_the_limit_is_undecided() {
    let (text, undecided) = report(100, 200);
    assert_eq!(text.matches("UNDECIDED: ").count(), undecided);
    assert_eq!(text.matches("UNDECIDED: no deadlock").count(), 3, "{text}");
    assert!(text.contains("reached the limit of 200 judgments"), "{text}");
}

#[test]
fn a_long_check_shows_progress() {
    let lines = |interval| {
        let (sender, receiver) = mpsc::channel();
        let show = move |line: &str| sender.send(line.to_owned()).unwrap();
        let limits = progress::watch(Limits::default().steps(150_000), interval, show);
        let undecided = NoDeadlock.run(&Philosophers { count: 20, manners: Manners::Ordered }, limits).unwrap_err();
        assert_eq!(undecided.limit(), Some(Limit::Steps(150_000)));
        Vec::from_iter(receiver)
    };
    assert!(lines(Duration::ZERO)[0].contains(" judgments, "));
    assert_eq!(lines(Duration::MAX), [""; 0]);
}

#[test]
fn arguments() {
    let parse = |line: &str| options::parse(&Vec::from_iter(line.split_whitespace().map(OsString::from)));
    assert_eq!(parse(""), Ok(Command::Check { philosophers: 3, limit: 2_000_000 }));
    assert_eq!(parse("1000"), Ok(Command::Check { philosophers: 1000, limit: 32_000 }));
    assert_eq!(parse("2 50"), Ok(Command::Check { philosophers: 2, limit: 50 }));
    assert_eq!(parse("5 --help"), Ok(Command::Help));
    assert!(options::USAGE.contains("from 2 to 1000 (default: 3)"));
    for bad in ["0", "1", "-3", "1001", "2.5", "five", "99999999999999999999"] {
        assert_eq!(parse(bad), Err(format!("N must be a whole number from 2 to 1000, not \"{bad}\"")));
    }
    assert!(parse("3 0").unwrap_err().starts_with("LIMIT must be a whole number from 1 to "));
    assert_eq!(parse("3 10 x"), Err("unexpected argument \"x\"".into()));
}
