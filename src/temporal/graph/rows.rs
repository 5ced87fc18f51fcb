//! The targets of each explored state's transitions, packed, since they are much of a graph's memory.
//!
//! States that are found together have ids close together. So a target is stored as its distance from the one before,
//! in as few bytes as that takes, and a transition back to its own state as a zero. The trailing zeros of a number's first
//! byte count its other bytes, so that neither direction has a branch to mispredict.

use std::cell::{Cell, Ref, RefCell};
use std::hint::select_unpredictable;

use super::StateId;

/// A number is read and written as a whole word, so at least so many bytes follow the last row.
const WORD: usize = size_of::<u64>();

/// How much of a [`TransitionSystem`](crate::temporal::TransitionSystem) its properties have explored between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explored {
    /// The states whose successors were asked for.
    pub states: usize,
    /// The transitions out of those states.
    pub transitions: usize,
}

#[derive(Default)]
pub struct Rows {
    /// By state.
    places: RefCell<Vec<Place>>,
    packed: RefCell<Vec<u8>>,
    /// Where the last row ends.
    end: Cell<usize>,
    explored: Cell<Explored>,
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
    pub fn explored(&self) -> Explored {
        self.explored.get()
    }

    #[inline]
    pub fn get(&self, from: StateId) -> Option<Row> {
        self.places.borrow().get(from.index()).filter(|place| place.bytes > 0).map(|&place| Row { from, place })
    }

    /// Takes the bytes of the states that are new. Gives nothing if there is no room.
    pub fn add(&self, from: StateId, targets: &[StateId], state_bytes: usize) -> Option<Row> {
        let (mut places, mut packed) = (self.places.borrow_mut(), self.packed.borrow_mut());
        let start = self.end.get();
        make_room(&mut packed, u32::try_from(start + 5 * targets.len() + WORD).ok()? as usize);
        let (packed, mut end, mut previous) = (packed.as_mut_slice(), start, 0);
        for &target in targets {
            let distance = target.index() as i64 - previous;
            let number = if target == from { 0 } else { 1 + ((distance << 1) ^ (distance >> 63)) as u64 };
            previous += if target == from { 0 } else { distance };
            let len = 1 + (number | 1).ilog2() as usize / 7;
            packed[end..][..WORD].copy_from_slice(&((number << 1 | 1) << (len - 1)).to_le_bytes());
            end += len;
        }
        self.end.set(end);
        let bytes = u32::try_from(state_bytes + size_of::<Place>() + end - start).unwrap_or(u32::MAX);
        let place = Place { start: start as u32, len: targets.len() as u32, bytes };
        make_room(&mut places, from.index() + 1);
        places[from.index()] = place;
        let Explored { states, transitions } = self.explored.get();
        self.explored.set(Explored { states: states + 1, transitions: transitions + targets.len() });
        Some(Row { from, place })
    }

    /// No row may be added while this lives.
    #[inline]
    pub fn targets(&self, Row { from, place }: Row) -> Targets<'_> {
        Targets {
            packed: Ref::map(self.packed.borrow(), Vec::as_slice),
            next: place.start as usize,
            left: place.len,
            from,
            previous: 0,
        }
    }
}

pub struct Targets<'r> {
    packed: Ref<'r, [u8]>,
    next: usize,
    left: u32,
    from: StateId,
    previous: i64,
}

impl Iterator for Targets<'_> {
    type Item = StateId;

    #[inline]
    fn next(&mut self) -> Option<StateId> {
        self.left = self.left.checked_sub(1)?;
        let word = u64::from_le_bytes(*self.packed[self.next..].first_chunk().expect("a word follows each number"));
        let len = 1 + word.trailing_zeros() % 8;
        let number = (word >> len) & ((1 << (7 * len)) - 1);
        let zigzag = number.saturating_sub(1) as i64;
        self.previous += (zigzag >> 1) ^ -(zigzag & 1);
        self.next += len as usize;
        Some(select_unpredictable(number == 0, self.from, StateId::at(self.previous as usize)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left as usize, Some(self.left as usize))
    }
}

/// Pads `values` to at least `len`. It grows by an eighth, since memory is what bounds the size of a system.
#[inline]
pub fn make_room<T: Clone + Default>(values: &mut Vec<T>, len: usize) {
    if len > values.len() {
        values.reserve_exact(len + len / 8 + 16 - values.len());
        values.resize(values.capacity(), T::default());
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
