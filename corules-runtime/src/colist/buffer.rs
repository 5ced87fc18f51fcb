//! A whole finite or lasso list in one allocation, in its shortest form.

use std::hash::Hash;

use super::entry::Entry;
use super::fingerprint;
use super::shape::Shape;

/// Never empty. Since the form is the shortest, no two positions start equal lists.
pub(super) struct Buffer<T> {
    pub entries: Box<[Entry<T>]>,
    /// The position after the last one, or `entries.len()` if the list is finite.
    cycle_start: usize,
}

impl<T: Eq + Hash> Buffer<T> {
    pub fn new(mut items: Vec<T>, mut cycle_start: usize) -> Self {
        if cycle_start < items.len() {
            items.truncate(cycle_start + period(&items[cycle_start..]));
            // A prefix that ends like the cycle is the cycle, entered earlier.
            while cycle_start > 0 && items.last() == Some(&items[cycle_start - 1]) {
                items.pop();
                cycle_start -= 1;
            }
        }
        let mut entries: Box<[_]> = items.into_iter().map(|item| Entry::new(item, 0)).collect();
        let (prefix, cycle) = entries.split_at_mut(cycle_start);
        fingerprint::fill(prefix, cycle);
        Self { entries, cycle_start }
    }

    /// The position that holds `item` and is followed by `at`, if there is one.
    pub fn step_back(&self, at: usize, item: &T) -> Option<usize> {
        let around = (at == self.cycle_start).then(|| self.entries.len() - 1);
        at.checked_sub(1).into_iter().chain(around).find(|&before| self.entries[before].item == *item)
    }
}

impl<T> Buffer<T> {
    pub fn shape(&self, at: usize) -> Shape {
        Shape { prefix: self.cycle_start.saturating_sub(at), cycle: Some(self.cycle_len()) }
    }

    /// The position `steps` after `at`, or `None` if the list has ended by then.
    pub fn advance(&self, at: usize, steps: usize) -> Option<usize> {
        match steps.checked_sub(self.entries.len() - at) {
            None => Some(at + steps),
            Some(beyond) => Some(self.cycle_start + beyond.checked_rem(self.cycle_len())?),
        }
    }

    fn cycle_len(&self) -> usize {
        self.entries.len() - self.cycle_start
    }
}

/// The length of the shortest word that `cycle` is a repetition of.
///
/// The lengths that work are the multiples of that one, so it is reached by dividing out one prime at a time.
fn period<T: Eq>(cycle: &[T]) -> usize {
    let mut period = cycle.len();
    let mut unfactored = period;
    let mut factor = 2;
    while unfactored > 1 {
        if factor > unfactored / factor {
            factor = unfactored;
        }
        if unfactored.is_multiple_of(factor) {
            unfactored /= factor;
            let shorter = period / factor;
            if cycle[shorter..period] == cycle[..period - shorter] {
                period = shorter;
            }
        } else {
            factor += 1;
        }
    }
    period
}
