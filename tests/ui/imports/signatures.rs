use corules::prelude::*;
use types::{Subtype, Subtyping, Width};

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
    struct InputType { types: Subtyping }

    extern subtype(sub: u8, sup: u16) in self.types;

    inductive widens(ty: u8);
    rule to_any: widens(ty) where subtype(ty, 256), !subtype(0, 0);
}

corules! {
    struct InputCount { types: Subtyping }

    extern subtype(sub: u8) in self.types;

    inductive valid(ty: u8);
    rule by_itself: valid(ty) where subtype(ty);
}

corules! {
    struct OutputType { types: Subtyping }

    extern width(ty: u8) -> usize in self.types;

    inductive size(ty: u8) -> usize;
    rule bytes: size(ty) -> bits / 8 where width(ty) -> bits, let all = answers width(ty), if all.len() == 1;
}

corules! {
    struct NoOutput { types: Subtyping }

    extern width(ty: u8) in self.types;

    inductive measured(ty: u8);
    rule has_width: measured(ty) where width(ty);
}

corules! {
    struct UnitOutput { types: Subtyping }

    extern subtype(sub: u8, sup: u8) -> () in self.types;

    inductive reflexive(ty: u8);
    rule same: reflexive(ty) where subtype(ty, ty) -> ();
}

fn main() {}
