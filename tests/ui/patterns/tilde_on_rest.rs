use corules::prelude::*;

corules! {
    struct Rules;

    inductive any(xs: [u8; 2]);
    rule all: any([~..]);
}

fn main() {}
