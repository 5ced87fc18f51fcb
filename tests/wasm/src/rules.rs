//! The rules that the cases share.

use corules::prelude::*;

/// Sizes for a query that stays small, and for one that outgrows every shortcut for small ones.
pub const SIZES: [usize; 2] = [5, 300];
pub const LARGE: usize = 100_000;

corules! {
    pub struct Graph {
        pub next: Vec<Vec<usize>>,
        pub mark: usize,
    }

    inductive reaches(s: usize);
    rule here: reaches(s) where if s == self.mark;
    rule there: reaches(s) where exists &t in &self.next[s], reaches(t);

    #[notation("state {s} is safe")]
    coinductive avoids(s: usize);
    rule all: avoids(s) where
        if s != self.mark else "{s} is marked",
        forall &t in &self.next[s] { avoids(t) at "/{t}" };

    /// The highest state on some infinite path.
    flexible highest(s: usize) -> usize;
    rule step: highest(s) -> s.max(h) where exists &t in &self.next[s], highest(t) -> h;
    corule found: highest(s) -> s;

    /// Each edge costs more than a `usize` holds.
    #[join(u64::min)]
    inductive cost(s: usize) -> u64;
    rule arrived: cost(s) -> 0 where if s == self.mark;
    rule edge: cost(s) -> c + (1 << 32) where exists &t in &self.next[s], cost(t) -> c;

    #[priority(1)]
    coinductive often(s: usize);
    rule again: often(s) where soon(s);

    inductive soon(s: usize);
    rule now: soon(s) where if s == self.mark, exists &t in &self.next[s], often(t);
    rule later: soon(s) where exists &t in &self.next[s], soon(t);

    inductive successor(s: usize) -> usize;
    rule listed: successor(s) -> t where exists &t in &self.next[s];

    /// How many successors a state has that is cut off from the mark.
    inductive lost(s: usize) -> usize;
    rule count: lost(s) -> all.len() where !reaches(s), let all = answers successor(s);
}

/// One cycle through the states below `size`, the last of them marked.
pub fn ring(size: usize) -> GraphSolver {
    Graph { next: (0..size).map(|s| vec![(s + 1) % size]).collect(), mark: size - 1 }.solver()
}

/// The same with no mark, and with a second edge from each state.
pub fn unmarked(size: usize) -> GraphSolver {
    Graph { next: (0..size).map(|s| vec![(s + 1) % size, s / 2]).collect(), mark: usize::MAX }.solver()
}

/// A cycle from each state of which an edge leads to the mark, which is a dead end.
pub fn leaking(size: usize) -> GraphSolver {
    Graph { next: (0..size).map(|s| vec![(s + 1) % size, size]).chain([vec![]]).collect(), mark: size }.solver()
}

corules! {
    pub struct Endless;

    inductive counts(n: u64);
    rule up: counts(n) where counts(n + 1);

    coinductive inline(key: [u64; 256]);
    rule next: inline(key) where inline([key[0] + 1; 256]);

    inductive boxed(key: Vec<u64>);
    rule next: boxed(key) where boxed(vec![key[0] + 1; 8192]);
}
