/// The two kinds of work in a search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Work {
    Expand,
    Resume,
}

/// Shares a search between expanding calls and resuming rules, so that neither starves.
///
/// Each turn is as long as those before it together, so that answers pile up and are handed on in bulk. That count
/// starts again whenever a resumed rule makes a new call; otherwise a derivation that goes back and forth `n` times
/// beside an infinite branch would take `2^n` steps.
pub(super) struct Turns {
    work: Work,
    /// Counts of the meter.
    since: u64,
    ends: u64,
}

impl Turns {
    pub(super) fn starting(steps: u64) -> Self {
        Turns { work: Work::Resume, since: steps, ends: steps }
    }

    #[inline]
    pub(super) fn next(&mut self, steps: u64, can_expand: bool, can_resume: bool) -> Work {
        let (other, can_stay, can_switch) = match self.work {
            Work::Expand => (Work::Resume, can_expand, can_resume),
            Work::Resume => (Work::Expand, can_resume, can_expand),
        };
        if can_switch && (steps >= self.ends || !can_stay) {
            (self.work, self.ends) = (other, steps + (steps - self.since));
        }
        self.work
    }
}
