use corules::prelude::*;

corules! {
    struct Rules;

    coinductive always(n: u8);
    rule step: always(n) where always(n);
}

fn main() {
    let _ = |witness: Witness<Always>| witness.bound();
}
