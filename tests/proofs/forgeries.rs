//! Each way in which a proof can be wrong, and what `Invalid` then says.

use corules::dynamic::{Applied, Checker, Fact, Instances, Rules};
use corules::prelude::*;
use corules::{Invalid, Limit};

use crate::line_of;

corules! {
    struct Numbers;

    inductive even(n: u32);
    rule zero: even(0);
    rule step: even(n) where
        if n >= 2,
        even(n - 2);
    rule same: even(n) where even(n);

    inductive odd(n: u32);
    rule not_even: odd(n) where !even(n);

    inductive half(n: u32) -> u32;
    rule halve: half(n) -> n / 2 where even(n);

    inductive mixed(a: u32, b: u32);
    rule both: mixed(a, b) where half(a) -> 1.., half(b) -> a;

    inductive evens(ns: Vec<u32>);
    rule each: evens(ns) where forall n in ns { even(n) };

    inductive has_even(ns: Vec<u32>);
    rule some: has_even(ns) where exists n in ns, even(n);

    coinductive avoids(bad: u32, n: u32);
    rule next: avoids(bad, n) where if n != bad, avoids(bad, n + 1);

    coinductive branches(n: u32);
    rule fork: branches(n @ 0..5) where branches(n + 1), branches(n + 2);

    inductive rests(bad: u32);
    rule on: rests(bad) where avoids(bad, 0);

    flexible returns(n: u32);
    rule stay: returns(n @ 0..10) where returns(n);
    rule down: returns(n @ 1..) where returns(n - 1);
    corule home: returns(0 | 20);
}

fn even(n: u32) -> Derivation<Even> {
    Derivation::new(Even::new(n), if n < 2 { EvenInd::Zero } else { EvenInd::Step(even(n - 2)) })
}

fn half(n: u32, output: u32) -> Derivation<Half> {
    Derivation::new(Half::new(n, output), HalfInd::Halve(even(n)))
}

fn avoids(bad: u32, n: u32) -> Witness<Avoids> {
    Witness::lazy(Avoids::new(bad, n), move || AvoidsStep::Next(avoids(bad, n + 1)))
}

/// Asserts the judgment, the rule, the text and line of the place at fault, and a part of the reason.
#[track_caller]
fn assert_blames(verified: Result<(), Invalid>, [judgment, rule, place, reason]: [&str; 4]) {
    let invalid = verified.expect_err("the proof is wrong");
    let (at, message) = (invalid.at().expect("a place"), invalid.to_string());
    assert_eq!((invalid.rule(), at.text(), at.file()), (Some(rule), place, file!()), "{message}");
    assert_eq!(at.line(), line_of(include_str!("forgeries.rs"), place), "{message}");
    assert!([judgment, rule, place, reason].iter().all(|part| message.contains(part)), "{message}");
    assert!(invalid.undecided().is_none());
}

#[test]
fn another_rule() {
    let verified = Numbers.solver().verify(&Derivation::new(Even::new(4), EvenInd::Zero));
    assert_blames(verified, ["even(4)", "zero", "even(0)", "do not match"]);
}

#[test]
fn a_false_condition() {
    let verified = Numbers.solver().verify(&Derivation::new(Even::new(1), EvenInd::Step(even(0))));
    assert_blames(verified, ["even(1)", "step", "if n >= 2", "fails"]);
}

#[test]
fn a_fault_deep_inside_names_its_own_node() {
    assert_blames(Numbers.solver().verify(&half(41, 20)), ["even(1)", "zero", "even(0)", "do not match"]);
}

#[test]
fn another_output() {
    let verified = Numbers.solver().verify(&half(4, 3));
    assert_blames(verified, ["half(4) -> 3", "halve", "half(n) -> n / 2", "concludes half(4) -> 2"]);
}

#[test]
fn wrong_premises() {
    let verify = |a, b, first, second| {
        Numbers.solver().verify(&Derivation::new(Mixed::new(a, b), MixedInd::Both(first, second)))
    };
    verify(2, 4, half(2, 1), half(4, 2)).unwrap();
    assert_blames(verify(2, 4, half(4, 2), half(2, 1)), ["mixed(2, 4)", "both", "half(a) -> 1..", "half(4) -> 2"]);
    assert_blames(verify(0, 0, half(0, 0), half(0, 0)), ["mixed(0, 0)", "both", "half(a) -> 1..", "does not match"]);
    assert_blames(verify(2, 6, half(2, 1), half(6, 3)), ["mixed(2, 6)", "both", "half(b) -> a", "half(6) -> 2"]);
}

#[test]
fn forall_items_dropped_added_or_swapped() {
    let verify = |items: &[u32]| {
        let premises = items.iter().copied().map(even).collect();
        Numbers.solver().verify(&Derivation::new(Evens::new(vec![2, 4]), EvensInd::Each(premises)))
    };
    verify(&[2, 4]).unwrap();
    assert_blames(verify(&[2]), ["evens([2, 4])", "each", "forall n in ns", "more items"]);
    assert_blames(verify(&[]), ["evens([2, 4])", "each", "forall n in ns", "more items"]);
    assert_blames(verify(&[2, 4, 4]), ["evens([2, 4])", "each", "forall n in ns", "the proof has 3"]);
    assert!(verify(&[4, 2]).unwrap_err().to_string().contains("needs even(2)"));
}

