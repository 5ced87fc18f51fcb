//! Repeated variables, `~`, and Rust's own patterns.

use std::rc::Rc;
use std::sync::Arc;

use corules::prelude::*;

use crate::{Test, sorted};

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Point {
    x: i32,
    y: i32,
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
enum Term {
    Zero,
    Name(String),
    Neg(Box<Term>),
    Add(Rc<Term>, Arc<Term>),
}

use Term::{Add, Name, Neg, Zero};

const ANSWER: i32 = 42;

#[test]
fn a_repeated_variable_is_an_equality() -> Test {
    corules! {
        struct Equal;

        inductive across(a: String, b: String, c: String);
        rule same: across(s, s, s);

        inductive palindrome(items: &'static [u8]);
        rule short: palindrome([] | [_]);
        rule ends: palindrome([x, middle @ .., x]) where palindrome(middle);

        inductive tail(rest: [u8; 2], all: [u8; 3]);
        rule rest: tail(rest, [_, rest @ ..]);

        inductive column(x: i32, point: Point);
        rule shorthand: column(x, Point { x, .. });

        inductive diagonal(point: Point);
        rule within: diagonal(Point { x, y: x });

        inductive small_twin(a: u8, b: u8);
        rule range: small_twin(x, x @ ..10);
    }
    let mut equal = Equal.solver();
    assert!(equal.across("a".into(), "a".into(), "a".into()).holds()?);
    assert!(!equal.across("a".into(), "a".into(), "b".into()).holds()?);
    assert!(equal.palindrome(b"level").holds()? && !equal.palindrome(b"label").holds()?);
    assert!(equal.tail([2, 3], [1, 2, 3]).holds()? && !equal.tail([1, 2], [1, 2, 3]).holds()?);
    assert!(equal.column(1, Point { x: 1, y: 2 }).holds()? && !equal.column(2, Point { x: 1, y: 2 }).holds()?);
    assert!(equal.diagonal(Point { x: 1, y: 1 }).holds()? && !equal.diagonal(Point { x: 1, y: 2 }).holds()?);
    assert!(equal.small_twin(3, 3).holds()? && !equal.small_twin(3, 4).holds()? && !equal.small_twin(10, 10).holds()?);
    Ok(())
}

#[test]
fn an_equality_looks_through_a_reference_on_either_side() -> Test {
    corules! {
        struct Words { known: Vec<String> }

        inductive starts(x: u8, items: &'static [u8]);
        rule head: starts(x, [x, ..]);

        inductive ends(items: &'static [&'static str], x: &'static str);
        rule last: ends([.., x], x);

        inductive upper(word: &'static str) -> String;
        rule shout: upper(word) -> word.to_uppercase();

        inductive is_known(word: &'static str);
        rule listed: is_known(word) where exists known in &self.known, upper(word) -> known;
    }
    let mut words = Words { known: vec!["A".into(), "B".into()] }.solver();
    assert!(words.starts(1, &[1, 2]).holds()? && !words.starts(2, &[1, 2]).holds()?);
    assert!(words.ends(&["a", "b"], "b").holds()? && !words.ends(&["a", "b"], "a").holds()?);
    assert!(words.is_known("b").holds()? && !words.is_known("c").holds()?);
    Ok(())
}

#[test]
fn alternatives_bind_independently_and_the_first_that_matches_is_taken() -> Test {
    corules! {
        struct Choice;

        inductive either(value: Result<u8, u8>) -> u8;
        rule both: either(Ok(x) | Err(x)) -> x;

        inductive first(pair: (u8, u8)) -> u8;
        rule overlap: first((x, 1..) | (1.., x)) -> x;

        inductive has(x: u8, pair: (u8, u8));
        rule compared: has(x, (x, _) | (_, x));

        inductive partner(x: String, pair: (String, String)) -> String;
        rule other: partner(x, (x, y) | (y, x)) -> y;

        inductive pair() -> (u8, u8);
        rule only: pair() -> (1, 2);

        inductive in_pair(x: u8);
        rule output: in_pair(x) where pair() -> (x, _) | (_, x);
    }
    let mut choice = Choice.solver();
    assert_eq!(choice.either(Err(3)).answers()?, [3]);
    assert_eq!(choice.first((1, 2)).answers()?, [1]);
    for x in 0..4 {
        assert_eq!(choice.has(x, (1, 2)).holds()?, x == 1 || x == 2);
        assert_eq!(choice.in_pair(x).holds()?, x == 1 || x == 2);
    }
    assert_eq!(choice.partner("b".into(), ("a".into(), "b".into())).answers()?, ["a"]);
    Ok(())
}

#[test]
fn tilde_observes_at_any_depth() -> Test {
    corules! {
        struct Streams;

        inductive stutters(xs: Colist<u8>) -> Colist<u8>;
        rule nested: stutters(~Cons(x, rest @ ~Cons(x, _))) -> rest;

        inductive corner(rows: Option<Colist<Colist<u8>>>) -> u8;
        rule inside: corner(Some(~Cons(~Cons(x, _), _))) -> x;

        inductive head(xs: &'static Colist<u8>) -> u8;
        rule twice: head(~~Cons(x, _)) -> x;

        inductive dull(xs: Colist<u8>);
        rule alternatives: dull(~(Nil | Cons(0, _)));

        inductive third(xs: Colist<u8>) -> u8;
        rule output: third(xs) -> x where stutters(xs) -> ~Cons(_, rest), let ~Cons(x, _) = rest;

        inductive heads(lists: Vec<Colist<u8>>) -> u8;
        rule quantified: heads(lists) -> x where
            forall ~~Cons(y, _) in &lists { if y > 0 }, exists ~Cons(x, _) in lists;
    }
    let mut streams = Streams.solver();
    assert_eq!(streams.stutters([1, 1, 2].into()).answers()?, [Colist::from([1, 2])]);
    assert_eq!(streams.stutters([1, 2, 2].into()).answers()?, []);
    assert_eq!(streams.corner(Some([Colist::from([7, 8])].into())).answers()?, [7]);
    assert_eq!(streams.head(Box::leak(Box::new([5].into()))).answers()?, [5]);
    assert!(streams.dull([].into()).holds()? && streams.dull([0].into()).holds()?);
    assert!(!streams.dull([1].into()).holds()?);
    assert_eq!(streams.third([1, 1, 2].into()).answers()?, [2]);
    assert_eq!(sorted(streams.heads(vec![[2].into(), [].into(), [1, 0].into()]).answers()?), [1, 2]);
    assert_eq!(streams.heads(vec![[2].into(), [0].into()]).answers()?, []);
    Ok(())
}

#[test]
fn tilde_sees_through_pointers() -> Test {
    corules! {
        struct Algebra;

        inductive simpler(term: Term) -> Term;
        rule double: simpler(Neg(~Neg(~t))) -> t;
        rule unit: simpler(Add(~Zero, ~t)) -> t;
        rule cancel: simpler(Add(~t @ Name(_), ~Neg(~t))) -> Zero;

        inductive named(term: &'static Term) -> String;
        rule reference: named(~Name(name)) -> name;
    }
    let (mut algebra, name) = (Algebra.solver(), |name: &str| Name(name.into()));
    assert_eq!(algebra.simpler(Neg(Neg(name("a").into()).into())).answers()?, [name("a")]);
    assert_eq!(algebra.simpler(Add(Zero.into(), name("a").into())).answers()?, [name("a")]);
    assert_eq!(algebra.simpler(Add(name("a").into(), Neg(name("a").into()).into())).answers()?, [Zero]);
    assert_eq!(algebra.simpler(Add(name("a").into(), Neg(name("b").into()).into())).answers()?, []);
    assert_eq!(algebra.named(Box::leak(name("a").into())).answers()?, ["a"]);
    Ok(())
}

#[test]
fn rusts_own_patterns_mean_what_they_always_do() -> Test {
    corules! {
        struct Plain<'a> { terms: &'a [Term] }

        inductive kind(n: i32, text: &'a str) -> &'static str;
        rule constant: kind(ANSWER, _) -> "answer";
        rule path: kind(i32::MAX, _) -> "largest";
        rule negative: kind(-1, "") -> "minus one";

        inductive name(term: &'a Term) -> &'a str;
        rule by_default: name(Name(name)) -> name;
        rule nested: name(Neg(inner)) -> found where name(inner) -> found;
        rule unit: name(Zero) -> "0";

        inductive stored(index: usize) -> &'a str;
        rule by_ref: stored(index) -> name where let Name(ref name) = self.terms[index];

        inductive doubled(term: Term) -> (Term, String);
        rule at: doubled(whole @ Name(ref name)) -> (whole, name.repeat(2));

        inductive norm(point: &'a Point) -> i32;
        rule dereferenced: norm(&Point { x, y }) -> x.abs() + y.abs();
    }
    let (terms, point) = ([Name("a".into()), Neg(Zero.into())], Point { x: -1, y: 2 });
    let mut plain = Plain { terms: &terms }.solver();
    assert_eq!(plain.kind(42, "").answers()?, ["answer"]);
    assert_eq!(plain.kind(i32::MAX, "").answers()?, ["largest"]);
    assert_eq!(plain.kind(-1, "").answers()?, ["minus one"]);
    assert!(!plain.kind(-1, "x").holds()?);
    assert_eq!([plain.name(&terms[0]).answers()?, plain.name(&terms[1]).answers()?], [["a"], ["0"]]);
    assert_eq!([plain.stored(0).answers()?, plain.stored(1).answers()?].concat(), ["a"]);
    assert_eq!(plain.doubled(terms[0].clone()).answers()?, [(terms[0].clone(), "aa".into())]);
    assert_eq!(plain.norm(&point).answers()?, [3]);
    Ok(())
}
