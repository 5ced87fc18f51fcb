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

    /// Makes room for the first runs of calls among `nodes`.
    #[inline]
    pub(super) fn reserve(&mut self, nodes: usize) {
        if self.latest.len() < nodes {
            self.latest.resize(nodes + 64, NONE);
        }
    }

    /// Ends the first run of `call`, and gives its stretch of the log. A run that is cut short is never finished.
    #[inline]
    pub(super) fn finish_expansion(&mut self, call: Node, log_len: u32) -> Range<usize> {
        let start = self.ends[self.ends.len() - 1];
        self.latest[call as usize] = self.current();
        self.ends.push(log_len);
        start as usize..log_len as usize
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
