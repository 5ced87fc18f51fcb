//! What the instances of a trace cost, so that a proof can take the cheapest.

use super::trace::{Cost, Event, Mode, Trace, What};
use crate::engine::{Status, Table};

const UNUSABLE: u32 = u32::MAX;

fn max(first: Cost, second: Cost) -> Cost {
    [first[0].max(second[0]), first[1].max(second[1])]
}

impl Trace {
    /// Works out the cost of the way to each event, and picks the best instance of each item.
    pub(super) fn price(&mut self, table: &Table, is_mixed: bool) {
        for index in 0..self.events.len() {
            let (earlier, later) = self.events.split_at_mut(index);
            let event = &mut later[0];
            let above = earlier.get(event.parent as usize).map_or([0; 2], |parent| parent.cost);
            event.cost = above;
            match event.what {
                What::Premise(id, status) => {
                    let rank = table.rank(id);
                    let cost = |flag, rank| if status.has(flag) { rank } else { UNUSABLE };
                    // A joined call may hold without a rank, until a proof has rested on it.
                    let bound = cost(Status::BOUNDED.when(rank > 0), rank);
                    event.cost = max(above, [bound, cost(Status::HOLDS, rank * u32::from(is_mixed))]);
                }
                What::Rule { is_corule: true, .. } => event.cost[Mode::Step as usize] = UNUSABLE,
                What::Undefined(_) => event.cost = [UNUSABLE; 2],
                What::Item { .. } => event.cost = [0; 2],
                What::ItemHolds { item } => offer(earlier, item, above),
                What::End { .. } | What::Combination { .. } => self.events[index].cost = self.cost_of_items(index),
                _ => {}
            }
        }
    }

    /// That of the way to the end of a `forall` or to a combination, together with its items.
    fn cost_of_items(&self, event: usize) -> Cost {
        let Event { what, cost: above, .. } = self.events[event];
        match what {
            What::End { last_item } => self.items_before(last_item).fold(above, |so_far, (_, [bound, step])| {
                max(so_far, [cost(&self.events, bound, Mode::Bound), cost(&self.events, step, Mode::Step)])
            }),
            What::Combination { start, len, .. } => {
                self.ways_of(start, len).iter().fold(above, |so_far, &way| max(so_far, self.events[way as usize].cost))
            }
            _ => above,
        }
    }

    /// The cost of the priced instance that ends at `event`, if it can serve in `mode`.
    pub(crate) fn usable(&self, event: u32, mode: Mode) -> Option<u32> {
        Some(cost(&self.events, event, mode)).filter(|&cost| cost != UNUSABLE)
    }
}

/// Makes the instance that ends just after `events` the best of its item, in each mode in which it is cheaper.
fn offer(events: &mut [Event], item: u32, offered: Cost) {
    let What::Item { previous, best } = events[item as usize].what else { return };
    let pick = |mode: Mode| {
        let known = best[mode as usize];
        if offered[mode as usize] < cost(events, known, mode) { events.len() as u32 } else { known }
    };
    events[item as usize].what = What::Item { previous, best: [pick(Mode::Bound), pick(Mode::Step)] };
}

fn cost(events: &[Event], event: u32, mode: Mode) -> u32 {
    events.get(event as usize).map_or(UNUSABLE, |event| event.cost[mode as usize])
}
