use std::hash::BuildHasher;

use foldhash::quality::RandomState;
use prefetch_index::prefetch_index;

use super::Selection;

const FEW: usize = 48;
const SLOTS_FOR_FEW: usize = 128;
const FIRST_SLOTS: usize = 256;

/// How many calls ahead a rebuild prefetches.
const AHEAD: usize = 64;
/// How many slots a guess looks at.
const WINDOW: usize = 4;

/// Random codes never lie this far from their first slot.
const FAR: usize = 128;

/// Finds the dense index of a call from its code, which is 32 bits of its hash or its id. The calls themselves are stored elsewhere.
///
/// A large search spends most of its time waiting for this memory. It is open addressing by hand, and not a
/// `hashbrown::HashTable`, because that gives no way to prefetch the memory of a key.
#[derive(Default)]
pub(crate) struct CallIndex {
    /// A power of two of them, at most half in use. The low bits of a slot are an index plus one, so zero is empty;
    /// the bits that an index cannot need are bits of the code, which spare nearly every comparison of unequal keys.
    slots: Vec<u32>,
    /// By call. With these, growing and shrinking run no user's code, which might panic.
    codes: Vec<u32>,
    scatter: Scatter,
    /// How far from their first slots the calls were put, in all.
    strain: usize,
    /// How many calls there are after those that have codes.
    passed_over: usize,
    few: Few,
}

/// The index of the first calls, which spares a small solver two allocations. Each slot is an index plus one.
struct Few([u8; SLOTS_FOR_FEW]);

impl Default for Few {
    fn default() -> Self {
        Few([0; SLOTS_FOR_FEW])
    }
}

/// The factor that takes a code to its first slot. At first it leaves the code as it is, so dense ids index the slots
/// as they would a vector. Once codes bunch, it is random.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Scatter(u64);

impl Scatter {
    const NONE: Scatter = Scatter(0);

    /// The first slot to try, and the tag.
    fn locate(self, code: u32, mask: usize) -> (usize, u32) {
        let place = if self == Scatter::NONE { code } else { self.mix(code) };
        (place as usize & mask, tag(code, mask))
    }

    fn mix(self, code: u32) -> u32 {
        let fold = |word: u64| {
            let product = u128::from(word) * u128::from(self.0);
            product as u64 ^ (product >> 64) as u64
        };
        fold(fold(code.into())) as u32
    }
}

/// Neighbouring ids must differ in their tags.
fn tag(code: u32, mask: usize) -> u32 {
    code.wrapping_mul(0x9e37_79b9) & !(mask as u32)
}

/// A call that is about to be looked up.
#[derive(Clone, Copy, Default)]
pub(crate) struct Probe {
    pub(crate) code: u32,
    pub(crate) guess: u32,
}

