use corules::prelude::*;

corules! {
    struct Rules;

    inductive lit(lamp: Lamp);
    rule again: lit(lamp) where lit(lamp);
}

fn main() {}
