//! Look-ups that are put off and done together, so that their cache misses overlap.

use prefetch_index::prefetch_index;

use super::calls::Probe;
use super::code::code;
use super::typed::intern_hashed;
use super::{Found, Table};
use crate::rules::{Call, Entry, OUTBOX_ROOM, System, Visitor};

/// The guess of a probe whose call has been taken.
const DONE: u32 = u32::MAX;

/// The calls of one group that wait to be looked up. Each is known by a *ticket*.
pub(crate) struct Deferred<S: System> {
    outboxes: S::Outboxes,
    group: usize,
}

impl<S: System> Deferred<S> {
    /// It starts closed.
    #[inline]
    pub(crate) fn new(group: usize) -> Self {
        Deferred { outboxes: S::no_outboxes(), group }
    }

    pub(crate) fn open(&self) {
        for &predicate in S::GROUPS[self.group].predicates {
            S::visit(predicate, Open(self));
        }
    }

    /// The ticket for `call`, or the call if it has to be looked up now.
    #[inline]
    pub(crate) fn put<C: Call<S>>(&self, call: C) -> Result<u32, C> {
        let first = const { first_ticket::<S, C>() };
        C::outbox(&self.outboxes).put(call).map(|place| (first + place) as u32)
    }

    /// One more than the highest ticket.
    pub(crate) fn tickets(&self) -> usize {
        S::GROUPS[self.group].predicates.len() * OUTBOX_ROOM
    }

    /// Looks up its calls, and gives `each` of them with its ticket and whether it comes in its turn.
    ///
    /// Which calls come early depends on their hashes. So `each` may refuse one, and then gets it again in its turn.
    #[inline]
    pub(crate) fn close(&self, table: &mut Table<S>, mut each: impl FnMut(usize, Found<'_>, bool) -> bool) {
        for &predicate in S::GROUPS[self.group].predicates {
            S::visit(predicate, Close { deferred: self, table, each: &mut each });
        }
    }
}

const fn first_ticket<S: System, C: Call<S>>() -> usize {
    let mut place = 0;
    while S::GROUPS[C::INFO.group].predicates[place] != C::INFO.index {
        place += 1;
    }
    place * OUTBOX_ROOM
}

struct Open<'a, S: System>(&'a Deferred<S>);

impl<S: System> Visitor<S> for Open<'_, S> {
    type Result = ();

    fn visit<C: Call<S>>(self) {
        if C::IS_DEFERRED {
            C::outbox(&self.0.outboxes).open();
        }
    }
}

struct Close<'a, S: System, F> {
    deferred: &'a Deferred<S>,
    table: &'a mut Table<S>,
    each: &'a mut F,
}

impl<S: System, F: FnMut(usize, Found<'_>, bool) -> bool> Visitor<S> for Close<'_, S, F> {
    type Result = ();

    /// Each pass has one kind of cache miss, and takes the known calls or the new ones, so that its branches are predicted.
    #[inline(never)]
    fn visit<C: Call<S>>(self) {
        if !C::IS_DEFERRED {
            return;
        }
        let Table { values, ledger, hasher, growth, .. } = self.table;
        let (entries, relation) = (&mut C::values_mut(values).calls, &mut ledger.relations[C::INFO.index]);
        let calls = C::outbox(&self.deferred.outboxes).close();
        if calls.is_empty() {
            return;
        }
        let mut probes = vec![Probe::default(); calls.len()];
        for turn in 0..calls.len() {
            let call = calls[turn].take();
            if let Some(call) = &call {
                probes[turn].code = code(hasher, call);
            }
            calls[turn].set(call);
        }
        relation.calls.reserve(calls.len());
        relation.calls.guess_all(&mut probes);
        let likely = Probe::places_below(&probes, entries.len() as u32);
        for &turn in &likely {
            let guess = probes[turn].guess as usize;
            prefetch_index(&*entries, guess);
            if !size_of::<Entry<C>>().is_power_of_two() {
                // It may straddle two cache lines.
                prefetch_index(&*entries, guess + 1);
            }
        }
        let first = const { first_ticket::<S, C>() };
        for &turn in &likely {
            let (guess, call) = (probes[turn].guess, calls[turn].take());
            let is_right = call.as_ref() == Some(&entries[guess as usize].value);
            if is_right && (self.each)(first + turn, Found::new::<S, C>(relation, entries, guess), false) {
                probes[turn].guess = DONE;
            } else {
                calls[turn].set(call);
            }
        }
        for &turn in &Probe::places_below(&probes, DONE) {
            let (code, call) = (probes[turn].code, calls[turn].take().expect("it was put there"));
            let index = intern_hashed(relation, entries, growth, code, relation.calls.crowd(code), call);
            (self.each)(first + turn, Found::new::<S, C>(relation, entries, index), true);
        }
    }
}