impl CallIndex {
    /// The call with this code that `is_wanted`. If there is none, the error is the index that it now has.
    ///
    /// There must be [room](Self::reserve).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_or_add(&mut self, code: u32, is_wanted: impl Fn(u32) -> bool) -> Result<u32, u32> {
        let mask = self.slots.len() - 1;
        let (first, tag) = self.scatter.locate(code, mask);
        let mut place = first;
        loop {
            let slot = &mut self.slots[place & mask];
            if *slot == 0 {
                let index = self.codes.len() as u32;
                self.codes.push(code);
                *slot = tag | (index + 1);
                if self.is_bunched_after(place - first, index as usize) {
                    self.scatter();
                }
                return Err(index);
            }
            let index = (*slot ^ tag).wrapping_sub(1);
            if (index as usize) < mask && is_wanted(index) {
                return Ok(index);
            }
            place += 1;
        }
    }

    /// The same, without adding it. There must be room, and no call passed over.
    pub(crate) fn find(&self, code: u32, is_wanted: impl Fn(u32) -> bool) -> Option<u32> {
        let mask = self.slots.len() - 1;
        let (first, tag) = self.scatter.locate(code, mask);
        let slots = (first..).map(|place| self.slots[place & mask]).take_while(|&slot| slot != 0);
        slots.map(|slot| (slot ^ tag).wrapping_sub(1)).find(|&index| (index as usize) < mask && is_wanted(index))
    }

    pub(crate) fn len(&self) -> usize {
        self.codes.len() + self.passed_over
    }

    /// Looks a call up while there are few. If it is new, the error is the slot for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find_among_few(&self, code: u32, is_wanted: impl Fn(u32) -> bool) -> Result<u32, usize> {
        debug_assert!(self.has_few());
        let mut place = code.wrapping_mul(0x9e37_79b9) >> 16;
        loop {
            let slot = place as usize % SLOTS_FOR_FEW;
            let index = self.few.0[slot].checked_sub(1).ok_or(slot)?.into();
            if is_wanted(index) {
                return Ok(index);
            }
            place += 1;
        }
    }

    /// Gives the index of a new call. It keeps no code, until it [catches up](Self::catch_up).
    pub(crate) fn add_among_few(&mut self, slot: usize) -> u32 {
        self.passed_over += 1;
        self.few.0[slot] = self.passed_over as u8;
        self.passed_over as u32 - 1
    }

    pub(crate) fn has_few(&self) -> bool {
        self.passed_over < FEW && self.slots.is_empty()
    }

    pub(crate) fn first_passed_over(&self) -> Option<usize> {
        (self.passed_over > 0).then_some(self.codes.len())
    }

    pub(crate) fn catch_up(&mut self, code: u32) {
        self.reserve(1);
        _ = self.find_or_add(code, |_| false);
        self.passed_over -= 1;
    }

    /// Gives each probe the index that probably has its code, or one beyond the last.
    pub(crate) fn guess_all(&self, probes: &mut [Probe]) {
        let (mask, beyond) = (self.slots.len() - 1, self.codes.len() as u32);
        for probe in &mut *probes {
            let place = self.scatter.locate(probe.code, mask).0.min(mask + 1 - WINDOW);
            probe.guess = place as u32;
            prefetch_index(&self.slots, place);
            // The window may straddle two cache lines.
            prefetch_index(&self.slots, place + WINDOW - 1);
        }
        for probe in probes {
            let (window, tag) = (&self.slots[probe.guess as usize..][..WINDOW], tag(probe.code, mask));
            // No branch depends on what the slots hold. Two with the same tag give nonsense, which is a wrong guess.
            let slot = window.iter().fold(0, |found, &slot| found | if (slot ^ tag) <= mask as u32 { slot } else { 0 });
            probe.guess = (slot & mask as u32).wrapping_sub(1).min(beyond);
        }
    }

    #[inline]
    pub(crate) fn reserve(&mut self, more: usize) {
        if 2 * (self.codes.len() + more) > self.slots.len() {
            self.rebuild(self.codes.len() + more);
        }
    }

    pub(super) fn retain(&mut self, selection: &Selection) {
        let start = selection.start;
        if selection.len == self.len() {
            return;
        }
        // Calls have moved, so the index of the first few is of no more use.
        self.reserve(1);
        self.passed_over =
            (start.max(self.codes.len())..self.len()).filter(|&at| selection.index(at as u32).is_some()).count()
                + start.saturating_sub(self.codes.len());
        if selection.len == self.len() {
            return;
        }
        let kept =
            self.codes[start..].iter().zip(&selection.indices).filter_map(|(&code, index)| index.and(Some(code)));
        let kept = Vec::from_iter(kept);
        if start < selection.indices.len() {
            self.codes.truncate(start);
            self.codes.extend(kept);
            return self.rebuild(self.codes.len());
        }
        // The latest call is in no other's way, so emptying its slot undoes it.
        let mask = self.slots.len() - 1;
        for index in (start..self.codes.len()).rev() {
            let (mut place, tag) = self.scatter.locate(self.codes[index], mask);
            while self.slots[place] != tag | (index as u32 + 1) {
                place = (place + 1) & mask;
            }
            self.slots[place] = 0;
        }
        self.codes.truncate(start);
        for code in kept {
            _ = self.find_or_add(code, |_| false);
        }
    }

    #[cold]
    fn rebuild(&mut self, room: usize) {
        let count = (2 * room).next_power_of_two().max(FIRST_SLOTS);

        // In place, so that fewer fresh pages are needed.
        self.slots.clear();
        self.slots.shrink_to(count);
        self.slots.reserve_exact(count);
        self.slots.resize(count, 0);
        self.codes.shrink_to(count / 2);
        self.codes.reserve_exact(count / 2 - self.codes.len());
        self.place_all(Scatter::NONE);
    }

    /// Notes how far the call with this index lies from its first slot.
    fn is_bunched_after(&mut self, distance: usize, index: usize) -> bool {
        self.strain += distance;
        (distance > FAR || self.strain > index + FAR) && self.scatter == Scatter::NONE
    }

    #[cold]
    fn scatter(&mut self) {
        self.slots.fill(0);
        self.place_all(Scatter(RandomState::default().hash_one(self.codes.len()) | 1 << 63 | 1));
    }

    /// The slots must be empty.
    fn place_all(&mut self, scatter: Scatter) {
        (self.scatter, self.strain) = (scatter, 0);
        let mask = self.slots.len() - 1;
        for index in 0..self.codes.len() {
            if let Some(&later) = self.codes.get(index + AHEAD) {
                prefetch_index(&self.slots, scatter.locate(later, mask).0);
            }
            let (first, tag) = scatter.locate(self.codes[index], mask);
            let mut place = first;
            while self.slots[place & mask] != 0 {
                place += 1;
            }
            if self.is_bunched_after(place - first, index) {
                return self.scatter();
            }
            self.slots[place & mask] = tag | (index as u32 + 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{CallIndex, Selection};

    #[test]
    fn an_index_is_a_place_among_the_calls_that_remain() {
        let rng = &mut fastrand::Rng::with_seed(0);
        let (mut index, mut calls) = (CallIndex::default(), Vec::<u32>::new());
        for turn in 0..20_000 {
            // Few hashes, so that calls collide.
            let call = rng.u32(..3000);
            index.reserve(1);
            let code = (call % 500).wrapping_mul(0x9e37_79b9);
            let found = index.find_or_add(code, |at| calls[at as usize] == call);
            let place = calls.iter().position(|&other| other == call);
            assert_eq!(found, place.map(|place| place as u32).ok_or(calls.len() as u32));
            calls.extend(found.is_err().then_some(call));
            if turn % 300 == 299 {
                let tail = calls.split_off(rng.usize(..calls.len()));
                let keep: Vec<bool> = tail.iter().map(|_| rng.bool()).collect();
                index.retain(&Selection::keeping(calls.len(), &keep));
                calls.extend(tail.into_iter().zip(keep).filter_map(|(call, keep)| keep.then_some(call)));
            }
        }
    }
}
