//! What is known about predicates and rules at compile time.

use std::fmt;

/// The interpretation that the rules of a group are given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Kind {
    #[default]
    Inductive,
    Coinductive,
    Flexible,
    /// Inductive and coinductive predicates, with a [`Priority`] each.
    Mixed,
    /// Inductive predicates whose outputs are all joined.
    Joined,
}

impl Kind {
    /// Whether a proof may be infinite.
    pub(crate) fn has_steps(self) -> bool {
        match self {
            Kind::Coinductive | Kind::Flexible | Kind::Mixed => true,
            Kind::Inductive | Kind::Joined => false,
        }
    }
}

/// The kind of a judgment and its priority, where induction and coinduction meet in one cycle.
///
/// An infinite branch of a proof is fine if the highest priority that it meets infinitely often is coinductive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Priority {
    /// A cycle on which this is the highest priority fails.
    Inductive(u32),
    /// A cycle on which this is the highest priority holds.
    Coinductive(u32),
}

/// A set of the features that need code of their own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uses(u8);

impl Uses {
    pub const NONE: Uses = Uses(0);
    pub const OUTPUTS: Uses = Uses(1);
    /// A `warn!` that is in a proof, and not below a joined value.
    pub const WARNINGS: Uses = Uses(2);
    /// A group that negates its own predicates, so that a judgment may be undefined.
    pub const NEGATION: Uses = Uses(4);
    pub const FACTS: Uses = Uses(8);
    /// A group in which a cycle may fail. Like outputs, it is not part of what a group [rests on](GroupInfo::rests_on).
    pub(crate) const INDUCTION: Uses = Uses(16);

    #[must_use]
    pub const fn with(self, other: Uses) -> Self {
        Uses(self.0 | other.0)
    }

    #[must_use]
    pub const fn without(self, other: Uses) -> Self {
        Uses(self.0 & !other.0)
    }

    pub const fn has(self, feature: Uses) -> bool {
        self.0 & feature.0 != 0
    }

    pub(crate) const fn of(mut groups: &[GroupInfo]) -> Self {
        let mut uses = Uses::NONE;
        while let [group, rest @ ..] = groups {
            let outputs = if group.has_outputs { Uses::OUTPUTS } else { Uses::NONE };
            let induction = if matches!(group.kind, Kind::Coinductive) { Uses::NONE } else { Uses::INDUCTION };
            (uses, groups) = (uses.with(group.rests_on).with(outputs).with(induction), rest);
        }
        uses
    }
}

/// A set of mutually recursive predicates. A group's premises are in itself, in groups of lower index in its block, or
/// in imported blocks.
#[derive(Clone, Copy, Debug, Default)]
pub struct GroupInfo {
    pub kind: Kind,
    pub has_outputs: bool,
    /// Whether one of its rules has a premise of its own group that any output will satisfy.
    pub takes_any_output: bool,
    /// Whether one of its rules has any premise of its own group.
    pub is_recursive: bool,
    /// Whether one of its rules negates one of its own predicates. Its kind is then mixed.
    pub has_negation: bool,
    /// What its rules use, or those of the groups below it.
    pub rests_on: Uses,
    /// The indices of its predicates within their block, and that of the block's first predicate in the solver.
    pub members: &'static [usize],
    pub first: usize,
}

impl GroupInfo {
    /// The indices of its predicates in the solver.
    pub(crate) fn predicates(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let first = self.first;
        self.members.iter().map(move |member| first + member)
    }

    /// Whether judgments need a finite derivation by rules and corules: to hold, or to be a candidate for an output.
    ///
    /// In a mixed group each coinductive judgment is taken to have a corule without premises.
    pub(crate) const fn has_bound(self) -> bool {
        match self.kind {
            Kind::Inductive | Kind::Flexible | Kind::Joined => true,
            Kind::Coinductive => false,
            Kind::Mixed => self.has_outputs,
        }
    }
}

/// Where the predicates and the groups of a block start among those of a solver, or how many it has of each.
///
/// A solver has those of its own block first, and then those of each block that this imports.
#[derive(Clone, Copy)]
pub struct Place {
    pub predicate: usize,
    pub group: usize,
}

impl Place {
    pub const FIRST: Place = Place { predicate: 0, group: 0 };

    #[must_use]
    pub const fn plus(self, other: Place) -> Self {
        Place { predicate: self.predicate + other.predicate, group: self.group + other.group }
    }
}

/// Its indices are within its block. A solver's table has a copy with its own.
#[derive(Clone, Copy, Debug)]
pub struct PredicateInfo {
    pub name: &'static str,
    pub index: usize,
    pub group: usize,
    pub has_output: bool,
    pub is_fact: bool,
    /// Whether its rules have no premise of their own group but one each that reads an output, outside any braces.
    /// Then what a call reads does not depend on what it has read.
    pub reads_once: bool,
    /// False only if it is sure not to rest on a fact. That is known without its block, so a sink can test it at compile time.
    pub may_change: bool,
    /// Coinductive for a flexible predicate.
    pub priority: Priority,
    pub declaration: Source,
    /// Rules and corules, in written order. For a joined output the join itself comes last.
    pub rules: &'static [RuleInfo],
}

#[derive(Debug)]
pub struct RuleInfo {
    pub name: &'static str,
    pub is_corule: bool,
    /// The text of each outermost premise, with those that it holds.
    pub premises: &'static [&'static str],
    /// The conclusion, then every premise in written order, nested ones too.
    pub sites: &'static [SiteInfo],
}

impl RuleInfo {
    pub(crate) fn keyword(&self) -> &'static str {
        if self.is_corule { "corule" } else { "rule" }
    }
}

/// An index into [`RuleInfo::sites`].
pub type Site = u32;

#[derive(Debug)]
pub struct SiteInfo {
    pub kind: SiteKind,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SiteKind {
    Conclusion,
    Premise,
    Condition,
    Exists,
    Forall,
    Match,
}

/// A conclusion, premise or declaration as it was written, and where.
///
/// It displays as `` `if x > 0` at src/lists.rs:12 ``.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Source {
    text: &'static str,
    file: &'static str,
    line: u32,
}

impl Source {
    /// The source text, on one line.
    pub fn text(&self) -> &'static str {
        self.text
    }

    /// The file, as `file!()` names it. Empty for rules that are known only at run time.
    pub fn file(&self) -> &'static str {
        self.file
    }

    /// The line, counted from 1. Zero for rules that are known only at run time.
    pub fn line(&self) -> u32 {
        self.line
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.text)?;
        if self.file.is_empty() { Ok(()) } else { write!(f, " at {}:{}", self.file, self.line) }
    }
}

pub const fn site(kind: SiteKind, text: &'static str, file: &'static str, line: u32) -> SiteInfo {
    SiteInfo { kind, source: source(text, file, line) }
}

pub const fn source(text: &'static str, file: &'static str, line: u32) -> Source {
    Source { text, file, line }
}
