use super::Attempt;
use super::attempts::{Attempts, SharedTraces};

/// Why a query fails: a chain of failed judgments, each a premise of the one before, down to a root cause.
///
/// The chain is a shortest one among the judgments that the solver has refuted. It ends in a cycle only if those have no
/// other cause.
///
/// `G` is the generated `…Goal` enum, which has a variant for each predicate and holds your own values. A refutation
/// owns its data, and is an [`Error`](std::error::Error).
#[derive(Clone)]
pub struct Refutation<G> {
    pub(super) path: Vec<Failure<G>>,
    pub(super) cause: Cause,
    /// The place in the path of the first judgment with the highest priority on the cycle, if there is a cycle.
    pub(super) decisive: Option<usize>,
    /// The text after the `else` of the root's predicate, unless its closest attempt has one.
    pub(super) message: Option<String>,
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

    /// The failure that the cause is about: on a cycle the inductive one that makes it fail, and otherwise the root.
    pub(crate) fn blamed(&self) -> &Failure<G> {
        self.decisive.map_or(self.root(), |place| &self.path[place])
    }

    /// What the author of the rules says about the root, if anything.
    pub(crate) fn message(&self) -> Option<&str> {
        self.message.as_deref().or_else(|| self.root().closest()?.message())
    }

    pub(crate) fn map<H: Clone>(&self, convert: impl Fn(&G) -> H) -> Refutation<H> {
        let mut traces = SharedTraces::default();
        let path = self.path.iter().map(|failure| failure.map(&convert, &mut traces)).collect();
        Refutation { path, cause: self.cause, decisive: self.decisive, message: self.message.clone() }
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
    /// An `inductive` judgment could only be derived from itself, by a cycle on which no priority is higher.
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
    pub(crate) is_fact: bool,
    pub(super) attempts: Attempts<G>,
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
        &self.attempts.list().all
    }

    /// The attempt whose premise the path goes on to, or back to if this closes a cycle.
    pub fn followed(&self) -> Option<&Attempt<G>> {
        self.attempts.followed()
    }

    /// Whether this one of its [`attempts`](Self::attempts) is the one that is [`followed`](Self::followed).
    pub(crate) fn follows(&self, attempt: &Attempt<G>) -> bool {
        self.followed().is_some_and(|followed| std::ptr::eq(followed, attempt))
    }

    pub(crate) fn map<H: Clone>(&self, convert: &impl Fn(&G) -> H, traces: &mut SharedTraces<usize, H>) -> Failure<H> {
        let Failure { goal, is_bounded, is_fact, attempts, instead } = self;
        let (attempts, instead) = (attempts.map(convert, traces), instead.iter().map(convert).collect());
        Failure { goal: convert(goal), is_bounded: *is_bounded, is_fact: *is_fact, attempts, instead }
    }

    /// The first of the attempts in which most holds.
    pub(crate) fn closest(&self) -> Option<&Attempt<G>> {
        self.attempts().get(self.attempts.list().closest)
    }

    /// Judgments with the same inputs and another output that are known to hold: the first sixteen.
    pub fn instead(&self) -> &[G] {
        &self.instead
    }
}
