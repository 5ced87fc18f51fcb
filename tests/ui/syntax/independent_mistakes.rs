use corules::prelude::*;

corules! {
    struct Rules;

    inductve even(n: u32);
    rule zero: even(0, 0);
    rule step: even(n) where n > 1, even(n - 2);
    rule big: even(n) where if n > LIMIT;
}

fn main() {
    let _ = Rules.solver().even(2).holds();
    let _ = EvenInd::Step;
}
