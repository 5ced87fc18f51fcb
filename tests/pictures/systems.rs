//! The rules and the proofs that the tests print.

use std::fmt;
use std::hash::{Hash, Hasher};

use corules::Refutation;
use corules::prelude::*;

/// Text whose `Debug` escapes nothing.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Raw(pub String);

impl fmt::Debug for Raw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A number after `padding` dashes. All of them have the same hash.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Colliding {
    pub padding: usize,
    pub number: u32,
}

impl Hash for Colliding {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl fmt::Debug for Colliding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", "-".repeat(self.padding), self.number)
    }
}

corules! {
    pub struct Rules;

    flexible max_elem(xs: Colist<u32>) -> u32;
    rule max_h: max_elem(~Cons(x, ~Nil)) -> x;
    rule max_t: max_elem(~Cons(x, xs)) -> u32::max(x, y) where max_elem(xs) -> y;
    corule co_max_h: max_elem(~Cons(x, _)) -> x;

    inductive chain(n: u32);
    rule zero: chain(0);
    rule next: chain(n @ 1..) where chain(n - 1);

    /// It has 2^n paths.
    inductive twice(n: u32);
    rule zero: twice(0);
    rule both: twice(n @ 1..) where twice(n - 1), twice(n - 1);

    inductive leaf(n: u32);
    rule any: leaf(_);

    inductive wide(n: u32);
    rule all: wide(n) where forall i in 0..n { leaf(i) };

    /// A full binary tree without sharing.
    inductive bushy(id: u32, height: u32);
    rule tip: bushy(_, 0);
    rule fork: bushy(id, h @ 1..) where bushy(2 * id, h - 1), bushy(2 * id + 1, h - 1);

    inductive doomed(n: u32);
    rule next: doomed(n @ 1..) where doomed(n - 1);

    inductive hopeless(n: u32);
    rule some: hopeless(n) where exists i in 0..n, if i > n;

    inductive small(xs: Vec<u32>);
    rule each: small(xs) where forall x in xs { if x < 10 };

    inductive unchained(n: u32);
    rule not: unchained(n) where !chain(n);

    /// Counts up, and goes on at `back` after `last`.
    inductive round(n: u32, back: u32, last: u32);
    rule on: round(n, back, last) where round(if n == last { back } else { n + 1 }, back, last);

    coinductive ring(n: u32, len: u32);
    rule on: ring(n, len) where ring((n + 1) % len, len);

    coinductive spin(at: Colliding);
    rule on: spin(at) where spin(Colliding { number: (at.number + 1) % 3, ..at });

    coinductive fork(n: u64);
    rule on: fork(n) where fork(n + 1), ring(0, 1);

    inductive said(text: Raw);
    rule r#as_is: said(_);

    inductive all_said(texts: Vec<Raw>);
    rule each: all_said(texts) where forall text in texts { said(text) };

    inductive unsaid(text: Raw);
    rule never: unsaid(text) where forall part in [text] { if part.0 == "\"\\{%&" };

    inductive said_often(a: Raw, b: Raw, c: Raw, n: u32);
    rule zero: said_often(_, _, _, 0);
    rule next: said_often(a, b, c, n @ 1..) where said_often(a, b, c, n - 1);
}

/// Text that means something to DOT, to LaTeX or to a terminal.
pub const HOSTILE: &[&str] = &[
    r#""]; evil -> node [label=""#,
    r"\N \G \l \n back\",
    r"}\end{prooftree}\input{x}{{",
    "100% a_b & #1 $x^2$ ~ ^^5c",
    "<b>&lt;&amp;&#65;</b> | -- ?` << '' ,,",
    "one\ntwo\r\n\tthree\0\x1b[31m\x7f\u{85}\u{2028}\u{202e}\u{ffff}",
    "λx. αβγ Ω ο ∀→∞ éïñç …",
    "漢字 🦀 e\u{301}",
];

pub fn hostile() -> Vec<Raw> {
    HOSTILE.iter().map(|&text| Raw(text.to_owned())).collect()
}

pub fn proof<P, G: fmt::Display>(verdict: Result<Verdict<P, Refutation<G>>, Undecided>) -> P {
    verdict.unwrap().into_result().unwrap()
}

pub fn refutation<P: fmt::Debug, R>(verdict: Result<Verdict<P, R>, Undecided>) -> R {
    verdict.unwrap().into_result().unwrap_err()
}

pub fn maximum(candidate: u32) -> Result<Verdict<Witness<MaxElem>, Refutation<RulesGoal>>, Undecided> {
    Rules.solver().max_elem(Colist::cycle([1, 2])).is(candidate).prove()
}

pub fn lazy_ring(n: u32, len: u32) -> Witness<Ring> {
    Witness::lazy(Ring::new(n, len), move || RingStep::On(lazy_ring((n + 1) % len, len)))
}

/// Its first premise never repeats.
pub fn endless(n: u64) -> Witness<Fork> {
    Witness::lazy(Fork::new(n), move || ForkStep::On(endless(n + 1), lazy_ring(0, 1)))
}
