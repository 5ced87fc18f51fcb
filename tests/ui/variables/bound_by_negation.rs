use corules::prelude::*;

corules! {
    struct Rules;

    inductive half(n: u32) -> u32;
    inductive even(n: u32);
    rule step: even(n) where !half(n) -> m, if m > 0;
}

fn main() {
    let _ = Rules.solver().even(2).holds();
    let _ = EvenInd::Step;
}
