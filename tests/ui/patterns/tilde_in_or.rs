use corules::prelude::*;

corules! {
    struct Rules;

    inductive short(xs: Colist<u8>);
    rule both: short(~Nil | ~Cons(_, ~Nil));
}

fn main() {
    let _ = Rules.solver().short(Colist::nil()).holds();
}
