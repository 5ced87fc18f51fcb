use corules::prelude::*;

corules! {
    struct Rules;

    flexible even(n: u32);
    rule step: even(n) where even(n);
}

fn main() {
    let _ = Rules.solver().even(2).holds();
}
