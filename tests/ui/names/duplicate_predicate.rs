use corules::prelude::*;

corules! {
    struct Rules;

    inductive even(n: u32);
    rule zero: even(0);
    inductive even(n: u64);
}

fn main() {
    let _ = Rules.solver().even(2).holds();
}
