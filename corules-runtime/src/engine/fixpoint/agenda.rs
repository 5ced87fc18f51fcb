//! Joined outputs: each call has the join of all that its rules give, at the least fixed point.
//!
//! Values only grow, and each growth is passed on to the rules that read it. Any order of that work gives the same
//! values, but not at the same cost. This is the order: each strongly connected part after those that it reads, so a
//! call that is on no cycle gets its value at once, and within a part in sweeps from the latest call to the earliest.
//! Sweeps in depth-first order would send values down the longest paths first, and a queue would take a turn for each
//! step of a chain.
//!
//! Within a part, a value that is below most others is *postponed* until they have spread, since it will probably grow
//! again. With `min` that comes close to Dijkstra's algorithm.

use std::ops::Range;

use super::bitset::Bitset;
use crate::engine::{Adjacency, Components, Node};

/// One turn in so many goes round the later parts, so that an endless ascent starves none of them.
const PATIENCE: u64 = 64;

/// The calls that have a new value to read, or to pass on.
#[derive(Default)]
pub(crate) struct Agenda {
    /// The node at each position, and the position of each node. A node that is newer than the order is its own position.
    order: Vec<Node>,
    positions: Vec<u32>,
    /// Where each part ends. The newer nodes are one more.
    ends: Vec<u32>,
    due: Bitset,
    len: usize,
    /// The calls of the current part whose values are postponed, and one that those are below.
    pub(crate) postponed: Vec<Node>,
    pub(crate) pivot: Option<Node>,
    /// The positions of the current part, the next of its sweep, and the next of the round of later parts.
    part: Range<u32>,
    sweep: u32,
    round: u32,
    turns: u64,
}

impl Agenda {
    pub(crate) fn len(&self) -> usize {
        self.len + self.postponed.len()
    }

    /// Whether `call` is in the current part, and that has other calls.
    pub(crate) fn may_postpone(&self, call: Node) -> bool {
        self.part.len() > 1 && self.part.end != u32::MAX && self.part.contains(&translate(&self.positions, call))
    }

    pub(crate) fn is_due(&self, call: Node) -> bool {
        self.due.contains(translate(&self.positions, call))
    }

    #[inline]
    pub(crate) fn push(&mut self, call: Node) {
        self.len += usize::from(self.due.insert(translate(&self.positions, call)));
    }

    /// None also if the current part has no work but its postponed values. It is not left before those are released.
    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Node> {
        self.turns += 1;
        let overdue = self.turns.is_multiple_of(PATIENCE).then(|| self.next_of_round()).flatten();
        let position = overdue.or_else(|| self.next_of_sweep())?;
        self.len -= 1;
        self.due.remove(position);
        Some(translate(&self.order, position))
    }

    fn next_of_round(&mut self) -> Option<u32> {
        let position = self.due.next(self.round).or_else(|| self.due.next(0))?;
        self.round = position + 1;
        (!self.part.contains(&position)).then_some(position).or_else(|| {
            self.round = self.part.end;
            None
        })
    }

    fn next_of_sweep(&mut self) -> Option<u32> {
        self.next_in_part().or_else(|| self.start_sweep()).inspect(|position| self.sweep = position + 1)
    }

    fn next_in_part(&self) -> Option<u32> {
        self.due.next(self.sweep).filter(|next| self.part.contains(next))
    }

    fn start_sweep(&mut self) -> Option<u32> {
        if !self.postponed.is_empty() {
            self.sweep = self.part.start;
            return self.next_in_part();
        }
        let first = self.due.next(0)?;
        let part = self.ends.partition_point(|&end| end <= first);
        let start = self.ends[..part].last().map_or(0, |&end| end);
        self.pivot = self.pivot.filter(|_| start == self.part.start);
        self.part = start..self.ends.get(part).map_or(u32::MAX, |&end| end);
        Some(first)
    }

    /// Works out the order of `nodes` nodes afresh, from the calls that each one reads. No value may be postponed.
    pub(crate) fn reorder(&mut self, callees: &Adjacency) {
        let nodes = callees.keys();
        let due = std::iter::successors(self.due.next(0), |&position| self.due.next(position + 1));
        let due = Vec::from_iter(due.map(|position| translate(&self.order, position)));
        let mut order = Vec::from_iter(0..nodes as Node);
        let ends = Components::new(nodes).sort(&mut order, |call| callees.of(call).iter().copied());
        for (&start, &end) in [0].iter().chain(&ends).zip(&ends) {
            order[start as usize..end as usize].sort_unstable_by(|a, b| b.cmp(a));
        }
        let mut positions = vec![0; nodes];
        (0..).zip(&order).for_each(|(position, &call)| positions[call as usize] = position);
        *self = Agenda { order, positions, ends, ..Agenda::default() };
        due.into_iter().for_each(|call| self.push(call));
    }
}

fn translate(table: &[u32], key: u32) -> u32 {
    table.get(key as usize).copied().unwrap_or(key)
}
