//! Linear cost, counted in calls of the user's closures, and depth on a test thread's small stack.

use std::cell::Cell;

use corules::Judgment;
use corules::prelude::*;
use corules::temporal::{self, Ending, ListProperty, SystemProperty, TransitionSystem};

use crate::Test;

const SIZE: u32 = 1000;

/// Far below the `SIZE / 2` of a quadratic method.
const CALLS_EACH: u32 = 40;

fn counted<T>(calls: &Cell<u32>, result: T) -> T {
    calls.set(calls.get() + 1);
    result
}

#[track_caller]
fn assert_linear(calls: &Cell<u32>) {
    let calls = calls.take();
    assert!(calls <= CALLS_EACH * SIZE, "{calls} calls for {SIZE} states or elements");
}

#[test]
fn many_initial_states_and_many_queries_stay_linear() -> Test {
    fn ask_all<'a, J: Judgment>(calls: &Cell<u32>, make: impl Fn() -> SystemProperty<'a, u32, (), J>) -> Test {
        make().trace()?;
        assert_linear(calls);
        for is_forwards in [true, false] {
            let mut property = make();
            for n in 0..SIZE {
                property.holds_from(if is_forwards { n } else { SIZE - 1 - n })?;
            }
            assert_linear(calls);
        }
        Ok(())
    }

    let calls = &Cell::new(0);
    let ring = TransitionSystem::new(0..SIZE, |&n| counted(calls, [((), (n + 1) % SIZE), ((), (n + 2) % SIZE)]));
    let conditions: [fn(&u32) -> bool; 5] = [|_| true, |_| false, |&n| n == 0, |&n| n > 0, |&n| n % 100 < 2];
    for wanted in conditions {
        ask_all(calls, || ring.invariant(wanted))?;
        ask_all(calls, || ring.reachable(wanted))?;
        ask_all(calls, || ring.inevitable(wanted))?;
        ask_all(calls, || ring.infinitely_often(wanted))?;
        ask_all(calls, || ring.leads_to(|_| true, wanted))?;
        ask_all(calls, || ring.stays_reachable(wanted))?;
    }
    Ok(())
}

#[test]
fn asking_about_every_tail_stays_linear() -> Test {
    fn ask_all<J: Judgment>(calls: &Cell<u32>, mut property: ListProperty<'_, u32, J>) -> Test {
        let mut list = Colist::cycle(1..=SIZE);
        for _ in 0..SIZE {
            property.holds(&list)?;
            let Cons(_, tail) = list.observe() else { panic!("the list is infinite") };
            list = tail;
        }
        assert_linear(calls);
        Ok(())
    }

    let calls = &Cell::new(0);
    let conditions: [fn(u32) -> bool; 3] = [|n| n == SIZE, |n| n != SIZE, |n| n % 100 == 0];
    for condition in conditions {
        let wanted = |&n: &u32| counted(calls, condition(n));
        ask_all(calls, temporal::eventually(wanted))?;
        ask_all(calls, temporal::always(wanted))?;
        ask_all(calls, temporal::infinitely_often(wanted))?;
        ask_all(calls, temporal::eventually_always(wanted))?;
        ask_all(calls, temporal::until(|_| true, wanted))?;
        ask_all(calls, temporal::leads_to(|_| true, wanted))?;
    }
    Ok(())
}

/// Deep enough to overflow a test thread's stack with any recursion, and quick in a debug build.
const DEPTH: u32 = if cfg!(debug_assertions) { 25_000 } else { 1_000_000 };

/// The states up to `DEPTH`, of which the later half form a cycle.
fn lasso() -> TransitionSystem<'static, u32, char> {
    TransitionSystem::new([0], |&n| [if n < DEPTH { ('+', n + 1) } else { ('<', DEPTH / 2) }])
}

#[test]
fn deep_paths() -> Test {
    let system = lasso();
    for trace in [system.invariant(|&n| n < DEPTH).trace()?, system.reachable(|&n| n == DEPTH).trace()?] {
        assert!(trace.unwrap().states().copied().eq(0..=DEPTH));
    }
    assert_eq!(system.stays_reachable(|&n| n == DEPTH / 2 - 1).trace()?.unwrap().last(), &(DEPTH / 2));
    Ok(())
}

#[test]
fn deep_lassos() -> Test {
    let trace = lasso().leads_to(|&n| n == DEPTH / 4, |&n| n == 0).trace()?.unwrap();
    assert!(trace.states().copied().eq((0..=DEPTH).chain([DEPTH / 2])));
    assert_eq!(trace.ending(), Ending::Cycle { start: DEPTH as usize / 2 });
    assert!(trace.to_string().lines().count() < 60 && format!("{trace:#?}").lines().count() < 60);
    Ok(())
}

#[test]
fn deep_proofs() -> Test {
    let system = lasso();
    let mut property = system.infinitely_often(|&n| n == DEPTH);
    let proof = property.prove()?.into_result().unwrap();
    property.verify(&proof).unwrap();

    let mut property = temporal::leads_to(|_| true, |&n| n == DEPTH);
    let proof = property.prove(&Colist::cycle(0..=DEPTH))?.into_result().unwrap();
    property.verify(&proof).unwrap();
    Ok(())
}
