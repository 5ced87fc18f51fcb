use corules::prelude::*;

corules! {
    struct Rules;

    coinductive even(n: u32);
    corule any: even(_);
}

fn main() {
    let _ = Rules.solver().even(2).holds();
}
