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
    struct Typing { types: Subtyping, others: Subtyping }

    extern subtype(sub: u8, sup: u8) in self.types;
    #[name(Subtype)]
    extern below(sub: u8, sup: u8) in self.others;

    inductive fits(ty: u8);
    rule widest: fits(ty) where subtype(ty, 64), below(ty, 64);
}

corules! {
    struct Paths { types: Subtyping, others: Subtyping }

    extern subtype(sub: u8, sup: u8) in self.types;
    #[name(types::Subtype)]
    extern below(sub: u8, sup: u8) in self.others;

    inductive fits_both(ty: u8);
    rule widest: fits_both(ty) where subtype(ty, 64), below(ty, 64);
}

fn main() {}
