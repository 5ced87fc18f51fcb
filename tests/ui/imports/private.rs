use corules::prelude::*;

corules! {
    struct Sizes;

    inductive small(n: u32);
    rule digit: small(n) where if n < 10;
}

corules! {
    pub struct Codes { sizes: Sizes }

    extern small(n: u32) in self.sizes;

    inductive valid(n: u32);
    rule short: valid(n) where small(n);
}

fn main() {}
