//! The guide lines of a printed tree.

use std::fmt::{self, Display};

/// Deeper lines give their depth as a number, or the text of a chain would be quadratic.
const LEVELS: usize = 12;

/// The place of a line in a tree. It displays as what goes before the line's text.
#[derive(Clone, Copy, Default)]
pub(super) struct Indent {
    pub(super) depth: usize,
    /// Bit `n` is set if the ancestor at depth `n + 1` has a later sibling.
    guides: u16,
    has_later_sibling: bool,
}

impl Indent {
    pub(super) fn child(self, has_later_sibling: bool) -> Self {
        let is_guided = self.has_later_sibling && self.depth < LEVELS;
        let guides = if is_guided { self.guides | 1 << (self.depth - 1) } else { self.guides };
        Indent { depth: self.depth + 1, guides, has_later_sibling }
    }

    /// What goes before a note that stands between this line and the one above.
    pub(super) fn margin(self) -> String {
        let levels = 0..self.depth.min(LEVELS).saturating_sub(1);
        levels.map(|level| if self.guides >> level & 1 == 1 { "│  " } else { "   " }).collect()
    }
}

impl Display for Indent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let branch = if self.has_later_sibling { "├─" } else { "└─" };
        match self.depth {
            0 => Ok(()),
            1..=LEVELS => write!(f, "{}{branch} ", self.margin()),
            depth => write!(f, "{}{branch} (depth {depth}) ", self.margin()),
        }
    }
}
