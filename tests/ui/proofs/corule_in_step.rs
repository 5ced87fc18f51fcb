use corules::prelude::*;

corules! {
    struct Rules;

    flexible often(n: u8);
    rule step: often(n) where often(n);
    corule start: often(0);
}

fn main() {
    let _ = OftenStep::Start;
}
