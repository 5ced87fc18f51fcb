//! Wide searches put their look-ups off, and take another path when one round overflows.

use corules::prelude::*;

use crate::Test;

const WIDTH: u32 = 6000;

corules! {
    /// Node 0 leads to a wide layer. Each node of that has `fan` premises, some shared, and a few lead to `bad` ones.
    struct Layers { fan: u32, bad: fn(u32) -> bool }

    coinductive safe(n: u32);
    rule root: safe(0) where forall m in 1..=WIDTH { safe(m) };
    rule layer: safe(n @ 1..=WIDTH) where forall m in self.premises(n) { safe(m) };
    rule leaf: safe(n) where if n > WIDTH && !(self.bad)(n), safe(n);

    inductive unsafe_below(n: u32);
    rule root: unsafe_below(0) where forall m in 1..=WIDTH { unsafe_below(m) };
    rule layer: unsafe_below(n @ 1..=WIDTH) where exists m in self.premises(n), unsafe_below(m);
    rule leaf: unsafe_below(n) where if n > WIDTH && (self.bad)(n);
}

impl Layers {
    fn premises(&self, n: u32) -> impl Iterator<Item = u32> + use<> {
        (0..self.fan).map(move |k| WIDTH + 1 + (n * 31 + k * k * 7) % 20_000)
    }
}

#[test]
fn every_node_of_a_wide_layer_gets_its_own_premises() -> Test {
    for fan in [1, 3, 20] {
        let layers = || Layers { fan, bad: |n| n % 37 == 0 };
        let mut solver = layers().solver();
        assert!(!solver.safe(0).holds()? && !solver.unsafe_below(0).holds()?);
        for n in 1..=WIDTH {
            let meets_bad = layers().premises(n).any(layers().bad);
            assert_eq!(solver.safe(n).holds()?, !meets_bad, "{n} with a fan of {fan}");
            assert_eq!(solver.unsafe_below(n).holds()?, meets_bad, "{n} with a fan of {fan}");
        }
    }
    Ok(())
}
