//! Evidence of any kind as a tree of lines, for a reader to explore. It knows no format.

mod diagnosis;
mod proof;
mod refutation;

use crate::rules::{RuleInfo, Source};

/// An index into [`Page::lines`].
pub(super) type LineId = usize;

pub(super) struct Page {
    /// What the evidence is, such as "Proof".
    pub(super) title: &'static str,
    /// What the reader should know about the whole.
    pub(super) remark: Option<String>,
    /// The first is the query. A line comes after its parent and its earlier siblings, in any order otherwise.
    pub(super) lines: Vec<Line>,
}

impl Page {
    pub(super) fn new(title: &'static str) -> Self {
        Page { title, remark: None, lines: Vec::new() }
    }

    pub(super) fn add(&mut self, line: Line) -> LineId {
        self.lines.push(line);
        self.lines.len() - 1
    }
}

pub(super) struct Line {
    pub(super) parent: Option<LineId>,
    pub(super) role: Role,
    pub(super) text: String,
    /// What follows the text, such as "by max_t".
    pub(super) reason: Option<String>,
    /// What this line adds to the trail of every cause at or below it. Whole trails would take quadratic space.
    pub(super) step: Option<String>,
    pub(super) rule: Option<&'static RuleInfo>,
    /// Where that rule stopped.
    pub(super) at: Option<Source>,
    pub(super) link: Option<(Link, LineId)>,
}

impl Line {
    pub(super) fn new(parent: Option<LineId>, role: Role, text: String) -> Self {
        Line { parent, role, text, reason: None, step: None, rule: None, at: None, link: None }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    /// A judgment that holds.
    Holds,
    /// A judgment that is only shown to be in the bound.
    Bounded,
    /// A judgment that fails.
    Fails,
    /// A rule that was tried.
    Attempt,
    /// A root cause. These are also listed before the tree.
    Cause,
    /// A warning. These are listed after the causes.
    Warning,
    /// What says little: a heading, a rule that does not match, a witness that was not unfolded.
    Aside,
}

/// How a line relates to another that is not its parent.
#[derive(Clone, Copy)]
pub(super) enum Link {
    /// It repeats an ancestor.
    Cycle,
    /// It repeats some other line.
    Shared,
    /// It is the same cause or warning as the other, in a further place.
    Repeat,
    /// It is a flexible witness, and the other is its bound.
    Bound,
}
