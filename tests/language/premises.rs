//! Each form of premise.

use corules::prelude::*;

use crate::{Test, sorted};

corules! {
    struct Numbers;

    inductive divisor(n: u32) -> u32;
    rule divides: divisor(n) -> d where exists d in 2..n, if n.is_multiple_of(d);

    inductive composite(n: u32);
    rule any_output: composite(n) where divisor(n);

    inductive prime(n: u32);
    rule no_output: prime(n @ 2..) where !divisor(n);

    inductive odd(n: u32);
    rule literal: odd(n @ 3..) where !divisor(n) -> 2;

    inductive rough(n: u32);
    rule range: rough(n) where !divisor(n) -> ..=4;

    inductive common(a: u32, b: u32) -> u32;
    rule both: common(a, b) -> d where divisor(a) -> d, divisor(b) -> d;

    inductive only_first(a: u32, b: u32) -> u32;
    rule one: only_first(a, b) -> d where divisor(a) -> d, !divisor(b) -> d;

    inductive factors(n: u32) -> (u32, u32);
    rule pair: factors(n) -> (d, n / d) where divisor(n) -> d;

    inductive root(n: u32) -> u32;
    rule twice: root(n) -> d where factors(n) -> (d, d);

    inductive cofactor_free(n: u32, d: u32);
    rule none: cofactor_free(n, d) where !factors(n) -> (_, d);
}

#[test]
fn a_premise_holds_with_any_output_or_a_matching_one() -> Test {
    let mut numbers = Numbers.solver();
    assert!(numbers.composite(9).holds()? && !numbers.composite(7).holds()?);
    assert_eq!(sorted(numbers.common(12, 18).answers()?), [2, 3, 6]);
    assert_eq!(numbers.root(36).answers()?, [6]);
    assert_eq!(numbers.root(12).answers()?, []);
    Ok(())
}

#[test]
fn a_negated_premise_excludes_any_output_or_a_matching_one() -> Test {
    let mut numbers = Numbers.solver();
    assert!(numbers.prime(7).holds()? && !numbers.prime(9).holds()?);
    assert!(numbers.odd(9).holds()? && !numbers.odd(8).holds()?);
    assert!(numbers.rough(35).holds()? && !numbers.rough(15).holds()?);
    assert_eq!(numbers.only_first(12, 18).answers()?, [4]);
    assert!(numbers.cofactor_free(12, 5).holds()? && !numbers.cofactor_free(12, 4).holds()?);
    Ok(())
}

#[test]
fn let_binds_and_filters() -> Test {
    corules! {
        struct Parser;

        inductive number(text: &'static str) -> u64;
        rule decimal: number(text) -> n where let Ok(n) = text.parse();
        rule hex: number(text) -> n where
            if let Some(digits) = text.strip_prefix("0x"),
            if let Ok(n) = u64::from_str_radix(digits, 16);
        rule sum: number(text) -> a + b where let parts: Vec<_> = text.split('+').collect(), let [x, y] = parts[..],
            number(x) -> a, number(y) -> b,;
    }
    let mut parser = Parser.solver();
    assert_eq!(parser.number("0x10+5").answers()?, [21]);
    assert_eq!(parser.number("1+2+3").answers()?, []);
    Ok(())
}

#[test]
fn quantifiers_skip_items_that_do_not_match() -> Test {
    corules! {
        struct Slots;

        inductive filled(slots: Vec<Option<u8>>) -> u8;
        rule one: filled(slots) -> x where exists Some(x) in slots;

        inductive all_even(slots: Vec<Option<u8>>);
        rule all: all_even(slots) where forall Some(x) in slots { if x % 2 == 0 };
    }
    let mut slots = Slots.solver();
    assert_eq!(sorted(slots.filled(vec![Some(2), None, Some(1), Some(2)]).answers()?), [1, 2]);
    assert!(slots.all_even(vec![None, Some(2)]).holds()? && slots.all_even(vec![]).holds()?);
    assert!(!slots.all_even(vec![None, Some(2), Some(3)]).holds()?);
    Ok(())
}

#[test]
fn quantifiers_nest_and_keep_their_variables_inside() -> Test {
    corules! {
        struct Grid { rows: Vec<Vec<u32>> }

        inductive each_row_has_a_multiple(d: u32);
        rule nested: each_row_has_a_multiple(d) where
            forall row in &self.rows { exists &x in row, if x.is_multiple_of(d) };

        inductive dominant_row() -> usize;
        rule deeper: dominant_row() -> x where
            forall x in &self.rows { if !x.is_empty() },
            exists (x, row) in self.rows.iter().enumerate(),
            forall other in &self.rows { forall (a, b) in row.iter().zip(other) { if a >= b }, },
            forall _ in 0..3 {};
    }
    let mut grid = Grid { rows: vec![vec![1, 6], vec![3, 8], vec![2, 3]] }.solver();
    assert!(grid.each_row_has_a_multiple(3).holds()? && !grid.each_row_has_a_multiple(4).holds()?);
    assert_eq!(grid.dominant_row().answers()?, [1]);
    Ok(())
}

#[test]
fn a_forall_waits_for_outputs_of_its_own_group() -> Test {
    corules! {
        struct Tree { children: Vec<Vec<usize>> }

        /// The depth of the leaves, if they all have the same.
        inductive level(node: usize) -> u32;
        rule leaf: level(node) -> 0 where if self.children[node].is_empty();
        rule inner: level(node) -> depth + 1 where
            let [first, rest @ ..] = &self.children[node][..],
            level(*first) -> depth,
            forall &child in rest { level(child) -> other, if other == depth };
    }
    let mut tree = Tree { children: vec![vec![1, 2], vec![3, 3], vec![3], vec![], vec![0, 1]] }.solver();
    assert_eq!(tree.level(0).answers()?, [2]);
    assert_eq!(tree.level(4).answers()?, []);
    Ok(())
}
