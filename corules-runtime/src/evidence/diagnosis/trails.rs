//! Follows the chosen attempts from the query, by shortest trails, and words each fault that it meets.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::choice::{Choice, choose};
use super::failures::Failures;
use super::fault::{Diagnosis, Finding, Link};
use super::ways::{Flaw, Node, Place, Stop};
use crate::engine::{Block, Id};
use crate::evidence::Prover;
use crate::evidence::refutation::{Attempt, Obstacle};

use crate::rules::{Kind, Outcome, System};

pub(crate) fn diagnose<S: System>(block: &Block<'_, S>, query: Id, prover: Prover<'_>) -> Outcome<Diagnosis<S::Goal>> {
    let engine = prover.engine;
    let (ids, findings) = find_faults(prover, query)?;
    let mut links = Vec::with_capacity(ids.len());
    for Link { parent, step, goal, .. } in ids {
        let goal = block.goal(engine, goal);
        links.push(Link { parent, step, notation: block.system.notation(&goal), goal });
    }
    Ok(Diagnosis::new(links, findings))
}

fn find_faults(prover: Prover<'_>, query: Id) -> Outcome<(Vec<Link<Id>>, Vec<Finding>)> {
    if prover.engine.holds(query)? {
        return Ok((vec![Link { parent: None, step: None, notation: None, goal: query }], Vec::new()));
    }
    let mut failures = Failures::new(prover.stage().thorough(), prover.replays);
    let root = failures.node(query)?;
    let choices = choose(&mut failures, root)?;
    let is_entered = vec![false; failures.entries.len()];
    let (frontier, arrivals, links, findings) = Default::default();
    let mut walk = Walk { failures, choices, is_entered, frontier, arrivals, links, findings };
    walk.arrivals.push(Arrival { goal: query, from: None, step: None });
    walk.enter(0, (0, 0))?;
    while let Some(Reverse((length, arrival))) = walk.frontier.pop() {
        walk.enter(arrival, length)?;
    }
    Ok((walk.links, walk.findings))
}

/// A way to a failed judgment.
struct Arrival {
    goal: Id,
    /// The link of the judgment that asks for it, and the premise.
    from: Option<(usize, Place)>,
    step: Option<String>,
}

/// How many steps a trail has, and how many judgments.
type Length = (usize, usize);

struct Walk<'a> {
    failures: Failures<'a>,
    choices: Vec<Choice>,
    is_entered: Vec<bool>,
    /// Those that are yet to be entered, nearest first: the length of each, and its place in `arrivals`.
    frontier: BinaryHeap<Reverse<(Length, usize)>>,
    arrivals: Vec<Arrival>,
    links: Vec<Link<Id>>,
    findings: Vec<Finding>,
}

impl Walk<'_> {
    fn enter(&mut self, arrival: usize, length: Length) -> Outcome {
        let Arrival { goal: id, from, .. } = self.arrivals[arrival];
        let step = self.arrivals[arrival].step.take();
        let node = self.failures.node(id)?;
        let is_unmatched = self.failures.entries[node].ways.is_empty();
        if std::mem::replace(&mut self.is_entered[node], true) && !is_unmatched {
            return Ok(());
        }
        let table = self.failures.stage.engine.table;
        self.links.push(Link { parent: from.map(|(link, _)| link), step, notation: None, goal: id });
        if is_unmatched {
            let (rule, at) = from.map_or((None, table.predicate(id).declaration), |(_, (rule, at))| (Some(rule), at));
            let message = self.message(|_, goal| format!("no rule matches {goal}"));
            self.findings.push(Finding { link: self.links.len() - 1, step: None, message, rule, at });
            return Ok(());
        }
        if let Some((rule, at)) = self.choices[node].cycle {
            let message = self.message(|_, goal| match table.group(id).kind {
                Kind::Inductive | Kind::Coinductive | Kind::Mixed | Kind::Joined => {
                    format!("{goal} has only circular support")
                }
                Kind::Flexible => format!("{goal} has no finite derivation, even with the corules"),
            });
            self.findings.push(Finding { link: self.links.len() - 1, step: None, message, rule: Some(rule), at });
        }
        self.follow(node, length);
        Ok(())
    }

    /// Goes through the flaws of the chosen way, within the latest judgment. Recurses as deep as a rule is long.
    fn follow(&mut self, node: Node, length: Length) {
        let link = self.links.len() - 1;
        for flaw in std::mem::take(&mut self.failures.entries[node].ways[self.choices[node].way].flaws) {
            let stop = match flaw {
                Flaw::Stop(stop) => stop,
                Flaw::Choice(choice) => {
                    self.follow(choice, length);
                    continue;
                }
            };
            let (below, Stop { attempt, step }) = (stop.below(), *stop);
            let Attempt { rule, at, .. } = attempt;
            if let Some(goal) = below {
                self.frontier
                    .push(Reverse(((length.0 + usize::from(step.is_some()), length.1 + 1), self.arrivals.len())));
                self.arrivals.push(Arrival { goal, from: Some((link, (rule, at))), step });
                continue;
            }
            let message = match attempt.message {
                Some(message) => message.into(),
                None => self.message(|walk, goal| format!("{goal}: {}", walk.describe(&attempt))),
            };
            self.findings.push(Finding { link, step, message, rule: Some(rule), at });
        }
    }

    /// The message of the latest judgment's predicate, or `otherwise` one made from the judgment's text.
    fn message(&self, otherwise: impl FnOnce(&Self, String) -> String) -> String {
        let (stage, latest) = (&self.failures.stage, self.links[self.links.len() - 1].goal);
        let message = stage.rules.message(stage.engine, latest);
        message.unwrap_or_else(|| otherwise(self, stage.rules.in_notation(stage.engine, latest)))
    }

    /// What stands in for a message.
    fn describe(&self, attempt: &Attempt<Id>) -> String {
        let attempt = attempt.map(|&id| self.failures.stage.rules.in_notation(self.failures.stage.engine, id));
        let problem = match attempt.obstacle() {
            Obstacle::NoItem => "has no item".to_owned(),
            Obstacle::OutputMismatch(answer) => format!("does not match {answer}"),
            Obstacle::NegatedPremiseHolds(negated) => format!("is not met, since {negated} holds"),
            Obstacle::OtherOutput(other) => format!("gives another output, {other}"),
            Obstacle::NoMatch | Obstacle::ConditionFailed | Obstacle::PremiseFails(_) => "is not met".to_owned(),
        };
        let items = attempt.items().iter().map(|item| match item.text() {
            Some(text) => format!("for item {} = {text}, ", item.index()),
            None => format!("for item {}, ", item.index()),
        });
        format!("{}`{}` {problem}", items.collect::<String>(), attempt.at().text())
    }
}
