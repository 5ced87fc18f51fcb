use corules::prelude::*;

corules! {
    struct Rules;

    inductive sorted(xs: Vec<u8>) -> Vec<u8>;
    rule sort: sorted(xs) -> { xs.sort(); xs };
}

fn main() {}
