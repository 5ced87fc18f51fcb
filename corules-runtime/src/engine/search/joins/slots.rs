//! The values that may still grow. Each is known by its predicate and its *slot*, a place among that one's provisional
//! values. They get no id, since most are soon replaced.

use crate::engine::{Meter, owned_bytes};
use crate::rules::{Call, Conclusion, Key, System, ValuesOf};

pub(crate) struct Slots {
    /// By predicate: those that are no longer in use.
    free: Vec<Vec<u32>>,
    /// What the meter has been told of, by this and the rest of the evaluator.
    bytes: i64,
}

impl Slots {
    pub(super) fn new(predicates: usize) -> Self {
        Slots { free: vec![Vec::new(); predicates], bytes: 0 }
    }

    pub(super) fn count_bytes(&mut self, meter: &Meter<'_>, bytes: i64) {
        self.bytes += bytes;
        meter.count_bytes(bytes);
    }

    pub(super) fn release(&mut self, meter: &Meter<'_>) {
        self.count_bytes(meter, -self.bytes);
    }

    pub(super) fn free(&mut self, predicate: usize, slot: Option<u32>) {
        if let Some(slot) = slot {
            self.free[predicate].push(slot);
        }
    }

    /// Stores `value` in the slot `place`, or else in a free one.
    pub(super) fn store<C: Key>(
        &mut self,
        meter: &Meter<'_>,
        values: &ValuesOf<C>,
        value: C::Output,
        place: Option<u32>,
    ) -> u32 {
        let (owned, all) = (owned_bytes(&value) as i64, &mut *values.provisional.borrow_mut());
        let Some(place) = place.or_else(|| self.free[values.predicate].pop()) else {
            self.count_bytes(meter, owned + size_of::<C::Output>() as i64);
            all.push(value);
            return all.len() as u32 - 1;
        };
        let replaced = std::mem::replace(&mut all[place as usize], value);
        self.count_bytes(meter, owned - owned_bytes(&replaced) as i64);
        place
    }

    /// The same for the join of an output, if there is one, and what is in the slot `known`, unless that is nothing new.
    #[inline]
    pub(super) fn join<S: System, C: Call<S>>(
        &mut self,
        meter: &Meter<'_>,
        Conclusion { system, values, output }: Conclusion<'_, S, C>,
        known: Option<u32>,
        place: Option<u32>,
    ) -> Option<u32> {
        let (all, offered) = (values.provisional.borrow(), output?);
        let joined = match known.map(|known| &all[known as usize]) {
            Some(known) => Some(C::join(system, known.clone(), offered)).filter(|joined| joined != known)?,
            None => offered,
        };
        drop(all);
        Some(self.store::<C>(meter, values, joined, place))
    }
}
