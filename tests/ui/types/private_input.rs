use corules::prelude::*;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
struct Lamp(bool);

corules! {
    pub struct Rules;

    inductive lit(lamp: Lamp);
}

fn main() {}
