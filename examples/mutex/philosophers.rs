//! The dining philosophers. Philosopher `p` has fork `p` on the left, and shares the right one with `p + 1`.

use std::fmt::{self, Write};
use std::sync::Arc;

use corules::temporal::TransitionSystem;

use crate::protocol::{Action, Protocol};

#[derive(Clone, Copy, Debug)]
pub struct Philosophers {
    /// At least two.
    pub count: usize,
    pub manners: Manners,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Manners {
    /// Each takes the left fork, and waits for the right one.
    Greedy,
    /// Each takes the left fork, and puts it back if the right one is taken.
    Polite,
    /// Each takes the fork with the lower number, and waits for the other.
    Ordered,
}

/// For each philosopher, the forks in hand: [`LEFT`], [`RIGHT`], both or neither.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Table(Arc<[u8]>);

const NEITHER: u8 = 0;
const LEFT: u8 = 1;
const RIGHT: u8 = 2;
const BOTH: u8 = LEFT | RIGHT;

impl Table {
    /// The least of the ways to turn the table.
    pub fn turned(&self) -> Table {
        let twice = self.0.repeat(2);
        Table(twice.windows(self.0.len()).min().unwrap_or_default().into())
    }
}

impl Philosophers {
    /// The next step of philosopher `me`, unless it is blocked.
    fn step(self, table: &Table, me: usize) -> Option<(Action, Table)> {
        let held = table.0[me];
        let first = if self.manners == Manners::Ordered && me == self.count - 1 { RIGHT } else { LEFT };
        let wanted = if held == NEITHER { first } else { BOTH ^ held };
        let is_free = |neighbour: usize, hand| table.0[neighbour % self.count] & hand == 0;
        let (does, holds) = match wanted {
            NEITHER => ("puts both forks down", NEITHER),
            LEFT if is_free(me + self.count - 1, RIGHT) => ("takes the left fork", held | LEFT),
            RIGHT if is_free(me + 1, LEFT) => ("takes the right fork", held | RIGHT),
            RIGHT if self.manners == Manners::Polite => ("puts the left fork back", NEITHER),
            _ => return None,
        };
        let mut hands = table.0.clone();
        Arc::make_mut(&mut hands)[me] = holds;
        Some((Action { process: me, does }, Table(hands)))
    }
}

impl Protocol for Philosophers {
    type State = Table;

    fn name(&self) -> String {
        let manners = match self.manners {
            Manners::Greedy => "take the left fork and wait for the right",
            Manners::Polite => "put the left fork back if the right is taken",
            Manners::Ordered => "take the lower-numbered fork first",
        };
        format!("{} philosophers who {manners} (L, R: holds that fork; E: eats)", self.count)
    }

    fn system(&self) -> TransitionSystem<'_, Table, Action> {
        #[cfg(feature = "rayon")]
        let system = TransitionSystem::parallel;
        #[cfg(not(feature = "rayon"))]
        let system = TransitionSystem::new;
        system([Table(vec![NEITHER; self.count].into())], move |table: &Table| {
            let table = table.clone();
            (0..self.count).filter_map(move |me| self.step(&table, me))
        })
    }

    fn processes(&self) -> usize {
        self.count
    }

    fn is_waiting(&self, table: &Table, process: usize) -> bool {
        matches!(table.0[process], LEFT | RIGHT)
    }

    fn is_inside(&self, table: &Table, process: usize) -> bool {
        table.0[process] == BOTH
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|&held| f.write_char(['-', 'L', 'R', 'E'][usize::from(held)]))
    }
}
