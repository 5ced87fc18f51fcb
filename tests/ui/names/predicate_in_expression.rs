use corules::prelude::*;

corules! {
    struct Rules;

    inductive even(n: u32);
    rule condition: even(n) where if n == 0 || even(n - 2);
    rule closure: even(n) where if (0..n).all(|m| !even(m));

    inductive half(n: u32) -> u32;
    rule output: half(n) -> half(n - 2) + 1;
    rule receiver: half(n) -> m where let m = half(n).pow(2);

    #[join(|a, b| if even(a) { a } else { b })]
    inductive joined(n: u32) -> u32;
}

fn main() {}
