//! A solver gives right answers after a panic in the user's own `Hash`, `Eq`, `Clone` or `Debug`.
//!
//! `tests/oracle` does the same for limits, and for errors and panics in rules' expressions.

use std::cell::Cell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use corules::prelude::*;

use crate::Test;

thread_local! {
    /// How many uses of a `Fragile` pass before one panics.
    static FUSE: Cell<Option<u32>> = const { Cell::new(None) };
}

fn burn() {
    match FUSE.take() {
        Some(0) => resume_unwind(Box::new(())),
        left => FUSE.set(left.map(|left| left - 1)),
    }
}

struct Fragile(u32);

impl Clone for Fragile {
    fn clone(&self) -> Self {
        burn();
        Fragile(self.0)
    }
}

impl PartialEq for Fragile {
    fn eq(&self, other: &Self) -> bool {
        burn();
        self.0 == other.0
    }
}

impl Eq for Fragile {}

impl Hash for Fragile {
    fn hash<H: Hasher>(&self, state: &mut H) {
        burn();
        self.0.hash(state);
    }
}

impl fmt::Debug for Fragile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        burn();
        self.0.fmt(f)
    }
}

const SIZE: u32 = 12;

corules! {
    struct Ring;

    /// The greatest node of a ring.
    flexible greatest(node: Fragile) -> Fragile;
    rule next: greatest(Fragile(n)) -> Fragile(n.max(m)) where greatest(Fragile((n + 1) % SIZE)) -> Fragile(m);
    corule own: greatest(node) -> node;

    inductive below_greatest(node: Fragile);
    rule differs: below_greatest(node) where forall other in [node] { !greatest(other) -> other };
}

fn ask_everything(solver: &mut RingSolver) -> Test {
    assert!(!solver.greatest(Fragile(2)).is(Fragile(5)).prove()?.holds());
    let witness = solver.greatest(Fragile(3)).prove()?.into_result()?;
    solver.verify(&witness)?;
    for node in 0..SIZE {
        assert_eq!(solver.below_greatest(Fragile(node)).prove()?.holds(), node != SIZE - 1);
        assert!(solver.greatest(Fragile(node)).answers()? == [Fragile(SIZE - 1)]);
    }
    Ok(())
}

#[test]
fn after_a_panic_anywhere_in_a_values_own_code() -> Test {
    let mut panics = 0;
    for fuse in (0..).step_by(7) {
        let mut solver = Ring.solver();
        FUSE.set(Some(fuse));
        let outcome = catch_unwind(AssertUnwindSafe(|| ask_everything(&mut solver)));
        FUSE.set(None);
        match outcome {
            Ok(finished) => {
                finished?;
                break;
            }
            Err(panic) => assert!(panic.is::<()>()),
        }
        panics += 1;
        ask_everything(&mut solver)?;
    }
    assert!(panics > 50);
    Ok(())
}
