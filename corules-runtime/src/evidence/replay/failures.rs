//! The failed premises behind a combination. They lie in its items, and so are not on its instance's path.

use std::collections::BinaryHeap;

use super::trace::{Layout, Trace, What};
use crate::engine::Status;

impl Trace {
    /// The ways of `event`, if it is a combination that fails.
    pub(crate) fn suspects(&self, event: u32) -> &[u32] {
        match self.events[event as usize].what {
            What::Combination { start, len, has_failed: true, .. } => self.ways_of(start, len),
            _ => &[],
        }
    }

    /// The premises with the status `failed` that the combination at `event` rests on, in written order.
    pub(crate) fn failures_behind(&self, event: u32, failed: Status) -> Vec<u32> {
        let mut found = Vec::new();
        self.suspects(event).iter().for_each(|&way| self.add_failures(way, failed, &mut found));
        // `sort_unstable` would add 4 KiB to a binary.
        let mut found = BinaryHeap::from(found).into_sorted_vec();
        found.dedup();
        found
    }

    /// Adds those of one way through an item. Recurses only as deep as `forall`s are nested in the source.
    pub(crate) fn add_failures(&self, way: u32, failed: Status, found: &mut Vec<u32>) {
        for (at, event) in self.ancestry(way).take_while(|(_, event)| !matches!(event.what, What::Item { .. })) {
            match (event.what, self.events[event.parent as usize].what) {
                (What::Premise(_, status), _) if status.has(failed) => found.push(at),
                (What::End { .. }, What::Forall(Layout::Gathered { .. })) => {}
                (What::End { last_item }, _) => {
                    let mut end = at;
                    for (item, _) in self.items_before(last_item) {
                        self.add_failures_of_item(item, std::mem::replace(&mut end, item), failed, found);
                    }
                }
                _ => self.suspects(at).iter().for_each(|&way| self.add_failures(way, failed, found)),
            }
        }
    }

    /// Adds nothing if the item has a way without any.
    fn add_failures_of_item(&self, item: u32, end: u32, failed: Status, found: &mut Vec<u32>) {
        let first = found.len();
        for way in self.ways_through(item, end) {
            let before = found.len();
            self.add_failures(way, failed, found);
            if found.len() == before {
                return found.truncate(first);
            }
        }
    }
}
