//! `corules` under another name, in the 2021 edition, without its prelude.

#![cfg(test)]

use logic::colist::View::{Cons, Nil};

logic::corules! {
    struct Lists(u32);

    flexible largest(items: logic::Colist<u32>) -> u32;
    rule last: largest(~Cons(x, ~Nil)) -> x;
    #[cfg(test)]
    rule further: largest(~Cons(x, rest)) -> x.max(y) + self.0 where largest(rest) -> y;
    corule head: largest(~Cons(x, _)) -> x;

    /// A keyword and a pattern that only this edition allows.
    inductive first(gen: &'static [Option<u8>]) -> u8;
    rule head: first([Some(ref gen), ..]) -> *gen;
}

#[test]
fn decides() -> Result<(), logic::Undecided> {
    assert_eq!(Lists(0).solver().largest(logic::Colist::cycle([1, 2])).answers()?, [2]);
    assert_eq!(Lists(0).solver().first(&[Some(7)]).answers()?, [7]);
    Ok(())
}