#[test]
fn a_choice_that_exists_does_not_offer() {
    let verify = |ns, n| Numbers.solver().verify(&Derivation::new(HasEven::new(ns), HasEvenInd::Some(even(n))));
    verify(vec![1, 2, 4], 4).unwrap();
    assert!(verify(vec![1, 2, 4], 6).unwrap_err().to_string().contains("the proof is of even(6)"));
    assert_blames(verify(vec![], 0), ["has_even([])", "some", "exists n in ns", "no item"]);
}

#[test]
fn a_negated_premise_that_holds() {
    let verify = |n| Numbers.solver().verify(&Derivation::new(Odd::new(n), OddInd::NotEven));
    verify(3).unwrap();
    assert_blames(verify(4), ["odd(4)", "not_even", "!even(n)", "even(4) holds"]);
}

#[test]
fn a_circular_forgery() {
    let forged = Derivation::new(Even::new(1), EvenInd::Same(Derivation::new(Even::new(1), EvenInd::Zero)));
    assert_blames(Numbers.solver().verify(&forged), ["even(1)", "zero", "even(0)", "do not match"]);
}

#[test]
fn a_true_judgment_in_the_table_excuses_nothing() {
    let mut solver = Numbers.solver();
    assert!(solver.even(4).holds().unwrap());
    assert!(
        solver
            .verify(&Derivation::new(Even::new(6), EvenInd::Step(Derivation::new(Even::new(4), EvenInd::Zero))))
            .is_err()
    );
}

#[test]
fn a_witness_is_checked_to_exactly_the_depth_asked() {
    let mut solver = Numbers.solver();
    solver.verify_to_depth(&avoids(0, 0), 0).unwrap();
    solver.verify_to_depth(&avoids(50, 0), 50).unwrap();
    assert_blames(solver.verify_to_depth(&avoids(50, 0), 51), ["avoids(50, 50)", "next", "if n != bad", "fails"]);
}

#[test]
fn a_witness_met_twice_counts_at_its_least_depth() {
    fn branches(n: u32) -> Witness<Branches> {
        Witness::lazy(Branches::new(n), move || BranchesStep::Fork(branches(n + 1), branches(n + 2)))
    }
    Numbers.solver().verify_to_depth(&branches(0), 3).unwrap();
    assert!(Numbers.solver().verify_to_depth(&branches(0), 4).is_err());
}

#[test]
fn a_witness_inside_a_derivation_is_checked_too() {
    let mut solver = Numbers.solver().with_limits(Limits::default().judgments(100));
    let rests = |bad| Derivation::new(Rests::new(bad), RestsInd::On(avoids(bad, 0)));
    assert_blames(solver.verify(&rests(9)), ["avoids(9, 9)", "next", "if n != bad", "fails"]);
    let unfinished = solver.verify(&rests(1000)).unwrap_err();
    assert_eq!(unfinished.undecided().and_then(Undecided::limit), Some(Limit::Judgments(100)));
}

fn bound(n: u32) -> Derivation<Returns> {
    Derivation::new(Returns::new(n), if n == 0 { ReturnsInd::Home } else { ReturnsInd::Down(bound(n - 1)) })
}

fn stays(bound: Derivation<Returns>) -> Witness<Returns> {
    Witness::bounded(bound.clone(), move || ReturnsStep::Stay(stays(bound.clone())))
}

#[test]
fn a_false_bound_at_any_node() {
    let false_bound = || Derivation::new(Returns::new(2), ReturnsInd::Home);
    let above = |premise: Witness<Returns>| Witness::bounded(bound(3), move || ReturnsStep::Down(premise.clone()));
    Numbers.solver().verify(&above(stays(bound(2)))).unwrap();
    for forged in [stays(false_bound()), above(stays(false_bound()))] {
        assert_blames(Numbers.solver().verify(&forged), ["returns(2)", "home", "returns(0 | 20)", "do not match"]);
    }
}

#[test]
fn a_true_bound_does_not_excuse_a_false_step() {
    let forged = stays(Derivation::new(Returns::new(20), ReturnsInd::Home));
    assert_blames(Numbers.solver().verify(&forged), ["returns(20)", "stay", "returns(n @ 0..10)", "do not match"]);
}

#[test]
fn a_corule_of_run_time_rules_proves_nothing() {
    struct OnlyCorules;
    impl Rules for OnlyCorules {
        type Judgment = ();

        fn rules(&self, (): &(), _: &mut Instances<'_, ()>) -> Result<(), Undecided> {
            Ok(())
        }

        fn corules(&self, (): &(), instances: &mut Instances<'_, ()>) -> Result<(), Undecided> {
            instances.add([])
        }
    }
    let derivation = Derivation::new(Fact::new(()), Applied::Corule(vec![]));
    let invalid =
        Checker::inductive(OnlyCorules).verify(&derivation as &Derivation<Fact<(), corules::dynamic::Inductive>>);
    assert!(invalid.unwrap_err().to_string().contains("only a flexible judgment has corules"));

    let bound = Derivation::<Fact<(), corules::dynamic::Flexible>>::new(Fact::new(()), Applied::Corule(vec![]));
    Checker::flexible(OnlyCorules).verify(&bound).unwrap();
    let invalid = Checker::flexible(OnlyCorules).verify(&Witness::bounded(bound, || Applied::Corule(vec![])));
    assert!(invalid.unwrap_err().to_string().contains("a corule is no proof step"));
}
