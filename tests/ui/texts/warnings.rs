use corules::prelude::*;

corules! {
    struct Rules;

    flexible spins(n: u32);
    rule again: spins(n) where spins(n);
    corule start: spins(n) where forall _ in 0..n { warn!("assumed") };

    #[join(u32::max)]
    inductive most(n: u32) -> u32;
    rule own: most(n) -> n where reached(n), warn!("rounded");

    inductive reached(n: u32);
    rule known: reached(n) where most(n), warn!("guessed");
}

fn main() {}
