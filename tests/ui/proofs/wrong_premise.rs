use corules::prelude::*;

corules! {
    struct Rules;

    inductive even(n: u32);
    rule step: even(n @ 1..) where odd(n - 1);

    inductive odd(n: u32);
}

fn main() {
    let _ = |even: Derivation<Even>| EvenInd::Step(even);
}
