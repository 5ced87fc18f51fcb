use std::ops::Range;

use crate::engine::Node;

/// Zero is no run.
const NONE: u32 = 0;

/// Which call wrote which stretch of the log. A *run* is the expansion of a call, or one resumption of one of its rules.
#[derive(Default)]
pub(crate) struct Runs {
    /// By run: the length of the log after it. It starts where the run before it ends.
    ends: Vec<u32>,
    /// By run, up to the last that is not its call's first: the call's run before it.
    previous: Vec<u32>,
    /// By node.
    latest: Vec<u32>,
    /// Under a limit on depth: each new run with its call, until that has read it.
    pub(crate) unread: Option<Vec<(Node, u32)>>,
}

impl Runs {
    pub(super) fn clear(&mut self, lists_unread: bool) {
        self.ends.clear();
        self.ends.reserve(64);
        self.ends.push(0);
        self.previous.clear();
        self.latest.clear();
        self.unread = lists_unread.then(Vec::new);
    }

    /// Frees the memory of a large search, before its verdicts take theirs.
    pub(super) fn release(&mut self) {
        if self.ends.len() > super::SMALL {
            *self = Runs::default();
        }
    }

    /// The number of the run in progress.
    pub(crate) fn current(&self) -> u32 {
        self.ends.len() as u32
    }

    /// Ends the run in progress. Gives whether it was the first of `call`.
    #[inline]
    pub(super) fn finish(&mut self, call: Node, log_len: u32) -> bool {
        debug_assert!(self.ends.last() <= Some(&log_len));
        if self.latest.len() <= call as usize {
            self.latest.resize(call as usize + 64, NONE);
        }
        let run = self.current();
        let previous = std::mem::replace(&mut self.latest[call as usize], run);
        self.ends.push(log_len);
        if previous != NONE {
            self.previous.resize(run as usize, NONE);
            self.previous.push(previous);
        }
        if let Some(unread) = &mut self.unread {
            unread.push((call, run));
        }
        previous == NONE
    }

    pub(crate) fn latest(&self, call: Node) -> u32 {
        self.latest.get(call as usize).copied().unwrap_or(NONE)
    }

    pub(crate) fn is_expanded(&self, call: Node) -> bool {
        self.latest(call) != NONE
    }

    /// The runs of `call`, latest first.
    pub(crate) fn of(&self, call: Node) -> impl Iterator<Item = u32> {
        let runs = std::iter::successors(Some(self.latest(call)), |&run| self.previous.get(run as usize).copied());
        runs.take_while(|&run| run != NONE)
    }

    /// The stretch of the log that these runs wrote.
    pub(crate) fn words(&self, runs: Range<u32>) -> Range<usize> {
        self.ends[runs.start as usize - 1] as usize..self.ends[runs.end as usize - 1] as usize
    }
}
