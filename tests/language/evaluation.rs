//! When expressions run, and how they end a query.

use std::cell::RefCell;
use std::error::Error;
use std::num::ParseIntError;

use corules::prelude::*;

use crate::Test;

#[test]
fn an_expression_runs_after_the_conditions_and_earlier_groups_to_its_left() -> Test {
    corules! {
        struct Trace(RefCell<Vec<&'static str>>);

        inductive small(n: u32);
        rule below: small(..10);

        inductive traced(n: u32) -> u32;
        rule all: traced(n @ 1..) -> self.note("output", n) where
            if self.note("if", n) != 2,
            small(self.note("positive", n)),
            !small(self.note("negated", n + 5)),
            let 7.. = self.note("let", n),
            exists 8.. in [self.note("exists", n)],
            forall m in [self.note("forall", n)] { if m > 8 };
    }
    impl Trace {
        fn note(&self, label: &'static str, n: u32) -> u32 {
            self.0.borrow_mut().push(label);
            n
        }
    }
    let order = ["if", "positive", "negated", "let", "exists", "forall", "output"];
    for (n, reached) in [(0, 0), (2, 1), (10, 2), (4, 3), (6, 4), (7, 5), (8, 6), (9, 7)] {
        let mut solver = Trace(RefCell::default()).solver();
        assert_eq!(solver.traced(n).holds()?, n == 9);
        let notes = solver.into_system().0.into_inner();
        // An expression may run more than once.
        let first_runs = notes.iter().enumerate().filter(|&(place, note)| !notes[..place].contains(note));
        assert_eq!(first_runs.map(|(_, note)| *note).collect::<Vec<_>>(), order[..reached], "for {n}");
    }
    Ok(())
}

#[test]
fn a_question_mark_ends_the_query_from_any_place() -> Test {
    fn parse(text: &str) -> Result<u32, Undecided> {
        text.parse().map_err(Undecided::other)
    }
    corules! {
        struct Fallible;

        inductive value(place: u8, text: &'static str) -> u32;
        rule output: value(0, text) -> parse(text)?;
        rule condition: value(1, text) -> 7 where if parse(text)? > 0;
        rule binding: value(2, text) -> n where let n = text.parse().map_err(Undecided::other)?;
        rule items: value(3, text) -> n where exists n in [parse(text)?];
        rule inside: value(4, text) -> 7 where forall t in [text] { if format!("{}", parse(t)?) == t };
        rule waiting: value(5, text) -> n * parse(text)? where exists one in ["1"], value(0, one) -> n;
        rule closure: value(6, text) -> [text].iter().try_fold(0, |n, t| Ok::<_, Undecided>(n + parse(t)?))?;
    }
    let mut solver = Fallible.solver();
    for place in 0..7 {
        let undecided = solver.value(place, "seven").answers().unwrap_err();
        assert!(undecided.source().is_some_and(<dyn Error>::is::<ParseIntError>), "{place}: {undecided}");
        assert_eq!(solver.value(place, "7").answers()?, [7], "{place}");
    }
    Ok(())
}

#[test]
fn a_rule_may_ask_another_solver() -> Test {
    corules! {
        struct Inner;

        inductive halts(n: u64);
        rule zero: halts(0);
        rule up: halts(n @ 1..) where halts(n + 1);
    }
    corules! {
        struct Outer(RefCell<InnerSolver>);

        inductive asks(n: u64);
        rule inner: asks(n) where if self.0.borrow_mut().halts(n).holds()?;
    }
    let mut outer = Outer(Inner.solver().with_limits(Limits::default().judgments(100)).into()).solver();
    assert!(outer.asks(0).holds()?);
    assert_eq!(outer.asks(1).holds().unwrap_err().limit(), Some(corules::Limit::Judgments(100)));
    Ok(())
}
