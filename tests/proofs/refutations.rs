//! Every cause of a refutation, with the source text, line and `forall` item at which each rule stops.

use corules::prelude::*;
use corules::{Attempt, Cause, Obstacle, Refutation};

use crate::line_of;
use WhyGoal as Goal;

corules! {
    struct Why;

    inductive small(n: u32);
    rule listed: small(0..=3);

    inductive big(n: u32);
    rule above: big(n) where
        if n > 100;
    rule unwrapped: big(n) where
        let Some(_) = n.checked_sub(100);
    rule among: big(n) where
        exists 100..=200 in [n];

    inductive not_small(n: u32);
    rule denied: not_small(n) where !small(n);

    inductive double(n: u32) -> u32;
    rule twice: double(n) -> 2 * n;

    inductive doubles_to_a_digit(n: u32);
    rule digit: doubles_to_a_digit(n) where double(n) -> 0..=9;

    inductive all_small(rows: Vec<Vec<Option<u32>>>);
    rule cells: all_small(rows) where
        forall row in rows {
            forall Some(cell) in row {
                small(cell)
            }
        };

    /// 0 leads into the cycle 1, 2, 3.
    inductive needs(n: u32);
    rule next: needs(n) where needs(n % 3 + 1);

    flexible max_elem(xs: Colist<u32>) -> u32;
    rule max_h: max_elem(~Cons(x, ~Nil)) -> x;
    rule max_t: max_elem(~Cons(x, xs)) -> u32::max(x, y) where max_elem(xs) -> y;
    corule co_max_h: max_elem(~Cons(x, _)) -> x;

    flexible often_zero(xs: Colist<u32>);
    rule tail: often_zero(~Cons(_, xs)) where often_zero(xs);
    corule head: often_zero(~Cons(0, _));

    /// Nothing concludes 1. From 2 on there are only corules, so those fail at once and are in the bound by a long way.
    flexible remote(n: u32) -> u32;
    rule both: remote(0) -> 0 where forall n in [2, 1] { remote(n) -> x, if x == 0 };
    corule further: remote(n @ 2..100_000) -> x where remote(n + 1) -> x;
    corule there: remote(100_000) -> 0;

    /// From 1 on, the bound has just the output 0, and no search can tell whether that holds.
    flexible unsettled(n: u32) -> u32;
    rule picky: unsettled(0) -> 0 where forall n in [1] { unsettled(n) -> x, if x == 1 };
    rule onward: unsettled(n @ 1..) -> 0 where unsettled(n + 1) -> 0;
    corule granted: unsettled(1..) -> 0;
}

fn refuted<P>(verdict: Result<Verdict<P, Refutation<Goal>>, Undecided>) -> Refutation<Goal> {
    verdict.unwrap().into_result().err().expect("the judgment is false")
}

#[track_caller]
fn assert_stops(attempt: &Attempt<Goal>, rule: &str, text: &str, obstacle: &Obstacle<Goal>) {
    assert_eq!((attempt.rule(), attempt.at().text(), attempt.obstacle()), (rule, text, obstacle));
    assert_eq!((attempt.at().file(), attempt.at().line()), (file!(), line_of(include_str!("refutations.rs"), text)));
}

#[test]
fn no_rule_matches() {
    let refutation = refuted(Why.solver().small(4).prove());
    assert_eq!((refutation.cause(), refutation.root().goal()), (Cause::NoRuleMatches, &Goal::Small { n: 4 }));
    assert_stops(&refutation.root().attempts()[0], "listed", "small(0..=3)", &Obstacle::NoMatch);
    assert!(refutation.cycle().is_empty() && refutation.root().followed().is_none());
}

#[test]
fn each_kind_of_condition_fails() {
    let refutation = refuted(Why.solver().big(7).prove());
    let [above, unwrapped, among] = refutation.root().attempts() else { panic!("{refutation}") };
    assert_eq!(refutation.cause(), Cause::ConditionFailed);
    assert_stops(above, "above", "if n > 100", &Obstacle::ConditionFailed);
    assert_stops(unwrapped, "unwrapped", "let Some(_) = n.checked_sub(100)", &Obstacle::ConditionFailed);
    assert_stops(among, "among", "exists 100..=200 in [n]", &Obstacle::NoItem);
}

#[test]
fn a_negated_premise_holds() {
    let refutation = refuted(Why.solver().not_small(2).prove());
    assert_eq!(refutation.cause(), Cause::NegatedPremiseHolds);
    let obstacle = Obstacle::NegatedPremiseHolds(Goal::Small { n: 2 });
    assert_stops(&refutation.root().attempts()[0], "denied", "!small(n)", &obstacle);
}

