//! Evidence for rules with `forall … yield`, where an item holds in some ways and fails in others.

use corules::prelude::*;
use corules::{Cause, Obstacle};

corules! {
    struct Ways;

    /// 0 holds, and 9 has no rule.
    coinductive node(n: u32);
    rule fact: node(0);
    rule nested: node(1) where
        let all = forall x in [7] { forall _ in [()] { exists m in [9, 0], node(m) } } yield x,
        if all == [7];
    /// The one combination that passes has the judgment itself first, and then the reason why that fails.
    rule picky: node(2) where
        let all = forall choices in [[2, 0], [9, 0]] { exists m in choices, node(m) } yield m,
        if all == [2, 9];
    rule wide: node(3) where forall m in 10..10_000 { node(m) };
    rule far: node(10..) where let all = forall _ in [()] { exists m in [9, 0], node(m) } yield m, if all == [9];

    /// 0 and 8 are in the bound and fail, and 9 is outside it.
    flexible bounded(n: u32);
    corule granted: bounded(0 | 8);
    rule onward: bounded(1) where bounded(1);
    corule either: bounded(1) where
        let all = forall x in [7] { forall _ in [()] { exists m in [9, 8], bounded(m) } } yield x,
        if all == [7];
    rule both: bounded(2) where
        let all = forall choices in [[8, 0], [9, 0]] { exists m in choices, bounded(m) } yield m,
        if all == [8, 9];
}

#[test]
fn a_failed_choice_in_an_inner_forall_does_not_spoil_a_proof() {
    let step = Ways.solver().node(1).prove().unwrap().into_result().unwrap();
    Ways.solver().verify(&step).unwrap();
    let bound = Ways.solver().bounded(1).prove().unwrap().into_result().unwrap();
    Ways.solver().verify(&bound).unwrap();
}

#[test]
fn every_failed_way_of_a_combination_may_be_the_reason() {
    for n in [2, 3] {
        let refutation = Ways.solver().node(n).prove().unwrap().into_result().unwrap_err();
        assert_eq!((refutation.root().goal(), refutation.cause()), (&WaysGoal::Node { n: 9 }, Cause::NoRuleMatches));
    }
}

#[test]
fn a_combination_is_outside_the_bound_by_a_way_that_is() {
    let refutation = Ways.solver().bounded(2).prove().unwrap().into_result().unwrap_err();
    assert_eq!(refutation.cause(), Cause::OutsideBound);
    let mut obstacles = refutation.root().attempts().iter().map(|attempt| attempt.obstacle());
    assert!(obstacles.any(|obstacle| *obstacle == Obstacle::PremiseFails(WaysGoal::Bounded { n: 9 })), "{refutation}");
}
