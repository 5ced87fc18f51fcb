//! The values that a search of a joined group works with. It knows each by its predicate and a *slot*.

use prefetch_index::prefetch_index;

use super::{Id, Table};
use crate::engine::budget::owned_bytes;
use crate::rules::{Call, System, Visitor};

impl<S: System> Table<S> {
    #[inline]
    pub(crate) fn slot<'t, C: Call<S> + 't>(&'t self, slot: u32) -> &'t C::Output {
        &C::values(&self.values).slots[slot as usize]
    }

    /// Stores `value` in the slot `place`, or else in a free one.
    #[inline]
    pub(crate) fn stash<C: Call<S>>(&mut self, value: C::Output, place: Option<u32>) -> u32 {
        let slots = &mut C::values_mut(&mut self.values).slots;
        self.growth += owned_bytes(&value) as i64;
        let Some(place) = place.or_else(|| self.ledger.relations[C::INFO.index].free_slots.pop()) else {
            self.growth += size_of::<C::Output>() as i64;
            slots.push(value);
            return slots.len() as u32 - 1;
        };
        self.growth -= owned_bytes(&std::mem::replace(&mut slots[place as usize], value)) as i64;
        place
    }

    /// Lets a slot of the predicate of `call` be used again.
    #[inline]
    pub(crate) fn free_slot(&mut self, call: Id, slot: Option<u32>) {
        if let Some(slot) = slot {
            self.ledger.relations[call.predicate()].free_slots.push(slot);
        }
    }

    /// Stashes the join of `offered` and what is in the slot `known`, unless that is nothing new.
    #[inline]
    pub(crate) fn join<C: Call<S>>(
        &mut self,
        system: &S,
        known: Option<u32>,
        offered: C::Output,
        place: Option<u32>,
    ) -> Option<u32> {
        let joined = match known.map(|known| self.slot::<C>(known)) {
            Some(known) => Some(C::join(system, known.clone(), offered)).filter(|joined| joined != known)?,
            None => offered,
        };
        Some(self.stash::<C>(joined, place))
    }

    /// The same for a value of the predicate of `call` that is in a slot. The result is that slot if it is the join.
    pub(crate) fn join_slots(&mut self, system: &S, call: Id, known: Option<u32>, offered: u32) -> Option<u32> {
        Self::visit_joined(call.predicate(), JoinSlots { table: self, system, known, offered })
    }

    /// Prefetches the key of `call`, and a slot of its predicate.
    #[inline]
    pub(crate) fn prefetch_value(&self, call: Id, slot: Option<u32>) {
        if call.is_call() {
            Self::visit_joined(call.predicate(), Prefetch(self, call, slot.unwrap_or(0)));
        }
    }

    /// Whether two slots of the predicate of `call` have the same value.
    #[inline]
    pub(crate) fn slots_agree(&self, call: Id, first: u32, second: u32) -> bool {
        Self::visit_joined(call.predicate(), SlotsAgree(self, first, second))
    }

    /// Whether the value in the slot `low` is strictly below that in `high`.
    #[inline]
    pub(crate) fn is_below(&self, system: &S, predicate: usize, low: u32, high: u32) -> bool {
        Self::visit_joined(predicate, IsBelow { table: self, system, low, high })
    }

    /// The answer of `call` whose output is in `slot`.
    pub(crate) fn intern_slot(&mut self, call: Id, slot: u32) -> Id {
        Self::visit_joined(call.predicate(), InternSlot(self, call, slot))
    }

    pub(crate) fn clear_slots(&mut self, group: usize) {
        S::GROUPS[group].predicates.iter().for_each(|&predicate| Self::visit_joined(predicate, ClearSlots(self)));
    }

    /// The join of the outputs of some answers, as an answer of `call`.
    pub(crate) fn join_answers(&mut self, system: &S, call: Id, answers: &[Id]) -> Id {
        Self::visit_joined(call.predicate(), JoinAnswers { table: self, system, call, answers })
    }

    #[inline]
    pub(crate) fn visit_joined<V: Visitor<S>>(predicate: usize, visitor: V) -> V::Result {
        S::visit(predicate, AmongJoins(visitor))
    }
}

/// Spares the other predicates of a block the code of a visitor.
struct AmongJoins<V>(V);

impl<S: System, V: Visitor<S>> Visitor<S> for AmongJoins<V> {
    type Result = V::Result;

