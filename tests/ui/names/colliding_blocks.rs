use corules::prelude::*;

corules! {
    struct Small;

    inductive even(n: u32);
    rule zero: even(0);
    rule step: even(n @ 2..) where even(n - 2);
}

corules! {
    struct Large;

    flexible even(n: u64, label: String) -> u8;
    rule next: even(n, label) -> k where even(n + 2, label) -> k;
    corule any: even(_, _) -> 0;

    inductive all(n: u64);
    rule below: all(n) where forall k in 0..n { even(k, String::new()) };
}

fn main() {
    let _ = Small.solver().even(2).holds();
    let _ = Large.solver().all(2).prove();
}
