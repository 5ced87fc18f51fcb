//! Which places a diagnosis lists, and in which order.

use corules::prelude::*;

corules! {
    struct Places;

    inductive pair(a: u8, b: u8);
    rule both: pair(a, b) where
        check!(a != b, "equal"),
        digit(a) at "first",
        if b > 0 else "zero",
        match b { ..10 => {}, _ => fail!("wide") },
        check!(100 / b > 9, "small quotient");

    inductive twice(n: u8);
    rule both: twice(n) where wraps(n) at "far", digit(n) at "near", unmatched() at "a", unmatched() at "b";
    inductive wraps(n: u8);
    rule it: wraps(n) where digit(n) at ".in";
    inductive unmatched();

    inductive digit(n: u8);
    rule it: digit(n) where check!(n < 10, "large"), check!(n < 20, "huge");

    inductive typed(is_declared: bool) else "circular";
    rule declared: typed(is_declared) where if is_declared;
    rule inferred: typed(is_declared) where typed(is_declared);

    inductive worded(is_declared: bool) else "circular";
    rule declared: worded(is_declared) where if is_declared else "not declared";
    rule inferred: worded(is_declared) where worded(is_declared);

    /// `sum() -> 0` needs `sum() -> 2`, which needs `part(false) -> 2`.
    flexible sum() -> u8;
    rule both: sum() -> total where
        let terms = forall is_own in [false, true] { part(is_own) -> x } yield x,
        let total = (terms[0] + terms[1]) % 3,
        if total != 1;
    corule zero: sum() -> 0;
    flexible part(is_own: bool) -> u8;
    rule own: part(true) -> x where sum() -> x;
    rule one: part(false) -> 1;
    corule two: part(false) -> 2;

    coinductive doubles(n: u32, is_broken: bool);
    rule both: doubles(n @ 1.., is_broken) where doubles(n - 1, is_broken) at "l", doubles(n - 1, is_broken) at "r";
    rule last: doubles(0, is_broken) where warn!("odd"), check!(!is_broken, "broken");
}

#[test]
fn a_check_is_no_guard_and_an_if_is_one() -> Result<(), Undecided> {
    let mut places = Places.solver();
    assert_eq!(format!("{:#}", places.pair(11, 11).diagnose()?), "equal\nfirst: large\nwide\nsmall quotient");
    assert_eq!(format!("{:#}", places.pair(0, 0).diagnose()?), "equal\nzero");
    assert!(places.pair(1, 2).holds()? && !places.pair(1, 1).holds()?);
    Ok(())
}

#[test]
fn a_further_premise_repeats_the_first_fault_even_if_it_is_written_earlier() -> Result<(), Undecided> {
    let diagnosis = Places.solver().twice(20).diagnose()?;
    let unmatched = "a: no rule matches unmatched()\nb: no rule matches unmatched()";
    assert_eq!(format!("{diagnosis:#}"), format!("far.in: large\nnear: large\nnear: huge\n{unmatched}"));
    assert_eq!(Vec::from_iter(diagnosis.in_order().map(|fault| fault.is_repeat())), [true, false, false, false, false]);
    assert_eq!(diagnosis.len(), 4);
    let path = diagnosis.in_order().next().unwrap().path().into_iter().map(ToString::to_string);
    assert_eq!(Vec::from_iter(path), ["twice(20)", "wraps(20)", "digit(20)"]);
    Ok(())
}

#[test]
fn a_first_condition_makes_an_attempt_only_if_it_has_a_text() -> Result<(), Undecided> {
    let diagnosis = Places.solver().typed(false).diagnose()?;
    assert_eq!(Vec::from_iter(diagnosis.iter().map(|fault| fault.at().text())), ["typed(is_declared)"]);
    assert_eq!(Places.solver().worded(false).diagnose()?.to_string(), "not declared");
    Ok(())
}

#[test]
fn the_outputs_that_are_blamed_are_those_of_one_combination() -> Result<(), Undecided> {
    let diagnosis = Places.solver().sum().is(0).diagnose()?;
    assert_eq!(Vec::from_iter(diagnosis.iter().map(|fault| fault.goal().to_string())), ["part(false) -> 2"]);
    Ok(())
}

#[test]
fn a_long_chain_whose_paths_double_needs_no_stack_and_linearly_many_steps() {
    const LEN: u32 = 10_000;
    let work = |is_broken: bool| {
        let mut places = Places.solver().with_limits(Limits::default().steps(u64::from(100 * LEN)));
        let diagnosis = places.doubles(LEN, is_broken).diagnose().unwrap();
        assert_eq!(diagnosis.in_order().count(), usize::from(is_broken) * (LEN as usize + 1));
        assert_eq!(diagnosis.warnings().filter(|warning| warning.message() == "odd").count(), LEN as usize + 1);
        assert!(diagnosis.warnings().last().unwrap().trail() == format!("r{}", "l".repeat(LEN as usize - 1)));
    };
    for is_broken in [false, true] {
        std::thread::Builder::new().stack_size(1 << 18).spawn(move || work(is_broken)).unwrap().join().unwrap();
    }
}
