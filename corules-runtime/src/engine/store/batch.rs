//! Look-ups that are put off and done together, so that their cache misses overlap.

use std::cell::Cell;

use prefetch_index::prefetch_index;

use super::Store;
use super::code::code;
use crate::engine::table::{Id, Probe};
use crate::rules::{Key, ValuesOf};

/// The most calls of one predicate in a batch.
pub(crate) const BATCH: usize = 1 << 10;

/// The guess of a probe whose call has been found.
const FOUND: u32 = u32::MAX;

/// The calls of one predicate that have been looked up together.
#[derive(Default)]
pub(crate) struct Batch {
    predicate: usize,
    /// The index of each call, in the order in which they were put off.
    indices: Vec<u32>,
    /// The indices that the batch has added. They are given in that order too, so no id depends on a hash.
    pub(crate) added: std::ops::Range<u32>,
    probes: Vec<Probe>,
    places: Vec<u32>,
}

impl Batch {
    /// The calls, each with its ticket.
    pub(crate) fn calls(&self) -> impl Iterator<Item = (usize, Id)> {
        (self.predicate * BATCH..).zip(self.indices.iter().map(|&index| self.id(index)))
    }

    pub(crate) fn id(&self, index: u32) -> Id {
        Id::call(self.predicate, index)
    }

    fn start(&mut self, predicate: usize, len: usize) {
        (self.predicate, self.added) = (predicate, 0..0);
        self.indices.resize(len, 0);
        self.probes.resize(len, Probe::default());
    }

    /// Lists the places of the probes whose guess is below `limit`. It takes no branch.
    fn select(&mut self, limit: u32) {
        let mut len = 0;
        self.places.resize(self.probes.len(), 0);
        for (place, probe) in (0..).zip(&self.probes) {
            self.places[len] = place;
            len += usize::from(probe.guess < limit);
        }
        self.places.truncate(len);
    }
}

impl Store<'_> {
    /// Starts a batch. It must be ended by [`look_up_batch`](Self::look_up_batch), or started again.
    pub(crate) fn start_batch<C: Key>(values: &ValuesOf<C>) {
        if values.pending.get().is_none() {
            let room = ((1 << 15) / size_of::<Option<C>>().max(1)).min(BATCH);
            let mut cells = Vec::with_capacity(room);
            while cells.len() < room {
                cells.push(Cell::new(None));
            }
            _ = values.pending.set(cells);
        }
        values.pending_len.set(0);
    }

    /// Gives a *ticket* by which the batch knows `call`, or the call if there is no room for it.
    pub(crate) fn put_off<C: Key>(values: &ValuesOf<C>, call: C) -> Result<u32, C> {
        let place = values.pending_len.get();
        let Some(cells) = values.pending.get() else { return Err(call) };
        let Some(cell) = cells.get(place) else { return Err(call) };
        cell.set(Some(call));
        values.pending_len.set(place + 1);
        Ok((values.predicate * BATCH + place) as u32)
    }

    /// Each pass has one kind of cache miss, and takes the known calls or the new ones, so that its branches are predicted.
    pub(crate) fn look_up_batch<C: Key>(&self, values: &ValuesOf<C>, batch: &mut Batch) {
        let len = values.pending_len.replace(0);
        batch.start(values.predicate, len);
        let Some(cells) = values.pending.get() else { return };
        let (index, calls) = (&mut self.table.relation_mut(values.predicate).index, &mut *values.calls.borrow_mut());
        for (place, cell) in cells[..len].iter().enumerate() {
            let Some(call) = cell.take() else { unreachable!() };
            batch.probes[place].code = code(&self.table.hasher, &call);
            cell.set(Some(call));
        }
        self.make_room(index, calls, len.max(1));
        index.guess_all(&mut batch.probes);
        batch.added.start = calls.len() as u32;

        batch.select(calls.len() as u32);
        for &place in &batch.places {
            let guess = batch.probes[place as usize].guess as usize;
            prefetch_index(&*calls, guess);
            if !size_of::<C>().is_power_of_two() {
                // It may straddle two cache lines.
                prefetch_index(&*calls, guess + 1);
            }
        }
        for &place in &batch.places {
            let (cell, probe) = (&cells[place as usize], &mut batch.probes[place as usize]);
            match cell.take() {
                Some(call) if call == calls[probe.guess as usize] => {
                    batch.indices[place as usize] = std::mem::replace(&mut probe.guess, FOUND);
                }
                call => cell.set(call),
            }
        }

        batch.select(FOUND);
        for &place in &batch.places {
            let Some(call) = cells[place as usize].take() else { unreachable!() };
            let found = index.find_or_add(batch.probes[place as usize].code, |at| calls[at as usize] == call);
            let (Ok(at) | Err(at)) = found;
            batch.indices[place as usize] = at;
            if found.is_err() {
                self.keep(calls, call);
            }
        }
        batch.added.end = calls.len() as u32;
    }
}
