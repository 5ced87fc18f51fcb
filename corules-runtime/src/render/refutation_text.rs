//! Refutations and their parts as an indented tree.

use std::error::Error;
use std::fmt::{self, Display};

use super::elision::{Ends, counted, with_gaps};
use super::line::Length;
use super::wording::{self, FAILS, MISSING};
use crate::evidence::refutation::{Attempt, Cause, Failure, Obstacle, Refutation};

const PATH: Ends = Ends { head: 3, tail: 3 };
const ATTEMPTS: Ends = Ends { head: 5, tail: 2 };
const INSTEAD: Ends = Ends { head: 2, tail: 1 };

/// A path never branches, so it loses nothing when it stops moving to the right.
const LEVELS: usize = 8;

/// Each failure of the path with what stopped its rules, and then the root cause. A long one is elided in the middle,
/// unless the format is `{:#}`.
impl<G: Display> Display for Refutation<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (length, path) = (Length::of(f), self.path());
        let cycle_start = (!self.cycle().is_empty()).then(|| path.len() - self.cycle().len());
        let mut kept: Vec<usize> = PATH.of(0..path.len(), length).collect();
        if let Some(start) = cycle_start
            && let Err(place) = kept.binary_search(&start)
        {
            kept.insert(place, start);
        }

        for (level, (gap, place)) in with_gaps(kept).enumerate() {
            let (failure, margin) = (&path[place], "   ".repeat(level.min(LEVELS)));
            if gap > 0 {
                writeln!(f, "{margin}… {} left out", counted(gap, "failed judgment"))?;
            }
            let label = if cycle_start == Some(place) { "[1] " } else { "" };
            write!(f, "{margin}{label}{}", wording::verdict(failure, length))?;
            let closes_cycle = cycle_start.is_some() && place + 1 == path.len();
            let mut branches = attempts(failure, FAILS, length);
            branches.extend(instead(failure, "holds instead", length));
            // Last, so that the next failure hangs from it.
            let onward = if closes_cycle { "a cycle back to [1]" } else { FAILS };
            branches.extend(failure.followed().map(|attempt| wording::attempt(attempt, onward, length)));
            write_branches(f, &margin, &branches)?;
            writeln!(f)?;
        }
        write!(f, "cause: {}", wording::cause(self, length))
    }
}

/// The goal, and what stopped each rule. Many attempts are elided in the middle, unless the format is `{:#}`.
impl<G: Display> Display for Failure<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let length = Length::of(f);
        let tried = if self.is_bounded() == Some(false) { "rule or corule" } else { "rule" };
        write!(f, "no {tried} concludes {}", length.line(self.goal()))?;
        let mut branches = attempts(self, MISSING, length);
        branches.extend(self.followed().map(|attempt| wording::attempt(attempt, MISSING, length)));
        branches.extend(instead(self, "instead", length));
        write_branches(f, "", &branches)
    }
}

/// One line: the rule, and what stopped it where.
impl<G: Display> Display for Attempt<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&wording::attempt(self, MISSING, Length::of(f)))
    }
}

impl Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Cause::NoRuleMatches => "no rule matches",
            Cause::OtherOutput => "the rules give other outputs",
            Cause::ConditionFailed => "a condition is not met",
            Cause::NegatedPremiseHolds => "a negated premise holds",
            Cause::CircularSupport { .. } => "an inductive judgment has only circular support",
            Cause::OutsideBound => "there is no finite derivation, even with the corules",
        })
    }
}

debug_as_display!(Refutation<G: Display>);
debug_as_display!(Failure<G: Display>);

impl<G: Display> Error for Refutation<G> {}

/// The lines of the attempts that the path does not follow.
fn attempts<G: Display>(failure: &Failure<G>, unmet: &str, length: Length) -> Vec<String> {
    let mut shown: Vec<_> = failure.attempts().iter().filter(|attempt| !failure.follows(attempt)).collect();
    let all = shown.len();
    // Rules that do not even match say the least, so they get one line between them.
    let is_unmatched = |attempt: &&Attempt<G>| matches!(attempt.obstacle(), Obstacle::NoMatch);
    let is_long = ATTEMPTS.of(0..all, length).count() < all;
    if is_long || (length == Length::Short && shown.iter().copied().filter(is_unmatched).count() > 1) {
        shown.retain(|attempt| !is_unmatched(attempt));
    }
    let mut lines = elided(&shown, ATTEMPTS, "attempt", length, |attempt| wording::attempt(attempt, unmet, length));
    if shown.len() < all {
        lines.push(format!("… {} left out, whose conclusion does not match", counted(all - shown.len(), "attempt")));
    }
    lines
}

fn instead<G: Display>(failure: &Failure<G>, heading: &str, length: Length) -> Vec<String> {
    elided(failure.instead(), INSTEAD, "output", length, |other| format!("{heading}: {}", length.line(other)))
}

fn elided<T>(items: &[T], ends: Ends, noun: &str, length: Length, line: impl Fn(&T) -> String) -> Vec<String> {
    let mut lines = Vec::new();
    for (gap, index) in with_gaps(ends.of(0..items.len(), length)) {
        if gap > 0 {
            lines.push(format!("… {} left out", counted(gap, noun)));
        }
        lines.push(line(&items[index]));
    }
    lines
}

fn write_branches(f: &mut fmt::Formatter<'_>, margin: &str, branches: &[String]) -> fmt::Result {
    for (place, branch) in branches.iter().enumerate() {
        write!(f, "\n{margin}{} {branch}", if place + 1 < branches.len() { "├─" } else { "└─" })?;
    }
    Ok(())
}
