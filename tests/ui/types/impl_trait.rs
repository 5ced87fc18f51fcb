use corules::prelude::*;

corules! {
    struct Rules;

    inductive shown(value: impl Copy);
}

fn main() {
    let _ = Rules.solver().shown(1).holds();
}
