//! Exact equality, which remembers what it has found.
//!
//! A solver that knows every tail of one list, and is asked about an equal one, compares the two at every position.
//! So that this is not quadratic, a successful comparison labels each pair of tails that it walked with a common
//! class, and later comparisons stop at the first pair that has one. A label is only a number: it keeps nothing alive.

use std::hash::{Hash, Hasher};

use super::class::Class;
use super::cursor::Cursor;
use super::list::Colist;

impl<T: PartialEq> PartialEq for Colist<T> {
    fn eq(&self, other: &Self) -> bool {
        let (xs, ys) = (self.cursor(), other.cursor());
        if xs.shares_node(ys) { xs.at == ys.at } else { equal_across_nodes(xs, ys) }
    }
}

impl<T: Eq> Eq for Colist<T> {}

impl<T> Hash for Colist<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.cursor().fingerprint());
    }
}

fn equal_across_nodes<T: PartialEq>(xs: Cursor<'_, T>, ys: Cursor<'_, T>) -> bool {
    if xs.fingerprint() != ys.fingerprint() || xs.shape() != ys.shape() {
        return false;
    }
    let Some(walked) = compare(xs, ys) else { return false };
    if walked > 0 {
        remember(xs, ys, walked);
    }
    true
}

/// If two lists of the same shape are equal, how many pairs of elements it took to see that.
fn compare<T: PartialEq>(mut xs: Cursor<'_, T>, mut ys: Cursor<'_, T>) -> Option<usize> {
    let mut walked = 0;
    let size = xs.shape().size();
    loop {
        if xs.shares_node(ys) {
            return (xs.at == ys.at).then_some(walked);
        }
        // Only distinct lazy lists have no entries here.
        let (x, y) = (xs.entry()?, ys.entry()?);
        // Having walked all entries and still standing on one, both lists have gone once round their cycles.
        if walked == size || x.class.matches(&y.class) {
            return Some(walked);
        }
        if x.item != y.item {
            return None;
        }
        (xs, ys, walked) = (xs.skip(1), ys.skip(1), walked + 1);
    }
}

/// Labels the first `count` pairs of tails of two equal lists.
fn remember<T>(mut xs: Cursor<'_, T>, mut ys: Cursor<'_, T>, count: usize) {
    for fresh in (Class::reserve(count)..).take(count) {
        if let (Some(x), Some(y)) = (xs.entry(), ys.entry()) {
            x.class.merge(&y.class, fresh);
        }
        (xs, ys) = (xs.skip(1), ys.skip(1));
    }
}
