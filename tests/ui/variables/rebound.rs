use corules::prelude::*;

corules! {
    struct Rules;

    inductive even(n: u32);
    rule zero: even(0);
    rule step: even(n) where let n = 2, even(n);
    rule some: even(n) where exists n in 0..2;
    rule all: even(n) where forall n in 0..2 { even(n) };
}

fn main() {
    let _ = Rules.solver().even(2).holds();
    let _ = EvenInd::Step;
}
