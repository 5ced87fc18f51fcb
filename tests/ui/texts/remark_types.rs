use corules::prelude::*;

corules! {
    struct Rules;

    inductive small(n: u32);
    rule not_bool: small(n) where check!(n, "large");
    rule few_arguments: small(n) where fail!("{} and {}", n);
    rule not_display: small(n) where warn!([n]);
}

corules! {
    struct Asks;

    inductive even(n: u32);
    rule asks: even(n) where check!(even(n - 2), "odd");
}

fn main() {}
