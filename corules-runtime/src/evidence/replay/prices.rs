//! What the instances of a trace cost, so that a proof can take the cheapest.

use super::trace::{Cost, Event, Mode, Trace, What};
use crate::engine::{Status, Table};

const UNUSABLE: u32 = u32::MAX;

impl Cost {
    fn of(self, mode: Mode) -> u32 {
        match mode {
            Mode::Bound => self.bound,
            Mode::Step => self.step,
        }
    }

    fn max(self, other: Cost) -> Cost {
        Cost { bound: self.bound.max(other.bound), step: self.step.max(other.step) }
    }
}

impl Trace {
    /// Works out the cost of the way to each event, and picks the best instance of each item.
    pub(super) fn price(&mut self, table: &Table, is_mixed: bool) {
        for index in 0..self.events.len() {
            let (earlier, later) = self.events.split_at_mut(index);
            let event = &mut later[0];
            let above = earlier.get(event.parent as usize).map_or(Cost::NONE, |parent| parent.cost);
            event.cost = above;
            match event.what {
                What::Premise(id, status) => {
                    let rank = table.rank(id);
                    let cost = |flag, rank| if status.has(flag) { rank } else { UNUSABLE };
                    let (bound, step) = (cost(Status::BOUNDED, rank), cost(Status::HOLDS, rank * u32::from(is_mixed)));
                    event.cost = above.max(Cost { bound, step });
                }
                What::Rule { is_corule: true, .. } => event.cost.step = UNUSABLE,
                What::Item { .. } => event.cost = Cost::NONE,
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
                let (bound, step) = (cost(&self.events, bound, Mode::Bound), cost(&self.events, step, Mode::Step));
                so_far.max(Cost { bound, step })
            }),
            What::Combination { start, len, .. } => {
                self.ways_of(start, len).iter().fold(above, |so_far, &way| so_far.max(self.events[way as usize].cost))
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
        if offered.of(mode) < cost(events, known, mode) { events.len() as u32 } else { known }
    };
    events[item as usize].what = What::Item { previous, best: [pick(Mode::Bound), pick(Mode::Step)] };
}

fn cost(events: &[Event], event: u32, mode: Mode) -> u32 {
    events.get(event as usize).map_or(UNUSABLE, |event| event.cost.of(mode))
}
