//! The part of a table that touches users' values.
//!
//! This is compiled for each predicate, so it has plain loops, which cost a user's build less than iterator adapters.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;

use foldhash::quality::FixedState;

use super::code::code;
use super::forget::Selection;
use super::{Found, Id, Relation, Table, make_room, trim};
use crate::engine::budget::owned_bytes;
use crate::rules::{Call, Entry, Priority, System, Values, Visitor};

/// What a table takes for a call or an answer, beside the value.
const ENTRY_BYTES: usize = 32;

impl<S: System> Table<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn intern_call<C: Call<S>>(&mut self, call: C) -> Id {
        self.find_call(call).id
    }

    /// The same, for one who goes on to ask about it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_call<'t, C: Call<S> + 't>(&'t mut self, call: C) -> Found<'t> {
        let (relation, calls) = (&mut self.ledger.relations[C::INFO.index], &mut C::values_mut(&mut self.values).calls);
        relation.calls.reserve(1);
        let index = intern_hashed(relation, calls, &mut self.growth, code(&self.hasher, &call), 0, call);
        Found::new::<S, C>(relation, calls, index)
    }

    /// The answer of `call` with this output, or the call itself if there is no output.
    #[inline]
    pub(crate) fn intern_answer<C: Call<S>>(&mut self, call: Id, output: Option<C::Output>) -> Id {
        if !C::AMONG_OUTPUTS {
            return call;
        }
        let Some(output) = output else { return call };
        let (relation, outputs) =
            (&mut self.ledger.relations[C::INFO.index], &mut C::values_mut(&mut self.values).outputs);
        let hash = self.hasher.hash_one(&output) as u32;
        let found = relation.answers.find_or_add(call.index, hash, |index| outputs[index as usize].value == output);
        if found.is_err() {
            relation.columns[1].len += 1;
            self.growth += store(outputs, output);
        }
        Id::answer(C::INFO.index, found.unwrap_or_else(|new| new))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn intern<C: Call<S>>(&mut self, call: C, output: Option<C::Output>) -> Id {
        let call = self.intern_call(call);
        self.intern_answer::<C>(call, output)
    }

    pub(crate) fn intern_goal(&mut self, goal: S::Goal) -> Id {
        (Self::erased(S::predicate(&goal).index).intern_goal)(self, goal)
    }

    /// The call that `id` is, or is an answer of.
    #[inline]
    pub(crate) fn call<C: Call<S>>(&self, id: Id) -> &C {
        self.key(self.call_of(id))
    }

    /// The same for an id that is a call.
    #[inline]
    pub(crate) fn key<C: Call<S>>(&self, call: Id) -> &C {
        debug_assert!(call.is_call());
        &C::values(&self.values).calls[call.index as usize].value
    }

    #[inline]
    pub(crate) fn output<'t, C: Call<S> + 't>(&'t self, id: Id) -> Option<&'t C::Output> {
        (!id.is_call()).then(|| &C::values(&self.values).outputs[id.index as usize].value)
    }

    pub(crate) fn goal(&self, id: Id) -> S::Goal {
        (Self::erased(id.predicate()).goal)(self, id)
    }

    pub(crate) fn priority(&self, system: &S, id: Id) -> Priority {
        (Self::erased(id.predicate()).priority)(self, system, id)
    }

    /// A hash of a call that is the same in every run, and after the call has been forgotten.
    pub(crate) fn fingerprint(&self, call: Id) -> u64 {
        (Self::erased(call.predicate()).fingerprint)(self, call)
    }

    #[inline]
    pub(super) fn erased(predicate: usize) -> Erased<S> {
        S::visit(predicate, Erase)
    }
}

/// What can be done with the values of a predicate that is known only by its index.
pub(super) struct Erased<S: System> {
    goal: fn(&Table<S>, Id) -> S::Goal,
    intern_goal: fn(&mut Table<S>, S::Goal) -> Id,
    priority: fn(&Table<S>, &S, Id) -> Priority,
    fingerprint: fn(&Table<S>, Id) -> u64,
    pub(super) clear_marks: fn(&mut S::Values),
    pub(super) clear_call_marks: fn(&mut S::Values, Range<usize>),
    /// Takes what to keep of its calls and of its answers, and gives the bytes that it frees.
    pub(super) retain: fn(&mut S::Values, &Selection, &Selection) -> usize,
}

struct Erase;

impl<S: System> Visitor<S> for Erase {
    type Result = Erased<S>;

    #[inline]
    fn visit<C: Call<S>>(self) -> Erased<S> {
        Erased {
            goal: |table, id| table.call::<C>(id).clone().into_goal(table.output::<C>(id).cloned()),
            intern_goal: |table, goal| {
                let (call, output) = C::from_goal(goal);
                table.intern(call, output)
            },
            priority: |table, system, id| table.call::<C>(id).priority(system),
            fingerprint: |table, id| FixedState::with_seed(C::INFO.index as u64).hash_one(table.call::<C>(id)),
            clear_marks: |values| {
                let Values { calls, outputs, .. } = C::values_mut(values);
                clear_marks(calls);
                clear_marks(outputs);
            },
            clear_call_marks: |values, calls| clear_marks(&mut C::values_mut(values).calls[calls]),
            retain: |values, calls, answers| {
                let values = C::values_mut(values);
                // Both vectors fit their indices again, even if a user's code panics.
                let (calls, outputs) = (Tail::of(&mut values.calls, calls), Tail::of(&mut values.outputs, answers));
                calls.bytes() + outputs.bytes()
            },
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn intern_hashed<C: Eq + Hash>(
    relation: &mut Relation,
    calls: &mut Vec<Entry<C>>,
    growth: &mut i64,
    hash: u32,
    crowd: usize,
    call: C,
) -> u32 {
    relation.calls.find_or_add(hash, crowd, |index| calls[index as usize].value == call).unwrap_or_else(|new| {
        relation.columns[0].len += 1;
        *growth += store(calls, call);
        new
    })
}

/// Gives the bytes that it takes. Weighing may panic, so it comes last.
#[cfg_attr(not(debug_assertions), inline(always))]
fn store<T: Hash>(values: &mut Vec<Entry<T>>, value: T) -> i64 {
    make_room(values);
    values.push(Entry { value, mark: 0 });
    bytes(&values[values.len() - 1]) as i64
}

#[inline]
fn bytes<T: Hash>(entry: &Entry<T>) -> usize {
    ENTRY_BYTES + size_of::<T>() + owned_bytes(&entry.value)
}

fn clear_marks<T>(entries: &mut [Entry<T>]) {
    for entry in entries {
        entry.mark = 0;
    }
}

/// The entries from `start` on, which go when it does. Unlike a `Drain`, it is little code.
struct Tail<'v, T> {
    entries: &'v mut Vec<Entry<T>>,
    start: usize,
}

impl<'v, T: Hash> Tail<'v, T> {
    /// Moves the entries that are not to be kept to the end.
    fn of(entries: &'v mut Vec<Entry<T>>, selection: &Selection) -> Self {
        let mut start = selection.start;
        for place in selection.kept() {
            entries.swap(start, place);
            start += 1;
        }
        Tail { entries, start }
    }

    fn bytes(&self) -> usize {
        let mut total = 0;
        for place in self.start..self.entries.len() {
            total += bytes(&self.entries[place]);
        }
        total
    }
}

impl<T> Drop for Tail<'_, T> {
    fn drop(&mut self) {
        self.entries.truncate(self.start);
        trim(self.entries);
    }
}
