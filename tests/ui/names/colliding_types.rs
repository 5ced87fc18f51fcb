use corules::prelude::*;

corules! {
    struct Rules;

    inductive even(n: u32);
    rule zero: even(0);
    inductive even_ind(n: u32);
}

fn main() {
    let _ = Rules.solver().even(2).holds();
}