#[test]
fn the_output_is_another() {
    let ten = Goal::Double { n: 5, output: Some(10) };
    let refutation = refuted(Why.solver().double(5).is(11).prove());
    assert_eq!((refutation.cause(), refutation.root().instead()), (Cause::OtherOutput, &[ten.clone()][..]));
    assert_stops(&refutation.root().attempts()[0], "twice", "double(n) -> 2 * n", &Obstacle::OtherOutput(ten.clone()));

    let refutation = refuted(Why.solver().doubles_to_a_digit(5).prove());
    assert_eq!(refutation.cause(), Cause::ConditionFailed);
    assert_stops(&refutation.root().attempts()[0], "digit", "double(n) -> 0..=9", &Obstacle::OutputMismatch(ten));
}

#[test]
fn the_item_of_each_forall() {
    let refutation = refuted(Why.solver().all_small(vec![vec![Some(1)], vec![None, Some(2), Some(8)]]).prove());
    let attempt = refutation.query().followed().unwrap();
    assert_stops(attempt, "cells", "small(cell)", &Obstacle::PremiseFails(Goal::Small { n: 8 }));
    let items: Vec<_> = attempt.items().iter().map(|item| (item.forall().text(), item.index(), item.text())).collect();
    let expected =
        [("forall row in rows", 1, Some("[None, Some(2), Some(8)]")), ("forall Some(cell) in row", 2, Some("Some(8)"))];
    assert_eq!(items, expected);
    assert_eq!((refutation.path().len(), refutation.root().goal()), (2, &Goal::Small { n: 8 }));
}

#[test]
fn only_circular_support() {
    let refutation = refuted(Why.solver().needs(0).prove());
    assert_eq!(refutation.cause(), Cause::CircularSupport { start: 1 });
    assert!(refutation.cycle().iter().map(|failure| failure.goal().clone()).eq([1, 2, 3].map(|n| Goal::Needs { n })));
    let back = Obstacle::PremiseFails(Goal::Needs { n: 1 });
    assert_stops(refutation.root().followed().unwrap(), "next", "needs(n % 3 + 1)", &back);
}

#[test]
fn outside_the_bound() {
    let refutation = refuted(Why.solver().often_zero(Colist::lasso([0], [1])).prove());
    assert_eq!(refutation.cause(), Cause::OutsideBound);
    assert!(refutation.path().iter().map(|failure| failure.is_bounded()).eq([Some(true), Some(false)]));
    let corule = refutation.root().attempts().iter().find(|attempt| attempt.is_corule()).unwrap();
    assert_stops(corule, "head", "often_zero(~Cons(0, _))", &Obstacle::NoMatch);
}

#[test]
fn a_premise_that_fails_within_the_bound_is_not_why_a_goal_is_outside_it() {
    let mut solver = Why.solver();
    assert_eq!(solver.remote(1).answers(), Ok(vec![]));
    let refutation = refuted(solver.remote(0).prove());
    assert_eq!((refutation.cause(), refutation.root().is_bounded()), (Cause::OutsideBound, Some(false)));
    let unbounded = Obstacle::PremiseFails(Goal::Remote { n: 1, output: None });
    assert_stops(&refutation.root().attempts()[0], "both", "remote(n) -> x", &unbounded);
}

#[test]
fn unsettled_outputs_show_why_a_goal_is_outside_the_bound() {
    let refutation = refuted(Why.solver().unsettled(0).prove());
    assert_eq!(refutation.root().is_bounded(), Some(false));
    assert_stops(&refutation.root().attempts()[0], "picky", "if x == 1", &Obstacle::ConditionFailed);
}

#[test]
fn why_the_maximum_of_one_two_one_two_is_neither_three_nor_one() {
    let xs = Colist::cycle([1, 2]);
    let two = [Goal::MaxElem { xs: xs.clone(), output: Some(2) }];
    let three = refuted(Why.solver().max_elem(xs.clone()).is(3).prove());
    assert_eq!(
        (three.cause(), three.query().is_bounded(), three.query().instead()),
        (Cause::OutsideBound, Some(false), &two[..])
    );
    let one = refuted(Why.solver().max_elem(xs).is(1).prove());
    assert_eq!(
        (one.cause(), one.query().is_bounded(), one.query().instead()),
        (Cause::OtherOutput, Some(true), &two[..])
    );
}
