use corules::prelude::*;

corules! {
    struct Rules;

    inductive named(n: u32, name: String);
    rule same: named(n, n);
}

fn main() {}
