use corules::prelude::*;

corules! {
    struct Rules;

    inductive word(text: &str);
    rule any: word(text) where if !text.is_empty();
}

fn main() {
    let _ = Rules.solver().word(&String::from("a")).holds();
}
