use std::ops::{BitOr, BitOrAssign};

/// What is known about a judgment. Knowledge only grows. A call with outputs stands for "with some output".
///
/// Where there are no corules, being in the bound is the same as holding.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Status(u8);

impl Status {
    pub(crate) const HOLDS: Status = Status(1);
    pub(crate) const FAILS: Status = Status(2);
    pub(crate) const BOUNDED: Status = Status(4);
    pub(crate) const UNBOUNDED: Status = Status(8);
    /// No search can tell more about it, or for a call about its outputs. What is not known even so is *undefined*.
    pub(crate) const COMPLETE: Status = Status(16);
    /// Of a call: any output that holds is among those known to be in the bound.
    pub(crate) const CLOSED: Status = Status(32);
    /// Of a call: all of its outputs in the bound are known, though some may be unsettled.
    pub(crate) const LISTED: Status = Status(64);
    /// It fails, and however far one follows its failed premises, each has a failed premise again.
    pub(crate) const CIRCULAR: Status = Status(128);

    /// Of an answer: it is listed with those in the bound, where it would be if all undefined premises held.
    pub(crate) const CANDIDATE: Status = Self::CLOSED;

    pub(crate) const PROVED: Status = Status(Self::HOLDS.0 | Self::BOUNDED.0);
    pub(crate) const EXCLUDED: Status = Status(Self::FAILS.0 | Self::UNBOUNDED.0);
    /// Of a call whose outputs are all known, and all settled unless they are undefined.
    pub(crate) const FINISHED: Status = Status(Self::COMPLETE.0 | Self::LISTED.0);
    pub(crate) const UNKNOWN: Status = Status(0);

    /// What makes a premise fail, where the question is about the bound or else about the truth.
    pub(crate) fn failed(is_about_bound: bool) -> Self {
        if is_about_bound { Self::UNBOUNDED } else { Self::FAILS }
    }

    /// Whether it has any of these flags.
    pub(crate) fn has(self, flags: Status) -> bool {
        self.0 & flags.0 != 0
    }

    /// These flags if `condition` holds, and none otherwise.
    pub(crate) fn when(self, condition: bool) -> Self {
        Status(self.0 * u8::from(condition))
    }

    pub(crate) fn without(self, flags: Status) -> Self {
        Status(self.0 & !flags.0)
    }

    /// Each says whether a judgment holds, and whether it is in the bound: at least, and at most.
    pub(crate) fn of_approximations(under: [bool; 2], over: [bool; 2]) -> Self {
        Self::HOLDS.when(under[0])
            | Self::BOUNDED.when(under[1])
            | Self::FAILS.when(!over[0])
            | Self::UNBOUNDED.when(!over[1])
    }

    /// What follows, from this status of a call, for an answer that is not known to be in the bound.
    pub(crate) fn of_other_answers(self) -> Self {
        let (is_complete, is_listed) = (self.has(Self::COMPLETE), self.has(Self::LISTED));
        let fails = self.has(Self::FAILS) || (is_complete && self.has(Self::CLOSED));
        Self::EXCLUDED.when(is_complete && is_listed)
            | Self::FAILS.when(fails)
            | Self::COMPLETE.when(is_complete && !is_listed)
    }

    /// Whether it holds, if that is known.
    #[inline]
    pub(crate) fn truth(self) -> Option<bool> {
        self.has(Self::HOLDS | Self::FAILS).then(|| self.has(Self::HOLDS))
    }

    /// Whether it neither holds nor fails, for good.
    pub(crate) fn is_undefined(self) -> bool {
        self.has(Self::COMPLETE) && !self.has(Self::HOLDS | Self::FAILS)
    }

    /// Whether a call may have outputs that hold, or are undefined, beside those that the table lists.
    pub(crate) fn is_open_ended(self) -> bool {
        !self.has(Self::FAILS | Self::CLOSED | Self::LISTED)
    }

    pub(super) fn is_consistent(self) -> bool {
        !(self.has(Self::HOLDS) && self.has(Self::FAILS) || self.has(Self::BOUNDED) && self.has(Self::UNBOUNDED))
    }

    /// Whether both its truth and its place in the bound are known.
    pub(crate) fn is_settled(self) -> bool {
        self.has(Self::HOLDS | Self::FAILS) && self.has(Self::BOUNDED | Self::UNBOUNDED)
    }
}

impl BitOr for Status {
    type Output = Status;

    fn bitor(self, other: Status) -> Status {
        Status(self.0 | other.0)
    }
}

impl BitOrAssign for Status {
    fn bitor_assign(&mut self, other: Status) {
        self.0 |= other.0;
    }
}
