//! The macro and the runtime, without the `corules` crate.

#![cfg(test)]

use corules_runtime::prelude::*;

corules_macros::corules! {
    struct Lists(u32);

    flexible largest(items: Colist<u32>) -> u32;
    rule last: largest(~Cons(x, ~Nil)) -> x;
    #[cfg(test)]
    rule further: largest(~Cons(x, rest)) -> x.max(y) + self.0 where largest(rest) -> y;
    corule head: largest(~Cons(x, _)) -> x;
}

#[test]
fn decides() -> Result<(), Undecided> {
    assert_eq!(Lists(0).solver().largest(Colist::cycle([1, 2])).answers()?, [2]);
    Ok(())
}
