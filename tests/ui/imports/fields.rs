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
    struct Misspelt { types: Subtyping }

    extern subtype(sub: u8, sup: u8) in self.typse;

    inductive misspelt_fits(ty: u8);
    rule widest: misspelt_fits(ty) where subtype(ty, 64);
}

corules! {
    struct Missing;

    extern subtype(sub: u8, sup: u8) in self.types;

    inductive missing_fits(ty: u8);
    rule widest: missing_fits(ty) where subtype(ty, 64);
}

corules! {
    struct Tuple(Subtyping);

    extern subtype(sub: u8, sup: u8) in self.0;

    inductive tuple_fits(ty: u8);
    rule widest: tuple_fits(ty) where subtype(ty, 64);
}

corules! {
    struct Itself { types: Box<Itself> }

    extern subtype(sub: u8, sup: u8) in self.types;

    inductive itself_fits(ty: u8);
    rule widest: itself_fits(ty) where subtype(ty, 64);
}

corules! {
    struct Taken { taken_fits: Subtyping }

    extern subtype(sub: u8, sup: u8) in self.taken_fits;

    inductive taken_fits(ty: u8);
    rule widest: taken_fits(ty) where subtype(ty, 64);
}

fn main() {}
