use corules::prelude::*;
use sets::{Member, Set};

mod sets {
    corules::corules! {
        pub struct Set<T: Copy + Ord + std::hash::Hash + std::fmt::Debug>(pub Vec<T>);

        inductive member(item: T);
        rule listed: member(item) where if self.0.contains(&item);
    }
}

corules! {
    struct Digits { set: Set<u8> }

    extern member(item: u8) in self.set;

    inductive odd(n: u8);
    rule listed: odd(n) where member(n);
}

fn main() {}
