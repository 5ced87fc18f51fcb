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

    extern nowhere(ty: u8);
    extern no_self(ty: u8) in types;
    extern nested(ty: u8) in self.types.inner;
    extern worded(ty: u8) in self.types else "too wide";
    extern keyed(#[by_address] ty: &'static u8) in self.types;
    extern coinductive subtype(sub: u8, sup: u8) in self.types;
    extern generic<T>(ty: u8) in self.types;
    #[name = "Width"]
    extern named(ty: u8) in self.types;
    #[join(u32::max)]
    extern width(ty: u8) -> u32 in self.types;
    inductive local(ty: u8) in self.types;

    inductive fits(ty: u8);
    rule all: fits(ty) where nowhere(ty), no_self(ty), nested(ty), worded(ty), keyed(&0), named(ty), width(ty) -> 8;
    rule more: fits(ty) where subtype(ty, ty), local(ty);
}

fn main() {}
