//! Reaches the predicates of a solver that has several blocks, through the same traits as those of one.
//!
//! A [`Block`](super::Block) borrows a field of the user's struct, so it lives on the stack of whoever finds it. A router
//! therefore does not get the block of a predicate: it has the block shown to a closure.

use super::model::Turn;
use super::plain::Plain;
use super::small::Small;
use super::{Engine, Need, Predicates};
use crate::engine::{Batch, Id, Store};
use crate::rules::{Outcome, Priority};

/// Declares a type that implements a trait by passing each call to the block of the predicate after its `=>`.
macro_rules! router {
    ($name:ident: $trait:ident { $(fn $method:ident($($argument:ident: $ty:ty),*) $(-> $result:ty)? => $predicate:expr;)* }) => {
        pub(crate) struct $name<F>(pub(crate) F);

        impl<F: Fn(usize, &mut dyn FnMut(&dyn $trait))> $trait for $name<F> {$(
            fn $method(&self, $($argument: $ty),*) $(-> $result)? {
                let mut result = None;
                (self.0)($predicate, &mut |block| result = Some(block.$method($($argument),*)));
                result.expect("each predicate has a block")
            }
        )*}
    };
}
pub(crate) use router;

router!(SearchRouter: Predicates {
    fn search(engine: &Engine<'_>, root: Id, need: Need) -> Outcome => root.predicate();
    fn expand(sink: &Plain<'_>, turns: &mut [Turn]) -> Outcome<usize> => turns[0].id.predicate();
    fn expand_small(small: &Small<'_>, predicate: usize) -> Outcome => predicate;
    fn start_batch(predicate: usize) => predicate;
    fn look_up_batch(store: &Store<'_>, predicate: usize, batch: &mut Batch) => predicate;
    fn priority(store: &Store<'_>, id: Id) -> Priority => id.predicate();
    fn fingerprint(call: Id) -> u64 => call.predicate();
    fn describe(store: &Store<'_>, id: Id) -> String => id.predicate();
});
