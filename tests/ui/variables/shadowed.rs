use corules::prelude::*;

struct Point {
    n: u32,
}

corules! {
    struct Rules;

    inductive even(n: u32);
    rule constant: even(n) where let n = 2;
    rule field: even(n) where let n = Point { n: 2 }.n;
    rule parameter: even(n) where let Some(n) = Some(2).map(|n| n + 2);
    rule twice: even(n) where let (n, n) = (n, 2);
}

fn main() {}
