//! How the evaluator reaches the rules and the values of joined predicates. A value is known by its [slot](super::slots).

use prefetch_index::prefetch_index;

use super::offers::LatestValue;
use super::slots::Slots;
use super::snapshot::Snapshot;
use crate::engine::search::sink::Logger;
use crate::engine::{Block, Id, Meter, Store};
use crate::rules::{Flow, System, Tasks, with_predicate};

pub(crate) trait JoinedRules {
    /// Runs the rules of `call`, and starts those that may wait in `tasks`.
    fn expand<'r>(&'r self, call: Id, sink: &'r Logger<'r, LatestValue<'r>>, tasks: &mut Tasks<'r>) -> Flow;

    /// Runs them on the values of the moment.
    fn snapshot(&self, call: Id, sink: &Snapshot<'_>) -> Flow;

    /// The slot with the join of two others, unless that is nothing new. It is `offered` if that has the join.
    fn join(&self, predicate: usize, slots: (&mut Slots, &Meter<'_>), known: u32, offered: u32) -> Option<u32>;

    fn are_equal(&self, predicate: usize, first: u32, second: u32) -> bool;

    /// Whether the value in the slot `low` is strictly below that in `high`.
    fn is_below(&self, predicate: usize, low: u32, high: u32) -> bool;

    /// The answer of `call` whose output is in `slot`.
    fn intern(&self, store: &Store<'_>, call: Id, slot: u32) -> Id;

    /// Prefetches the key of `call`, and a slot of its predicate.
    fn prefetch(&self, call: Id, slot: u32);

    fn clear_slots(&self, predicate: usize);
}

/// As `with_predicate`, and spares the other predicates of the block the code.
macro_rules! with_joined {
    ($predicate:expr, for<$($life:lifetime),*> |$($name:ident: $ty:ty),*| -> $result:ty $body:block) => {
        with_predicate!($predicate, for<$($life),*> |$($name: $ty),*| -> $result {
            if C::AMONG_JOINS $body else { unreachable!() }
        })
    };
}

impl<S: System> JoinedRules for Block<'_, S> {
    fn expand<'r>(&'r self, call: Id, sink: &'r Logger<'r, LatestValue<'r>>, tasks: &mut Tasks<'r>) -> Flow {
        let block = self;
        with_joined!(call.predicate(), for<'r, 't> |block: &'r Block<'r, S>,
                                                    call: Id,
                                                    sink: &'r Logger<'r, LatestValue<'r>>,
                                                    tasks: &'t mut Tasks<'r>|
                     -> Flow { sink.expand::<S, C>(block, call, tasks) })
    }

    fn snapshot(&self, call: Id, sink: &Snapshot<'_>) -> Flow {
        let block = self;
        with_joined!(call.predicate(), for<'a> |block: &'a Block<'a, S>, call: Id, sink: &'a Snapshot<'a>| -> Flow {
            sink.expand::<S, C>(block, call)
        })
    }

    fn join(
        &self,
        predicate: usize,
        (slots, meter): (&mut Slots, &Meter<'_>),
        known: u32,
        offered: u32,
    ) -> Option<u32> {
        let block = self;
        with_joined!(predicate, for<'a> |block: &'a Block<'a, S>,
                                         slots: &'a mut Slots,
                                         meter: &'a Meter<'a>,
                                         known: u32,
                                         offered: u32|
                 -> Option<u32> {
            let all = &mut *C::values(block.values).provisional.borrow_mut();
            let joined = C::join(block.system, all[known as usize].clone(), all[offered as usize].clone());
            if joined == all[known as usize] {
                return None;
            }
            Some(if joined == all[offered as usize] { offered } else { slots.store::<C>(meter, all, joined, None) })
        })
    }

    fn are_equal(&self, predicate: usize, first: u32, second: u32) -> bool {
        let values = self.values;
        with_joined!(predicate, for<'a> |values: &'a S::Values, first: u32, second: u32| -> bool {
            let all = C::values(values).provisional.borrow();
            all[first as usize] == all[second as usize]
        })
    }

    fn is_below(&self, predicate: usize, low: u32, high: u32) -> bool {
        let block = self;
        with_joined!(predicate, for<'a> |block: &'a Block<'a, S>, low: u32, high: u32| -> bool {
            let all = C::values(block.values).provisional.borrow();
            let (low, high) = (&all[low as usize], &all[high as usize]);
            low != high && C::join(block.system, high.clone(), low.clone()) == *high
        })
    }

    fn intern(&self, store: &Store<'_>, call: Id, slot: u32) -> Id {
        let values = self.values;
        with_joined!(call.predicate(), for<'a> |values: &'a S::Values,
                                                store: &'a Store<'a>,
                                                call: Id,
                                                slot: u32|
                 -> Id {
            let output = C::values(values).provisional.borrow()[slot as usize].clone();
            store.intern_answer::<C>(C::values(values), call, Some(output))
        })
    }

    fn prefetch(&self, call: Id, slot: u32) {
        let values = self.values;
        with_joined!(call.predicate(), for<'a> |values: &'a S::Values, call: Id, slot: u32| -> () {
            prefetch_index(&*C::values(values).calls.borrow(), call.index() as usize);
            prefetch_index(&*C::values(values).provisional.borrow(), slot as usize);
        });
    }

    fn clear_slots(&self, predicate: usize) {
        let values = self.values;
        with_joined!(predicate, for<'a> |values: &'a S::Values| -> () {
            C::values(values).provisional.take();
        });
    }
}
