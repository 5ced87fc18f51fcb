use corules::prelude::*;
use types::{Subtype, Subtyping};

mod types {
    corules::corules! {
        pub struct Subtyping;

        coinductive subtype(sub: u8, sup: u8);
        rule narrower: subtype(a, b) where if a <= b;

        inductive width(ty: u8) -> u32;
        rule bits: width(ty) -> 1 << ty;
    }
}

corules! {
    struct Typing { types: Subtyping }

    inductive fits(a: u8, b: u8);
    rule by_path: fits(a, b) where types::subtype(a, b);
    rule by_field: fits(a, b) where self.types.subtype(a, b);
    rule negated: fits(a, b) where !self.types.subtype(b, a + 1) else "too wide";
    rule with_output: fits(a, _) where self.types.width(a) -> 8;
    rule collected: fits(a, _) where let all = answers types::width(a), if all.is_empty();
}

corules! {
    struct Extending { types: Subtyping }

    extern subtype(sub: u8, sup: u8) in self.types;
    rule top: subtype(_, 255);
    corule any: subtype(_, _);
}

fn main() {}
