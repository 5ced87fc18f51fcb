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
    /// The id of a call, which gets one if it is new, and whether it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn intern_call<C: Key>(&self, values: &ValuesOf<C>, call: C) -> (Id, bool) {
        let (index, calls) = (&mut self.table.relation_mut(values.predicate).index, &mut *values.calls.borrow_mut());
        let code = code(&self.table.hasher, &call);
        let found = match index.find_among_few(code, |place| calls[place as usize] == call) {
            Some(found) => found,
            None => self.find_or_add(index, calls, code, &call),
        };
        if found.is_err() {
            self.keep(calls, call);
        }
        let (Ok(place) | Err(place)) = found;
        (Id::call(values.predicate, place), found.is_err())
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

    /// The index of a call. If it is new, that is the error.
    #[inline(never)]
    fn find_or_add<C: Key>(&self, index: &mut CallIndex, calls: &[C], code: u32, call: &C) -> Result<u32, u32> {
        self.make_room(index, calls, 1);
        index.find_or_add(code, |place| calls[place as usize] == *call)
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
                self.keep(outputs, output);
            }
            Id::answer(values.predicate, index)
        }
    }

    #[inline(never)]
    pub(crate) fn intern<C: Key>(&self, Premise { values, call, output, .. }: Premise<'_, C>) -> Id {
        self.intern_answer::<C>(values, self.intern_call(values, call).0, output)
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
        if values.capacity() == 0 {
            // This spares a small table its first few doublings.
            *values = Vec::with_capacity(const { 512 / if size_of::<T>() == 0 { 1 } else { size_of::<T>() } });
        }
        values.push(value);
        self.table.count_new(std::mem::needs_drop::<T>());
        self.meter.count_keys(ENTRY_BYTES + size_of::<T>() + owned_bytes(&values[values.len() - 1]));
    }
}

/// Does to users' values what a collection has done to the table.
pub(super) fn retain<T>(values: &mut Vec<T>, selection: &Selection) {
    selection.gather(values);
    values.truncate(selection.len);
    trim(values);
}
