use corules::prelude::*;

corules! {
    struct Rules;

    fact marked(node: u32);
    rule zero: marked(0);

    fact assumed(node: u32);
    corule all: assumed(_);

    #[join(u32::min)]
    fact weight(node: u32) -> u32;

    #[priority(1)]
    fact urgent(node: u32);
}

corules! {
    struct Forms;

    fact edge(0, 1);
}

corules! {
    struct Premises;

    fact open(door: u32) where if door > 0;
}

corules! {
    struct Kinds;

    coinductive fact shut(door: u32);
}

fn main() {}
