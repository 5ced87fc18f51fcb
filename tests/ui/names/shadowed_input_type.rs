use corules::prelude::*;

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
enum Color {
    Red,
}

corules! {
    struct Rules;

    inductive color(c: Color);
    rule red: color(Color::Red);
}

fn main() {
    let _ = Rules.solver().color(Color::Red).holds();
}
