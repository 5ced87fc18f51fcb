//! The row of a state while it is being explored. This is the one place where a query adds states, and pays for them.

use std::hash::Hash;

use super::rows::{Row, Rows};
use super::states::{StateId, States};
use crate::__private::{Allowance, owned_bytes};
use crate::Undecided;

/// What a state takes in the index and among the rows.
const STATE_BYTES: usize = 32;

/// The memory of targets is counted in blocks of so many, since counting takes longer than storing.
const BLOCK: usize = 32;

pub struct Draft<'d, S> {
    pub from: StateId,
    pub states: &'d States<S>,
    pub rows: &'d Rows,
    pub allowance: &'d Allowance<'d>,
    pub targets: &'d mut Vec<StateId>,
    /// Of the states that it has added.
    pub bytes: usize,
}

impl<S: Eq + Hash> Draft<'_, S> {
    /// Pays for so many more transitions, of whose actions the caller keeps `bytes`.
    pub fn pay_transitions(&self, count: usize, bytes: usize) -> Result<(), Undecided> {
        self.allowance.spend(count as u64)?;
        let blocks = (self.targets.len() % BLOCK + count) / BLOCK;
        let bytes = blocks * size_of::<[StateId; BLOCK]>() + bytes;
        if bytes == 0 { Ok(()) } else { self.allowance.grow(bytes as u64) }
    }

    /// Pays for a state of this [`weight`], which may then be added.
    pub fn pay_state(&mut self, bytes: usize) -> Result<(), Undecided> {
        self.bytes += bytes;
        self.allowance.keep(bytes as u64)?;
        if self.states.is_full() { Err(too_large()) } else { Ok(()) }
    }

    pub fn finish(self) -> Result<Row, Undecided> {
        // A closure of the user's may have had the state explored meanwhile.
        self.rows.get(self.from).or_else(|| self.rows.add(self.from, self.targets, self.bytes)).ok_or_else(too_large)
    }
}

/// What a state takes in the graph.
pub fn weight<S: Hash>(state: &S) -> usize {
    STATE_BYTES + size_of::<S>() + owned_bytes(state)
}

fn too_large() -> Undecided {
    Undecided::other("the system has more states or transitions than 32-bit ids can number")
}
