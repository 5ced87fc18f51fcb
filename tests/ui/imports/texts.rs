use corules::prelude::*;

corules! {
    struct Sizes;

    inductive small(n: u32);
    rule digit: small(n) where check!(n < 10, "large");
}

corules! {
    struct Codes { sizes: Sizes }

    type Fault = u32;

    extern small(n: u32) in self.sizes;

    inductive valid(n: u32);
    rule short: valid(n) where small(n), check!(n > 0, n);
}

fn main() {}
