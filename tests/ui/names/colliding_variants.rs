use corules::prelude::*;

corules! {
    struct Rules;

    inductive even(n: u32);
    rule zero: even(0);
    rule case_1: even(2);
    rule case1: even(4);
}

fn main() {
    let _ = Rules.solver().even(2).holds();
}
