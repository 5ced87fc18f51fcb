use corules::prelude::*;

corules! {
    struct Rules;

    inductive typed(type: u8);
    rule any: typed(_);
}

fn main() {
    let _ = Rules.solver().typed(0).holds();
}
