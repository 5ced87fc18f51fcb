//! The targets of each explored state's transitions, packed, since they are much of a graph's memory.
//!
//! States that are found together have ids close together. So a target is stored as its distance from the one before,
//! in as few bytes as that takes, and a transition back to its own state as a zero.

use std::cell::RefCell;

use super::StateId;

const MORE: u8 = 0x80;

#[derive(Default)]
pub struct Rows {
    /// By state.
    places: RefCell<Vec<Place>>,
    packed: RefCell<Vec<u8>>,
}

#[derive(Clone, Copy, Default)]
struct Place {
    start: u32,
    len: u32,
    /// What exploring the state added to the graph. Zero if that has not happened.
    bytes: u32,
}

/// The transitions of one state.
#[derive(Clone, Copy)]
pub struct Row {
    from: StateId,
    place: Place,
}

impl Row {
    pub fn len(self) -> usize {
        self.place.len as usize
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// What exploring the state added to the graph.
    pub fn bytes(self) -> usize {
        self.place.bytes as usize
    }
}

impl Rows {
    pub fn get(&self, from: StateId) -> Option<Row> {
        self.places.borrow().get(from.index()).filter(|place| place.bytes > 0).map(|&place| Row { from, place })
    }

    /// Takes the bytes of the states that are new. Gives nothing if there is no room.
    pub fn add(&self, from: StateId, targets: &[StateId], state_bytes: usize) -> Option<Row> {
        let (mut places, mut packed) = (self.places.borrow_mut(), self.packed.borrow_mut());
        let (start, mut previous) = (packed.len(), 0);
        make_room(&mut packed, u32::try_from(start + 5 * targets.len()).ok()? as usize);
        for &target in targets {
            let mut word = 0;
            if target != from {
                let distance = target.index() as i64 - std::mem::replace(&mut previous, target.index() as i64);
                word = 1 + 2 * distance.unsigned_abs() - u64::from(distance < 0);
            }
            while word >= MORE.into() {
                packed.push(word as u8 | MORE);
                word >>= 7;
            }
            packed.push(word as u8);
        }
        let bytes = u32::try_from(state_bytes + size_of::<Place>() + packed.len() - start).unwrap_or(u32::MAX);
        let (place, len) =
            (Place { start: start as u32, len: targets.len() as u32, bytes }, places.len().max(from.index() + 1));
        make_room(&mut places, len);
        places.resize(len, Place::default());
        places[from.index()] = place;
        Some(Row { from, place })
    }

    #[inline]
    pub fn targets(&self, Row { from, place }: Row) -> impl Iterator<Item = StateId> + use<'_> {
        let (mut next, mut previous) = (place.start as usize, 0);
        (0..place.len).map(move |_| {
            let (packed, mut word) = (self.packed.borrow(), 0);
            for shift in (0..).step_by(7) {
                let byte = packed[next];
                (word, next) = (word | usize::from(byte & !MORE) << shift, next + 1);
                if byte & MORE == 0 {
                    break;
                }
            }
            if word == 0 {
                return from;
            }
            previous = if word % 2 == 1 { previous + word / 2 } else { previous - word / 2 };
            StateId::at(previous)
        })
    }
}

/// Grows by an eighth, since memory is what bounds the size of a system.
pub fn make_room<T>(values: &mut Vec<T>, len: usize) {
    if len > values.capacity() {
        values.reserve_exact(len + len / 8 + 16 - values.len());
    }
}

#[cfg(test)]
mod tests {
    use super::{Rows, StateId};

    #[test]
    fn a_row_gives_back_its_targets() {
        let (rng, rows) = (&mut fastrand::Rng::with_seed(0), Rows::default());
        for from in (0..500).map(StateId::at) {
            let target = |_| {
                let bits = rng.u32(..=31);
                if bits == 0 { from } else { StateId::at(rng.usize(..1 << bits)) }
            };
            let targets = Vec::from_iter((0..from.index() % 9).map(target));
            rows.add(from, &targets, 0);
            assert_eq!(rows.get(from).map(|row| rows.targets(row).collect()), Some(targets));
        }
    }
}
