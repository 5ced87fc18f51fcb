//! The proof principles on the thesis's predicates. `tests/oracle` runs them on random systems.

use corules::prelude::*;
use corules::{Cause, Counterexample, Limit, Obstacle, Specification};

use ListsGoal as Goal;

type Test = Result<(), Box<dyn std::error::Error>>;

corules! {
    struct Lists;

    inductive even(n: u64);
    rule zero: even(0);
    rule after_odd: even(n @ 1..) where odd(n - 1);
    inductive odd(n: u64);
    rule after_even: odd(n @ 1..) where even(n - 1);

    flexible max_elem(xs: Colist<u64>) -> u64;
    rule max_h: max_elem(~Cons(x, ~Nil)) -> x;
    rule max_t: max_elem(~Cons(x, xs)) -> x.max(y) where max_elem(xs) -> y;
    corule co_max_h: max_elem(~Cons(x, _)) -> x;

    flexible often_even(xs: Colist<u64>);
    rule tail: often_even(~Cons(_, xs)) where often_even(xs);
    corule head: often_even(~Cons(x, _)) where even(x % 2);

    /// The list goes low, high, low, high, … for ever.
    coinductive rises(xs: Colist<u64>);
    rule up: rises(~Cons(x, rest @ ~Cons(y, _))) where if x < y, falls(rest);
    coinductive falls(xs: Colist<u64>);
    rule down: falls(~Cons(x, rest @ ~Cons(y, _))) where if x > y, rises(rest);

    /// The greatest digit that the counter shows from `n` on.
    flexible top_digit(n: u64) -> u64;
    rule next: top_digit(n) -> m.max(n % 10) where top_digit(n + 1) -> m;
    corule here: top_digit(n) -> n % 10;
}

fn small_lists() -> impl Iterator<Item = Colist<u64>> {
    Colist::enumerate(0..3, 3)
}

/// Enough items to see all of a small list.
fn items(xs: &Colist<u64>) -> Vec<u64> {
    xs.iter().take(8).copied().collect()
}

fn maximum(xs: Colist<u64>) -> Vec<u64> {
    items(&xs).into_iter().max().into_iter().collect()
}

fn counterexample<T>(verdict: Result<Verdict<T, Counterexample<Goal>>, Undecided>) -> Counterexample<Goal> {
    verdict.unwrap().into_result().err().expect("there is a counterexample")
}

fn max_elem(xs: Colist<u64>, output: u64) -> Goal {
    Goal::MaxElem { xs, output: Some(output) }
}

fn parity<'a>(is_even: fn(u64) -> bool, is_odd: fn(u64) -> bool) -> Specification<'a, Lists> {
    Specification::new().holds_when::<Even>(0..20, is_even).holds_when::<Odd>(0..20, is_odd)
}

#[test]
fn a_right_specification_passes_every_check() -> Test {
    let maximum = Specification::new().outputs::<MaxElem>(small_lists(), maximum);
    for (specification, inputs) in [(parity(|n| n % 2 == 0, |n| n % 2 == 1), 40), (maximum, small_lists().count())] {
        let mut solver = Lists.solver();
        assert_eq!(solver.check_closed(&specification)?.into_result()?.inputs, inputs);
        assert_eq!(solver.check_consistent(&specification)?.into_result()?.inputs, inputs);
        assert_eq!(solver.check_sound(&specification)?.into_result()?.inputs, inputs);
        assert_eq!(solver.check_complete(&specification)?.into_result()?.inputs, inputs);
    }
    Ok(())
}

#[test]
fn not_closed_gives_the_rule_instance() {
    let found = counterexample(Lists.solver().check_closed(&parity(|n| n % 2 == 0, |n| n % 2 == 1 && n != 7)));
    let Counterexample::NotClosed { rule, premises, conclusion, .. } = &found else { panic!("{found}") };
    assert_eq!((*rule, &premises[..], conclusion), ("after_even", &[Goal::Even { n: 6 }][..], &Goal::Odd { n: 7 }));
    assert!(found.to_string().contains("rule after_even concludes it from even(6)"), "{found}");

    let head = Specification::new().outputs::<MaxElem>(small_lists(), |xs| Vec::from_iter(xs.get(0).copied()));
    let found = counterexample(Lists.solver().check_closed(&head));
    let Counterexample::NotClosed { premises, conclusion, .. } = found else { panic!("{found}") };
    assert_eq!((premises, conclusion), (vec![max_elem([1].into(), 1)], max_elem([0, 1].into(), 1)));
}

