use corules::prelude::*;

corules! {
    struct Rules;

    inductive half(output: u32) -> u32;
}

fn main() {
    let _ = Rules.solver().half(2).answers();
}
