//! What every format says about rules and failures. Each text is one line.

use std::fmt::Display;

use super::elision::counted;
use super::graph::Reason;
use super::line::Length;
use crate::evidence::refutation::{Attempt, Cause, Failure, Item, Obstacle, Refutation};
use crate::rules::{RuleInfo, Source};

pub(super) const CUT: &str = "not unfolded";
pub(super) const STUCK: &str = "cannot be unfolded";

/// What follows a premise that stopped a rule, within a refutation.
pub(super) const FAILS: &str = "which fails";
/// The same for a failure on its own, whose premise may only be outside a specification.
pub(super) const MISSING: &str = "which is missing";

/// The note under a witness that was not unfolded to its end.
pub(super) fn cut(lazy_steps: usize) -> String {
    format!("cut after {}: the witness may go on for ever", counted(lazy_steps, "lazy step"))
}

/// What follows the judgment of a proof step.
pub(super) fn reason(reason: &Reason, length: Length) -> String {
    match reason {
        Reason::Rule(rule) if is_dynamic(rule) => format!("by a {}", rule.keyword()),
        Reason::Rule(rule) if rule.is_corule => format!("by corule {}", rule.name),
        Reason::Rule(rule) => format!("by {}", rule.name),
        Reason::Cut => CUT.to_owned(),
        Reason::Invalid(invalid) => format!("{STUCK}: {}", length.line(invalid)),
    }
}

/// Rules that are known only at run time have no names and no source to quote.
pub(super) fn is_dynamic(rule: &RuleInfo) -> bool {
    rule.sites.iter().all(|site| site.source.file().is_empty())
}

/// The goal of a failure within a refutation.
pub(super) fn verdict<G: Display>(failure: &Failure<G>, length: Length) -> String {
    let bound = match failure.is_bounded() {
        Some(true) => ", though it is in the bound",
        Some(false) => ", and is outside the bound",
        None => "",
    };
    format!("{} fails{bound}", length.line(failure.goal()))
}

/// The rule, and what stopped it where. `unmet` is [`FAILS`] or [`MISSING`].
pub(super) fn attempt<G: Display>(attempt: &Attempt<G>, unmet: &str, length: Length) -> String {
    let keyword = attempt.rule.keyword();
    let show = |goal: &G| length.line(goal);
    let problem = match attempt.obstacle() {
        Obstacle::NoMatch => "does not match".to_owned(),
        Obstacle::ConditionFailed => "is not met".to_owned(),
        Obstacle::NoItem => "has no item".to_owned(),
        Obstacle::PremiseFails(premise) => format!("needs {}, {unmet}", show(premise)),
        Obstacle::OutputMismatch(premise) => format!("does not match {}", show(premise)),
        Obstacle::NegatedPremiseHolds(negated) => format!("is not met, since {} holds", show(negated)),
        Obstacle::OtherOutput(other) => format!("gives another output, {}", show(other)),
    };
    if is_dynamic(attempt.rule) {
        return match attempt.obstacle() {
            Obstacle::NoMatch => format!("no {keyword} applies"),
            _ => format!("a {keyword} {problem}"),
        };
    }
    let at = attempt.at();
    let items: String = attempt.items().iter().map(|each| item(each, length)).collect();
    let message = said(attempt.message(), length);
    format!("{keyword} {}: {items}{} {problem}{message} ({})", attempt.rule(), quoted(at, length), place(at))
}

fn item(item: &Item, length: Length) -> String {
    let text = item.text().map(|text| format!(" = {}", length.line(&text))).unwrap_or_default();
    format!("for item {}{text} of {}, ", item.index(), quoted(item.forall(), length))
}

fn quoted(source: Source, length: Length) -> String {
    format!("`{}`", length.line(&source.text()))
}

fn place(source: Source) -> String {
    format!("{}:{}", Length::Whole.line(&source.file()), source.line())
}

/// The root cause, with the judgment and its closest attempt.
pub(super) fn cause<G: Display>(refutation: &Refutation<G>, length: Length) -> String {
    let (root, message) = (refutation.root(), refutation.message());
    let goal = length.line(refutation.blamed().goal());
    match refutation.cause() {
        Cause::OutsideBound => {
            format!("{goal} has no finite derivation, even with the corules{}", said(message, length))
        }
        Cause::CircularSupport { .. } => {
            let cycle = counted(refutation.cycle().len(), "step");
            format!("{goal} is inductive, and has only circular support (a cycle of {cycle}){}", said(message, length))
        }
        _ if root.is_fact => format!("{goal} is not among the facts{}", said(message, length)),
        _ => {
            let why = message.map_or_else(|| closest(root, length), |message| length.line(&message));
            if root.is_bounded() == Some(true) {
                format!("{goal} is in the bound, but no rule concludes it: {why}")
            } else {
                format!("no rule concludes {goal}: {why}")
            }
        }
    }
}

/// What stopped the closest attempt.
fn closest<G: Display>(root: &Failure<G>, length: Length) -> String {
    match root.closest().map(|attempt| (quoted(attempt.at(), length), attempt.obstacle())) {
        None | Some((_, Obstacle::NoMatch)) => "none matches its inputs".to_owned(),
        Some((_, Obstacle::OtherOutput(_))) => "those that apply give other outputs".to_owned(),
        Some((at, Obstacle::NegatedPremiseHolds(negated))) => format!("{} holds, against {at}", length.line(negated)),
        Some((at, _)) => format!("{at} is not met"),
    }
}

/// The author's message, as the end of a sentence.
fn said(message: Option<&str>, length: Length) -> String {
    message.map(|message| format!(": {}", length.line(&message))).unwrap_or_default()
}
