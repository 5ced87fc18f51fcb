use corules::prelude::*;

corules! {
    inductive even(n: u32);
    rule zero: even(0);
}

fn main() {
    let _ = Even::new(2);
}