#[test]
fn not_consistent_gives_the_member_and_what_stops_each_rule() {
    let found = counterexample(Lists.solver().check_consistent(&parity(|n| n % 2 == 0 || n == 5, |n| n % 2 == 1)));
    let Counterexample::NotConsistent(failure) = found else { panic!("{found}") };
    assert_eq!(failure.goal(), &Goal::Even { n: 5 });
    let obstacles: Vec<_> = failure.attempts().iter().map(|attempt| attempt.obstacle().clone()).collect();
    assert_eq!(obstacles, [Obstacle::NoMatch, Obstacle::PremiseFails(Goal::Odd { n: 4 })]);
}

#[test]
fn a_corule_counts_neither_for_closure_nor_for_consistency() -> Test {
    let nothing = Specification::new().holds_when::<OftenEven>(small_lists(), |_| false);
    Lists.solver().check_closed(&nothing)?.into_result()?;
    let even_head = Specification::new().holds_when::<OftenEven>([[0].into()], |xs| xs.get(0) == Some(&0));
    assert!(matches!(counterexample(Lists.solver().check_consistent(&even_head)), Counterexample::NotConsistent(_)));
    Ok(())
}

#[test]
fn unsound_shows_the_proof_and_incomplete_the_refutation() {
    let found = counterexample(Lists.solver().check_sound(&parity(|n| n % 4 == 0, |n| n % 2 == 1)));
    let Counterexample::Unsound { judgment, proof, .. } = found else { panic!("{found}") };
    assert!(judgment == Goal::Even { n: 2 } && proof.contains("odd(1)") && proof.contains("zero"), "{proof}");

    let any_item = Specification::new().outputs::<MaxElem>(small_lists(), |xs| items(&xs));
    let found = counterexample(Lists.solver().check_complete(&any_item));
    let Counterexample::Incomplete(refutation) = found else { panic!("{found}") };
    assert_eq!(refutation.query().goal(), &max_elem([0, 1].into(), 0));
}

#[test]
fn bounded_coinduction_gives_a_witness_for_each_member_in_order() -> Test {
    let specification = Specification::new().outputs::<MaxElem>(small_lists(), maximum);
    let witnesses = Lists.solver().bounded_coinduction::<MaxElem>(&specification)?.into_result()?;
    let expected = small_lists().flat_map(|xs| maximum(xs.clone()).pop().map(|max| MaxElem::new(xs, max)));
    assert!(witnesses.iter().map(|witness| witness.judgment().clone()).eq(expected));
    Ok(witnesses.iter().try_for_each(|witness| Lists.solver().verify(witness))?)
}

#[test]
fn bounded_coinduction_says_which_half_fails() -> Test {
    let xs = Colist::cycle([1, 2]);
    let always = |max| Specification::new().outputs::<MaxElem>([xs.clone()], move |_| vec![max]);
    let mut solver = Lists.solver();
    solver.check_consistent(&always(3))?.into_result()?;
    let found = counterexample(solver.bounded_coinduction::<MaxElem>(&always(3)));
    let Counterexample::NotBounded(refutation) = found else { panic!("{found}") };
    assert_eq!((refutation.query().goal(), refutation.cause()), (&max_elem(xs.clone(), 3), Cause::OutsideBound));

    let head = Specification::new().outputs::<MaxElem>([xs.clone()], |xs| Vec::from_iter(xs.get(0).copied()));
    let found = counterexample(solver.bounded_coinduction::<MaxElem>(&head));
    assert!(matches!(found, Counterexample::NotConsistent(_)) && *found.judgment() == max_elem(xs.clone(), 1));
    assert_eq!(solver.max_elem(xs).answers()?, [2]);
    Ok(())
}

