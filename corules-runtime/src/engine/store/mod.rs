//! From users' values to ids, and back. This is compiled for each predicate, so it has little code, in plain loops.
//!
//! The values are in the block's [`Values`](crate::rules::Values), and the indexes over them in the table.
//!
//! # Invariant
//!
//! An index and its vector have the same length. A user's `Hash` or `Eq` may panic, so each runs before both change, or
//! after.

mod batch;
mod code;

use std::hash::{BuildHasher, Hash};

pub(crate) use batch::{BATCH, Batch};
use code::code;

use super::budget::{Meter, owned_bytes};
use super::table::{CallIndex, Id, Selection, Table, trim};
use crate::rules::{Key, Outcome, Premise, ValuesOf};

/// What a table takes for a call or an answer, beside the value.
const ENTRY_BYTES: usize = 32;

/// The size up to which a value that owns nothing can wait for the next check of the limits.
const SMALL_BYTES: usize = 64;

/// A table, and the meter that pays for its growth.
pub(crate) struct Store<'a> {
    pub(crate) table: &'a Table,
    pub(crate) meter: Meter<'a>,
}

impl Store<'_> {
    /// As [`intern_call`](Self::intern_call), while the predicate has few calls, and room for one more. It calls nothing, and so saves no registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn intern_among_few<C: Key>(&self, values: &ValuesOf<C>, call: C) -> Result<(Id, bool), C> {
        let (index, calls) = (&mut self.table.relation_mut(values.predicate).index, &mut *values.calls.borrow_mut());
        if !index.has_few() || calls.len() >= calls.capacity() {
            return Err(call);
        }
        let (place, is_new) = self.find_or_add_among_few(index, calls, call);
        Ok((Id::call(values.predicate, place), is_new))
    }

    /// The id of a call, which gets one if it is new, and whether it is.
    #[inline(never)]
    pub(crate) fn intern_call<C: Key>(&self, values: &ValuesOf<C>, call: C) -> (Id, bool) {
        let (index, calls) = (&mut self.table.relation_mut(values.predicate).index, &mut *values.calls.borrow_mut());
        let (place, is_new) = if index.has_few() {
            give_room(calls);
            self.find_or_add_among_few(index, calls, call)
        } else {
            self.find_or_add(index, calls, call)
        };
        (Id::call(values.predicate, place), is_new)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_or_add_among_few<C: Key>(&self, index: &mut CallIndex, calls: &mut Vec<C>, call: C) -> (u32, bool) {
        match index.find_among_few(code(&self.table.hasher, &call), |place| calls[place as usize] == call) {
            Ok(place) => (place, false),
            Err(slot) => {
                let bytes = owned_bytes(&call);
                calls.push(call);
                self.count_new::<C>(bytes);
                (index.add_among_few(slot), true)
            }
        }
    }

    #[inline(never)]
    fn find_or_add<C: Key>(&self, index: &mut CallIndex, calls: &mut Vec<C>, call: C) -> (u32, bool) {
        self.make_room(index, calls, 1);
        let found = index.find_or_add(code(&self.table.hasher, &call), |place| calls[place as usize] == call);
        if found.is_err() {
            self.keep(calls, call);
        }
        let (Ok(place) | Err(place)) = found;
        (place, found.is_err())
    }

    /// The id of a call, if it has one.
    pub(crate) fn find_call<C: Key>(&self, values: &ValuesOf<C>, call: &C) -> Option<Id> {
        let (index, calls) = (&mut self.table.relation_mut(values.predicate).index, values.calls.borrow());
        if calls.is_empty() {
            return None;
        }
        self.make_room(index, &calls, 1);
        let found = index.find(code(&self.table.hasher, call), |place| calls[place as usize] == *call);
        found.map(|place| Id::call(values.predicate, place))
    }

    /// Lets the index take `more` calls, after those that it has passed over.
    fn make_room<C: Key>(&self, index: &mut CallIndex, calls: &[C], more: usize) {
        while let Some(place) = index.first_passed_over() {
            index.catch_up(code(&self.table.hasher, &calls[place]));
        }
        index.reserve(more);
    }

    /// The answer of `call` with this output, or the call itself if there is no output.
    #[inline]
    pub(crate) fn intern_answer<C: Key>(&self, values: &ValuesOf<C>, call: Id, output: Option<C::Output>) -> Id {
        if const { !C::INFO.has_output } {
            call
        } else {
            let Some(output) = output else { return call };
            let hash = self.table.hasher.hash_one(&output) as u32;
            let (mut relation, outputs) =
                (self.table.relation_mut(values.predicate), &mut *values.outputs.borrow_mut());
            let found = relation.answer_index().find_or_add(call.index(), hash, |at| outputs[at as usize] == output);
            let (Ok(index) | Err(index)) = found;
            if found.is_err() {
                give_room(outputs);
                self.keep(outputs, output);
            }
            Id::answer(values.predicate, index)
        }
    }

    #[inline]
    pub(crate) fn intern<C: Key>(&self, Premise { values, call, output, .. }: Premise<'_, C>) -> Id {
        let call = self.intern_call(values, call).0;
        if const { C::INFO.has_output } && output.is_some() {
            self.intern_apart::<C>(values, call, output)
        } else {
            call
        }
    }

    /// As [`intern_answer`](Self::intern_answer), for where it would be inlined too often.
    #[inline(never)]
    fn intern_apart<C: Key>(&self, values: &ValuesOf<C>, call: Id, output: Option<C::Output>) -> Id {
        self.intern_answer::<C>(values, call, output)
    }

    /// Checks the limits after a `T` has been stored.
    pub(crate) fn check_value<T>(&self) -> Outcome {
        if const { std::mem::needs_drop::<T>() || size_of::<T>() > SMALL_BYTES } {
            self.meter.check_size()
        } else {
            Ok(())
        }
    }

    /// A clone of the call that `id` is, or is an answer of.
    #[inline]
    pub(crate) fn call<C: Key>(&self, values: &ValuesOf<C>, id: Id) -> C {
        let call = if const { C::INFO.has_output } { self.table.call_of(id) } else { id };
        values.calls.borrow()[call.index() as usize].clone()
    }

    /// A clone of the output of `id`, if that is an answer.
    pub(crate) fn output<C: Key>(&self, values: &ValuesOf<C>, id: Id) -> Option<C::Output> {
        if C::INFO.has_output && !id.is_call() { Some(values.output(id.index())) } else { None }
    }

    /// Clones of the outputs of some answers.
    pub(crate) fn outputs<C: Key>(&self, values: &ValuesOf<C>, answers: &[Id]) -> Vec<C::Output> {
        let (all, mut outputs) = (values.outputs.borrow(), Vec::with_capacity(answers.len()));
        for answer in answers {
            outputs.push(all[answer.index() as usize].clone());
        }
        outputs
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn keep<T: Hash>(&self, values: &mut Vec<T>, value: T) {
        values.push(value);
        self.count_new::<T>(owned_bytes(&values[values.len() - 1]));
    }

    /// Notes that a `T` has been stored, which owns so many bytes.
    fn count_new<T>(&self, owned: usize) {
        self.table.count_new(std::mem::needs_drop::<T>());
        self.meter.count_keys(ENTRY_BYTES + size_of::<T>() + owned);
    }
}

/// Spares a small table its first few doublings.
fn give_room<T>(values: &mut Vec<T>) {
    if values.capacity() == 0 {
        *values = Vec::with_capacity(const { 512 / if size_of::<T>() == 0 { 1 } else { size_of::<T>() } });
    }
}

/// Does to users' values what a collection has done to the table.
pub(super) fn retain<T>(values: &mut Vec<T>, selection: &Selection) {
    selection.gather(values);
    values.truncate(selection.len);
    trim(values);
}
