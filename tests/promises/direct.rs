//! Calls above facts that are not recursive, whose outputs are listed without a model, keep the promises too.

use std::panic::{AssertUnwindSafe, catch_unwind};

use corules::__private::{Activity, count};
use corules::{Limit, prelude::*};

corules! {
    struct Numbers;

    fact divisor(cell: u8) -> u32;

    inductive quotient(cell: u8) -> u32;
    rule exact: quotient(cell) -> 12 / n where divisor(cell) -> n, if 12 % n == 0;
    rule rounded: quotient(cell) -> 12 / n where divisor(cell) -> n, if 12 % n != 0, warn!("{n} leaves a rest");

    inductive multiple(cell: u8) -> u32;
    rule each: multiple(cell) -> k * n where divisor(cell) -> n, exists k in 0..;
}

#[test]
fn outputs_come_once_with_their_proofs_and_warnings() -> Result<(), Box<dyn std::error::Error>> {
    let mut numbers = Numbers.solver();
    for n in [5, 3, 7, 12] {
        numbers.insert(Divisor::new(0, n));
    }
    assert_eq!((numbers.quotient(0).answers()?, numbers.quotient(1).answers()?), (vec![4, 1, 2], vec![]));
    assert_eq!(count(&mut numbers, Activity::Direct), 2);
    assert!(!numbers.quotient(0).is(3).holds()? && !numbers.quotient(1).holds()?);

    let proof = numbers.quotient(0).is(2).prove()?.into_result()?;
    numbers.verify(&proof)?;
    let mut warnings = |output| numbers.quotient(0).is(output).diagnose().map(|all| all.warnings().count());
    assert_eq!([4, 1, 2].map(&mut warnings), [Ok(0), Ok(0), Ok(1)]);
    Ok(())
}

#[test]
fn a_limit_or_a_panic_leaves_the_list_open() {
    let mut numbers = Numbers.solver().with_limits(Limits::default().judgments(100));
    numbers.insert(Divisor::new(0, 3));
    let undecided = numbers.multiple(0).answers().unwrap_err();
    assert_eq!((undecided.limit(), undecided.predicate()), (Some(Limit::Judgments(100)), Some("multiple")));
    numbers.set_limits(Limits::default());
    assert_eq!(numbers.multiple(0).is(900).holds(), Ok(true));

    numbers.insert(Divisor::new(0, 0));
    for _ in 0..2 {
        assert!(catch_unwind(AssertUnwindSafe(|| numbers.quotient(0).answers())).is_err());
    }
    numbers.set(Divisor::new(0, 6));
    assert_eq!((numbers.quotient(0).answers(), numbers.quotient(0).is(4).holds()), (Ok(vec![2]), Ok(false)));
}
