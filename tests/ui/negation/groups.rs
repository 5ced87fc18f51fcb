use corules::prelude::*;

corules! {
    struct Rules;

    #[well_founded]
    flexible with_corule(n: u32);
    rule not: with_corule(n) where !with_corule(n);
    corule always: with_corule(_);

    #[well_founded]
    #[join(u32::max)]
    inductive with_join(n: u32) -> u32;
    rule not: with_join(n) -> 1 where !with_join(n);

    #[well_founded]
    inductive beside_join(n: u32);
    rule read: beside_join(n) where joined(n) -> 1..;
    #[join(u32::max)]
    inductive joined(n: u32) -> u32;
    rule not: joined(n) -> 1 where !beside_join(n);

    // The attribute would not help here, so it is not offered.
    flexible unmarked(n: u32);
    rule not: unmarked(n) where !unmarked(n);
    corule always: unmarked(_);

    // It is the negated predicate that needs it.
    #[well_founded]
    inductive allowed(n: u32);
    rule unless: allowed(n) where !banned(n);
    inductive banned(n: u32);
    rule reader: banned(n) where allowed(n);

    #[well_founded]
    inductive collected(n: u32) -> usize;
    rule count: collected(n) -> all.len() where let all = answers collected(n);
}

fn main() {
    let _ = Rules.solver().allowed(0).holds();
}
