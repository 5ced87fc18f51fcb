/// The two kinds of work in a search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Work {
    Expand,
    Resume,
}

/// How far a search has come.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) steps: u64,
    pub(super) frontier: usize,
    pub(super) nodes: usize,
    /// The rules that are ready to be resumed: those left of the current generation, and all.
    pub(super) serving: usize,
    pub(super) ready: usize,
}

/// Shares a search between expanding calls and resuming rules, so that neither starves.
///
/// A search for one judgment goes level by level: a turn does just what was waiting when it began, so evidence at a
/// given depth costs no more than all that lies above it. A search for every answer has to reach the end anyway. It
/// works *in bulk*: each turn is as long as all before it, so that answers pile up and are handed on together.
pub(super) struct Turns {
    pub(super) is_bulk: bool,
    work: Work,
    began: u64,
    /// Where the current turn began.
    start: Position,
}

impl Turns {
    pub(super) fn new(is_bulk: bool, start: Position) -> Self {
        Turns { is_bulk, work: Work::Expand, began: start.steps, start }
    }

    #[inline]
    pub(super) fn next(&mut self, now: Position) -> Work {
        let (can_expand, can_resume) = (now.frontier < now.nodes, now.ready > 0);
        let (other, can_stay, can_switch, ends_level) = match self.work {
            Work::Expand => (Work::Resume, can_expand, can_resume, now.frontier >= self.start.nodes),
            Work::Resume => (Work::Expand, can_resume, can_expand, now.serving == 0),
        };
        let is_over =
            if self.is_bulk { now.steps - self.start.steps >= self.start.steps - self.began } else { ends_level };
        if can_switch && (is_over || !can_stay) {
            (self.work, self.start) = (other, now);
        }
        self.work
    }
}
