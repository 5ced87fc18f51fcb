/// The steps after which a search first looks whether it can stop, and starts to dive.
pub(super) const FIRST_LOOK: u64 = 256;
/// Looking often keeps a small search from overshooting. From these steps on, the looks themselves count.
const LARGE: u64 = 1 << 17;

/// When a search looks whether it can stop.
pub(super) struct Looks {
    next: u64,
    /// The most open calls since the last look, or since that was put off.
    widest: usize,
    is_put_off: bool,
}

impl Looks {
    #[inline]
    pub(super) fn new() -> Self {
        Looks { next: FIRST_LOOK, widest: 0, is_put_off: false }
    }

    #[inline]
    pub(super) fn have_begun(&self) -> bool {
        self.next > FIRST_LOOK
    }

    /// The steps before which none is due.
    #[inline]
    pub(super) fn next(&self) -> u64 {
        self.next
    }

    /// To be asked after each round.
    #[inline]
    pub(super) fn is_due(&mut self, steps: u64, open_calls: usize) -> bool {
        self.widest = self.widest.max(open_calls);
        if steps < self.next {
            return false;
        }
        // A frontier that shrinks is likely to end before a look would have paid.
        self.is_put_off = !self.is_put_off && steps >= LARGE && open_calls < self.widest - self.widest / 16;
        self.widest = 0;
        self.next = steps
            * if self.is_put_off {
                2
            } else if steps < LARGE {
                4
            } else {
                8
            };
        !self.is_put_off
    }
}
