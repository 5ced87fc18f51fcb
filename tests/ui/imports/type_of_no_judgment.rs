use corules::prelude::*;
use types::Subtyping;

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

    #[name(String)]
    extern subtype(sub: u8, sup: u8) in self.types;

    inductive fits(ty: u8);
    rule widest: fits(ty) where subtype(ty, 64);
}

fn main() {}
