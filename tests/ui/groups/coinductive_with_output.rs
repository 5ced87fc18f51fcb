use corules::prelude::*;

corules! {
    struct Rules;

    coinductive half(n: u32) -> u32;
    rule step: half(n) -> m where half(n) -> m;
}

fn main() {
    let _ = Rules.solver().half(2).answers();
}
