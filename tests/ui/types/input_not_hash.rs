use corules::prelude::*;

#[derive(Clone, PartialEq, Eq, Debug)]
struct Lamp(bool);

corules! {
    struct Rules;

    inductive lit(lamp: Lamp);
    rule on: lit(Lamp(true));
    rule again: lit(lamp) where lit(lamp);
}

fn main() {
    let _ = Rules.solver().lit(Lamp(true)).holds();
}