    #[inline]
    fn visit<C: Call<S>>(self) -> V::Result {
        if C::AMONG_JOINS { self.0.visit::<C>() } else { unreachable!("only a joined group has slots") }
    }
}

struct JoinSlots<'a, S: System> {
    table: &'a mut Table<S>,
    system: &'a S,
    known: Option<u32>,
    offered: u32,
}

impl<S: System> Visitor<S> for JoinSlots<'_, S> {
    type Result = Option<u32>;

    fn visit<C: Call<S>>(self) -> Option<u32> {
        let JoinSlots { table, system, known, offered } = self;
        let Some(known) = known.map(|known| table.slot::<C>(known)) else { return Some(offered) };
        let joined =
            Some(C::join(system, known.clone(), table.slot::<C>(offered).clone())).filter(|new| new != known)?;
        Some(if joined == *table.slot::<C>(offered) { offered } else { table.stash::<C>(joined, None) })
    }
}

struct Prefetch<'a, S: System>(&'a Table<S>, Id, u32);

impl<S: System> Visitor<S> for Prefetch<'_, S> {
    type Result = ();

    #[inline]
    fn visit<C: Call<S>>(self) {
        let values = C::values(&self.0.values);
        prefetch_index(&values.calls, self.1.index as usize);
        prefetch_index(&values.slots, self.2 as usize);
    }
}

struct SlotsAgree<'a, S: System>(&'a Table<S>, u32, u32);

impl<S: System> Visitor<S> for SlotsAgree<'_, S> {
    type Result = bool;

    #[inline]
    fn visit<C: Call<S>>(self) -> bool {
        self.0.slot::<C>(self.1) == self.0.slot::<C>(self.2)
    }
}

struct IsBelow<'a, S: System> {
    table: &'a Table<S>,
    system: &'a S,
    low: u32,
    high: u32,
}

impl<S: System> Visitor<S> for IsBelow<'_, S> {
    type Result = bool;

    #[inline]
    fn visit<C: Call<S>>(self) -> bool {
        let (low, high) = (self.table.slot::<C>(self.low), self.table.slot::<C>(self.high));
        low != high && C::join(self.system, high.clone(), low.clone()) == *high
    }
}

struct InternSlot<'a, S: System>(&'a mut Table<S>, Id, u32);

impl<S: System> Visitor<S> for InternSlot<'_, S> {
    type Result = Id;

    fn visit<C: Call<S>>(self) -> Id {
        let output = self.0.slot::<C>(self.2).clone();
        self.0.intern_answer::<C>(self.1, Some(output))
    }
}

struct ClearSlots<'a, S: System>(&'a mut Table<S>);

impl<S: System> Visitor<S> for ClearSlots<'_, S> {
    type Result = ();

    fn visit<C: Call<S>>(self) {
        self.0.ledger.relations[C::INFO.index].free_slots = Vec::new();
        let slots = std::mem::take(&mut C::values_mut(&mut self.0.values).slots);
        self.0.growth -= slots.iter().map(|value| size_of::<C::Output>() + owned_bytes(value)).sum::<usize>() as i64;
    }
}

struct JoinAnswers<'a, S: System> {
    table: &'a mut Table<S>,
    system: &'a S,
    call: Id,
    answers: &'a [Id],
}

impl<S: System> Visitor<S> for JoinAnswers<'_, S> {
    type Result = Id;

    fn visit<C: Call<S>>(self) -> Id {
        let outputs = self.answers.iter().filter_map(|&answer| self.table.output::<C>(answer).cloned());
        let joined = outputs.reduce(|so_far, output| C::join(self.system, so_far, output));
        self.table.intern_answer::<C>(self.call, joined)
    }
}
