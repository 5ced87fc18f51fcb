//! A library that exports one system and hides another, under the strictest lints.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications)]
#![deny(rust_2018_idioms)]

pub use corules;
use corules::prelude::*;

corules! {
    /// A directed graph.
    #[derive(Debug)]
    pub struct Graph<'a> {
        /// The successors of each node.
        pub edges: &'a [Vec<usize>],
    }

    inductive reaches(from: usize) -> usize;
    rule here: reaches(a) -> a;
    rule step: reaches(a) -> c where exists &b in &self.edges[a], reaches(b) -> c;

    /// No path ends.
    coinductive endless(node: usize);
    rule onward: endless(a) where if !self.edges[a].is_empty(), forall &b in &self.edges[a] { endless(b) };

    flexible largest(items: Colist<u32>) -> u32;
    rule last: largest(~Cons(x, ~Nil)) -> x;
    rule further: largest(~Cons(x, rest)) -> x.max(y) where largest(rest) -> y, !endless(0);
    corule head: largest(~Cons(x, _)) -> x;

    inductive counts_down(n: u64);
    rule never: counts_down(n) where counts_down(n + 1);

    inductive wide(a: u8, b: u8, c: u8, d: u8, e: bool, f: bool, g: bool, h: bool, label: Option<String>);
    rule either: wide(a, a, _, _, true, _, _, _, Some(label)) where forall _ in 0..a { if label.trim() != label };

    inductive nothing();
}

corules! {
    struct Hidden;

    coinductive positive(items: Colist<u32>);
    rule nil: positive(~Nil);
    rule cons: positive(~Cons(1.., rest)) where positive(rest);

    inductive never_asked(n: u8) -> u8;
    rule same: never_asked(n) -> n;
}

/// Whether every item is positive.
///
/// # Errors
///
/// On a lazy list with no zero.
pub fn is_positive(items: Colist<u32>) -> Result<bool, Undecided> {
    Hidden.solver().positive(items).holds()
}
