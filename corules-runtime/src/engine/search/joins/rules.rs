//! How the evaluator reaches the rules and the values of joined predicates. A value is known by its [slot](super::slots).

use super::offers::LatestValue;
use super::slots::Slots;
use super::snapshot::Snapshot;
use crate::engine::search::sink::Logger;
use crate::engine::{Block, Id, Meter, Store, with_predicate};
use crate::rules::{Flow, System, Tasks};

pub(crate) trait JoinedRules {
    /// Runs the rules of `call`, and starts those that may wait in `tasks`.
    fn expand<'r>(&'r self, call: Id, sink: &'r Logger<'r, LatestValue<'r>>, tasks: &mut Tasks<'r>) -> Flow;

    /// Runs them on the values of the moment.
    fn snapshot(&self, call: Id, sink: &Snapshot<'_>) -> Flow;

    /// The slot with the join of a known value and an offered one, unless that is nothing new. It may be the latter's.
    fn join(&self, predicate: usize, slots: &mut Slots, meter: &Meter<'_>, pair: [u32; 2]) -> Option<u32>;

    fn are_equal(&self, predicate: usize, first: u32, second: u32) -> bool;

    /// Whether the join of a value with itself is that value.
    fn is_idempotent(&self, predicate: usize, slot: u32) -> bool;

    /// Whether the value in the slot `low` is strictly below that in `high`.
    fn is_below(&self, predicate: usize, low: u32, high: u32) -> bool;

    /// The answer of `call` whose output is in `slot`.
    fn intern(&self, store: &Store<'_>, call: Id, slot: u32) -> Id;

    fn clear_slots(&self, predicate: usize);
}

/// As `with_predicate`, and spares the other predicates of the block the code.
macro_rules! with_joined {
    ($block:expr, $predicate:expr, $(for<$life:lifetime>)? |$own:ident $(, $name:ident: $ty:ty)*| -> $result:ty $body:block) => {
        with_predicate!($block, $predicate, $(for<$life>)? |$own $(, $name: $ty)*| -> $result {
            if C::AMONG_JOINS $body else { unreachable!() }
        })
    };
}

impl<S: System> JoinedRules for Block<'_, S> {
    fn expand<'r>(&'r self, call: Id, sink: &'r Logger<'r, LatestValue<'r>>, tasks: &mut Tasks<'r>) -> Flow {
        with_joined!(self, call.predicate(), for<'r> |block,
                                                      call: Id,
                                                      sink: &'r Logger<'r, LatestValue<'r>>,
                                                      tasks: &mut Tasks<'r>|
                 -> Flow { sink.expand::<S, C>(block, call, tasks) })
    }

    fn snapshot(&self, call: Id, sink: &Snapshot<'_>) -> Flow {
        with_joined!(self, call.predicate(), |block, call: Id, sink: &Snapshot<'_>| -> Flow {
            sink.expand::<S, C>(block, call)
        })
    }

    fn join(&self, predicate: usize, slots: &mut Slots, meter: &Meter<'_>, pair: [u32; 2]) -> Option<u32> {
        with_joined!(self, predicate, |block, slots: &mut Slots, meter: &Meter<'_>, pair: [u32; 2]| -> Option<u32> {
            let ([known, offered], all) = (pair, block.values::<C>().provisional.borrow());
            let joined = C::join(block.system, all[known as usize].clone(), all[offered as usize].clone());
            if joined == all[known as usize] {
                return None;
            }
            if joined == all[offered as usize] {
                return Some(offered);
            }
            drop(all);
            Some(slots.store::<C>(meter, block.values::<C>(), joined, None))
        })
    }

    fn are_equal(&self, predicate: usize, first: u32, second: u32) -> bool {
        with_joined!(self, predicate, |block, first: u32, second: u32| -> bool {
            let all = block.values::<C>().provisional.borrow();
            all[first as usize] == all[second as usize]
        })
    }

    fn is_idempotent(&self, predicate: usize, slot: u32) -> bool {
        with_joined!(self, predicate, |block, slot: u32| -> bool {
            let value = &block.values::<C>().provisional.borrow()[slot as usize];
            C::join(block.system, value.clone(), value.clone()) == *value
        })
    }

    fn is_below(&self, predicate: usize, low: u32, high: u32) -> bool {
        with_joined!(self, predicate, |block, low: u32, high: u32| -> bool {
            let all = block.values::<C>().provisional.borrow();
            let (low, high) = (&all[low as usize], &all[high as usize]);
            low != high && C::join(block.system, high.clone(), low.clone()) == *high
        })
    }

    fn intern(&self, store: &Store<'_>, call: Id, slot: u32) -> Id {
        with_joined!(self, call.predicate(), |block, store: &Store<'_>, call: Id, slot: u32| -> Id {
            let output = block.values::<C>().provisional.borrow()[slot as usize].clone();
            store.intern_answer::<C>(block.values::<C>(), call, Some(output))
        })
    }

    fn clear_slots(&self, predicate: usize) {
        with_joined!(self, predicate, |block| -> () {
            block.values::<C>().provisional.take();
        });
    }
}
