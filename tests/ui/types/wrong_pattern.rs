use corules::prelude::*;

corules! {
    struct Rules;

    inductive word(text: String);
    rule some: word(Some(text)) where word(text);
}

fn main() {}
