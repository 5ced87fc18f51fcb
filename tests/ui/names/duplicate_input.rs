use corules::prelude::*;

corules! {
    struct Rules;

    inductive less(n: u32, n: u32);
    rule zero: less(0, 1..);
}

fn main() {
    let _ = Rules.solver().less(0, 1).holds();
}
