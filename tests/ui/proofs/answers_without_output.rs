use corules::prelude::*;

corules! {
    struct Rules;

    inductive even(n: u32);
    rule zero: even(0);
}

fn main() {
    let _ = Rules.solver().even(2).answers();
}
