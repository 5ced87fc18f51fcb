use crate::engine::budget::Tuning;

/// From these steps on, the checkpoints themselves are dear, and come less often.
const LARGE: u64 = 1 << 17;

/// When a search checks whether it can stop. That takes time linear in its model, so the steps grow geometrically.
pub(crate) struct Checkpoints {
    next: u64,
    have_begun: bool,
}

impl Checkpoints {
    pub(crate) fn new(tuning: &Tuning) -> Self {
        Checkpoints { next: tuning.first_checkpoint, have_begun: false }
    }

    pub(crate) fn have_begun(&self) -> bool {
        self.have_begun
    }

    #[inline]
    pub(crate) fn is_due(&mut self, steps: u64) -> bool {
        let is_due = steps >= self.next;
        if is_due {
            (self.next, self.have_begun) = (steps * if steps < LARGE { 4 } else { 8 }, true);
        }
        is_due
    }
}
