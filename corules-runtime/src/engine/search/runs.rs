use std::ops::Range;

use crate::engine::fixpoint::Node;

/// Zero is no run.
const NONE: u32 = 0;

/// Which call wrote which stretch of the log. A *run* is the expansion of a call, or one resumption of one of its rules.
#[derive(Default)]
pub(super) struct Runs {
    /// By run: the length of the log after it. It starts where the run before it ends.
    ends: Vec<u32>,
    /// By run, up to the last resumption: the call's run before it.
    previous: Vec<u32>,
    /// By node.
    latest: Vec<u32>,
}

impl Runs {
    pub(super) fn clear(&mut self, log_len: usize) {
        self.ends.clear();
        self.ends.reserve(64);
        self.ends.push(log_len as u32);
        self.previous.clear();
        self.latest.clear();
    }

    /// The number of the run in progress.
    #[inline]
    pub(super) fn current(&self) -> u32 {
        self.ends.len() as u32
    }

    /// Ends the first runs of calls among `nodes`, given the length of the log after each. A run that is cut short is
    /// never finished.
    #[inline]
    pub(super) fn finish_expansions(&mut self, nodes: usize, runs: impl Iterator<Item = (Node, u32)>) {
        if self.latest.len() < nodes {
            self.latest.resize(nodes + 64, NONE);
        }
        let (first, latest) = (self.current(), &mut self.latest[..]);
        self.ends.extend(runs.enumerate().map(|(place, (call, log_len))| {
            latest[call as usize] = first + place as u32;
            log_len
        }));
    }

    /// The length of the log when the run in progress began.
    #[inline]
    pub(super) fn start(&self) -> usize {
        self.ends[self.ends.len() - 1] as usize
    }

    #[inline]
    pub(super) fn finish_resumption(&mut self, call: Node, log_len: usize) {
        let run = self.current();
        self.ends.push(log_len as u32);
        self.previous.resize(run as usize, NONE);
        self.previous.push(std::mem::replace(&mut self.latest[call as usize], run));
    }

    #[inline]
    pub(super) fn latest(&self, call: Node) -> u32 {
        self.latest.get(call as usize).copied().unwrap_or(NONE)
    }

    #[inline]
    pub(super) fn is_expanded(&self, call: Node) -> bool {
        self.latest(call) != NONE
    }

    /// The runs of `call`, latest first.
    pub(super) fn of(&self, call: Node) -> impl Iterator<Item = u32> {
        let runs = std::iter::successors(Some(self.latest(call)), |&run| self.previous.get(run as usize).copied());
        runs.take_while(|&run| run != NONE)
    }

    /// The stretch of the log that these runs wrote.
    #[inline]
    pub(super) fn words(&self, runs: Range<u32>) -> Range<usize> {
        self.ends[runs.start as usize - 1] as usize..self.ends[runs.end as usize - 1] as usize
    }
}
