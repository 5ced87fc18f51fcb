use crate::info::{RuleInfo, Source};

/// Why a query fails: a shortest chain of failed judgments, each a premise of the one before, down to a root cause.
///
/// `G` is the generated `…Goal` enum, which has a variant for each predicate and holds your own values. A refutation
/// owns its data, and is an [`Error`](std::error::Error).
#[derive(Clone)]
pub struct Refutation<G> {
    pub(super) path: Vec<Failure<G>>,
    pub(super) cause: Cause,
}

impl<G> Refutation<G> {
    /// The query first, and the root cause last. Never empty.
    pub fn path(&self) -> &[Failure<G>] {
        &self.path
    }

    /// The first failure of the path.
    pub fn query(&self) -> &Failure<G> {
        &self.path[0]
    }

    /// The last failure of the path.
    pub fn root(&self) -> &Failure<G> {
        &self.path[self.path.len() - 1]
    }

    /// What is wrong at the [`root`](Self::root).
    pub fn cause(&self) -> Cause {
        self.cause
    }

    /// For [`Cause::CircularSupport`], the end of the path, whose last judgment needs its first. Empty otherwise.
    pub fn cycle(&self) -> &[Failure<G>] {
        match self.cause {
            Cause::CircularSupport { start } => &self.path[start..],
            _ => &[],
        }
    }
}

/// What ends a [`Refutation`].
///
/// Where the rules of the root stop for different reasons, it is the last of the first four variants that applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// No rule's conclusion matches the inputs.
    NoRuleMatches,
    /// Rules apply, but none of them gives the output that is asked for.
    OtherOutput,
    /// An `if` is false, a pattern does not match, or an `exists` has no item.
    ConditionFailed,
    /// A premise `!p(…)` fails because `p(…)` holds.
    NegatedPremiseHolds,
    /// An `inductive` judgment could only be derived from itself.
    CircularSupport {
        /// Where the cycle starts in the [`path`](Refutation::path).
        start: usize,
    },
    /// A `flexible` judgment has no finite derivation, even with the corules.
    OutsideBound,
}

/// One judgment that does not hold, with what stopped each of its rules.
#[derive(Clone)]
pub struct Failure<G> {
    pub(super) goal: G,
    pub(super) is_bounded: Option<bool>,
    pub(super) attempts: Vec<Attempt<G>>,
    pub(super) followed: Option<usize>,
    pub(super) instead: Vec<G>,
}

impl<G> Failure<G> {
    /// The judgment. If its predicate has an output and the goal names none, it holds for no output.
    pub fn goal(&self) -> &G {
        &self.goal
    }

    /// For a `flexible` judgment, whether it is in the bound, if the solver had to find that out.
    pub fn is_bounded(&self) -> Option<bool> {
        self.is_bounded
    }

    /// Every way of concluding the goal, in written order: at least one for each rule, and more where `exists` or an
    /// output leaves a choice. Corules are listed only for a goal outside the bound.
    pub fn attempts(&self) -> &[Attempt<G>] {
        &self.attempts
    }

    /// The attempt whose premise the path goes on to, or back to if this closes a cycle.
    pub fn followed(&self) -> Option<&Attempt<G>> {
        self.followed.map(|index| &self.attempts[index])
    }

    /// Judgments with the same inputs and another output that are known to hold: the first sixteen.
    pub fn instead(&self) -> &[G] {
        &self.instead
    }
}

/// One way of applying a rule, up to where it stopped.
#[derive(Clone)]
pub struct Attempt<G> {
    pub(crate) rule: &'static RuleInfo,
    pub(super) at: Source,
    pub(super) items: Vec<Item>,
    pub(super) obstacle: Obstacle<G>,
}

impl<G> Attempt<G> {
    /// The name of the rule or corule.
    pub fn rule(&self) -> &'static str {
        self.rule.name
    }

    /// Whether it is a corule.
    pub fn is_corule(&self) -> bool {
        self.rule.is_corule
    }

    /// The conclusion, premise or condition that stopped it.
    pub fn at(&self) -> Source {
        self.at
    }

    /// The item of each `forall` around that place, outermost first.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// What went wrong there.
    pub fn obstacle(&self) -> &Obstacle<G> {
        &self.obstacle
    }
}

impl<G: std::fmt::Debug> std::fmt::Debug for Attempt<G> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Attempt")
            .field("rule", &self.rule.name)
            .field("at", &self.at)
            .field("items", &self.items)
            .field("obstacle", &self.obstacle)
            .finish()
    }
}

/// What stopped an [`Attempt`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle<G> {
    /// The inputs do not match the rule's conclusion.
    NoMatch,
    /// An `if` is false, or the pattern of a `let` does not match.
    ConditionFailed,
    /// An `exists` has no matching item.
    NoItem,
    /// This premise does not hold or, if the goal is outside the bound, is not in the bound either.
    PremiseFails(G),
    /// The premise has this output, which does not match its pattern.
    OutputMismatch(G),
    /// This judgment holds, and the premise says that it must not.
    NegatedPremiseHolds(G),
    /// The rule concludes this judgment, whose output is not the one asked for.
    OtherOutput(G),
}

/// The item of a `forall` for which an [`Attempt`] stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub(super) forall: Source,
    pub(super) index: usize,
    pub(super) text: Option<String>,
}

impl Item {
    /// The `forall`, without its body.
    pub fn forall(&self) -> Source {
        self.forall
    }

    /// Its place in the iterator, from zero. Items that the pattern skips are counted.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its `Debug` text, cut to a readable size, if its type is `Debug`.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }
}