#[test]
fn bounded_coinduction_follows_premises_beyond_the_inputs() -> Test {
    let goes_on = |xs: Colist<u64>| xs.get(2).is_some();
    let specification = |xs| Specification::new().holds_when::<Rises>([xs], goes_on).holds_when::<Falls>([], goes_on);
    let witnesses = Lists.solver().bounded_coinduction::<Rises>(&specification(Colist::cycle([0, 2, 1, 3])))?;
    Lists.solver().verify(&witnesses.into_result()?[0])?;

    let flattens = specification(Colist::lasso([0, 2], [1]));
    Lists.solver().check_consistent(&flattens)?.into_result()?;
    let found = counterexample(Lists.solver().bounded_coinduction::<Rises>(&flattens));
    assert_eq!(found.judgment(), &Goal::Rises { xs: Colist::cycle([1]) });
    Ok(())
}

#[test]
fn bounded_coinduction_is_undecided_on_data_that_never_repeats() {
    let specification = Specification::new().holds_when::<OftenEven>([Colist::lazy(0..)], |_| true);
    let mut solver = Lists.solver().with_limits(Limits::default().judgments(2000));
    let undecided = solver.bounded_coinduction::<OftenEven>(&specification).unwrap_err();
    assert_eq!(undecided.limit(), Some(Limit::Judgments(2000)));
}

#[test]
fn a_missing_clause_is_named() {
    let only_even = Specification::new().holds_when::<Even>(0..5, |n| n % 2 == 0);
    let undecided = Lists.solver().check_closed(&only_even).unwrap_err();
    assert!(undecided.to_string().contains("needs a clause for `odd`"), "{undecided}");
}

#[test]
fn infinitely_many_naturals_are_even() -> Test {
    let specification = Specification::new().holds_when::<OftenEven>([], |_| true);
    let solver = Lists.solver().with_limits(Limits::default().judgments(1000));
    let mut witness = solver.lazy_witness(specification, &OftenEven::new(Colist::lazy(0..)))?;
    Lists.solver().verify_to_depth(&witness, 100)?;
    // The limits count for each step, so there is no depth at which it gives up.
    for n in 0..3000 {
        assert_eq!(witness.judgment().xs.get(0), Some(&n));
        assert_eq!(witness.bound().judgment(), witness.judgment());
        let OftenEvenStep::Tail(rest) = witness.try_unfold()?;
        witness = rest;
    }
    Ok(())
}

#[test]
fn a_lazy_witness_with_an_output() -> Test {
    let specification = Specification::new().outputs::<TopDigit>([], |_| vec![9]);
    let witness = Lists.solver().lazy_witness(specification, &TopDigit::new(0, 9))?;
    Ok(Lists.solver().verify_to_depth(&witness, 100)?)
}

#[test]
fn a_lazy_witness_reports_its_first_bad_step() -> Test {
    let everything = || Specification::new().holds_when::<Rises>([], |_| true).holds_when::<Falls>([], |_| true);
    let zigzag = Colist::lazy((0..).map(|n| if n < 40 { n % 2 } else { 1 }));
    let witness = Lists.solver().lazy_witness(everything(), &Rises::new(zigzag))?;
    Lists.solver().verify_to_depth(&witness, 39)?;
    let invalid = Lists.solver().verify_to_depth(&witness, 40).unwrap_err();
    assert!(invalid.to_string().contains("not consistent") && invalid.to_string().contains("if x > y"), "{invalid}");

    let everything = Specification::new().holds_when::<OftenEven>([], |_| true);
    let witness = Lists.solver().lazy_witness(everything, &OftenEven::new(Colist::lasso([0, 0], [1])))?;
    let OftenEvenStep::Tail(last_bounded) = witness.try_unfold()?;
    assert!(last_bounded.try_unfold().unwrap_err().to_string().contains("not bounded"));
    Ok(())
}

#[test]
fn a_lazy_witness_needs_a_member_and_a_decided_bound() {
    let nine = Specification::new().outputs::<TopDigit>([], |_| vec![9]);
    let invalid = Lists.solver().lazy_witness(nine, &TopDigit::new(0, 8)).unwrap_err();
    assert!(invalid.to_string().contains("outside the specification"), "{invalid}");

    let ten = Specification::new().outputs::<TopDigit>([], |_| vec![10]);
    let solver = Lists.solver().with_limits(Limits::default().judgments(1000));
    assert!(solver.lazy_witness(ten, &TopDigit::new(0, 10)).unwrap_err().undecided().is_some());
}
