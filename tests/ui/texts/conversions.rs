use corules::prelude::*;

struct Why;

impl std::fmt::Display for Why {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("why")
    }
}

corules! {
    struct Rules;

    type Fault = Why;
    type Segment = u8;

    inductive small(n: u32) else n;
    rule literal: small(n) where check!(n < 10, "large");
    rule arguments: small(n) where warn!("{}", n);
    rule step: small(n) where small(n - 1) at n;
}

struct Opaque;

corules! {
    struct Others;

    type Fault = Opaque;

    inductive large(n: u32) else Opaque;
    rule wide: large(n) where check!(n >= 10, Opaque), fail!(Opaque);
}

fn main() {}
