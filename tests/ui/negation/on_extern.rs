use corules::prelude::*;

corules! {
    struct Numbers;

    inductive zero(n: u32);
    rule it: zero(0);
}

corules! {
    struct Rules { numbers: Numbers }

    #[well_founded]
    extern zero(n: u32) in self.numbers;

    inductive positive(n: u32);
    rule not: positive(n) where !zero(n);
}

fn main() {
    let _ = Rules { numbers: Numbers }.solver().positive(1).holds();
}
