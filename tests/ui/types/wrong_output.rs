use corules::prelude::*;

corules! {
    struct Rules;

    inductive half(n: u32) -> u32;
    rule zero: half(0) -> "zero";
}

fn main() {
    let _ = Rules.solver().half(2).answers();
}
