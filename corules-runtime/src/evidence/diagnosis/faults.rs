//! Follows the chosen attempts from the query, and words each fault that it meets.

use super::choice::{Choice, choose};
use super::component::FindCycle;
use super::failures::Failures;
use super::findings::{Findings, Item, Target, Words};
use super::ways::{Flaw, Node, Place, Stop};
use crate::engine::Id;
use crate::evidence::refutation::{Attempt, Obstacle};
use crate::rules::{Kind, Outcome, Undecided};

/// The attempt that is reported for one failed judgment.
pub(super) struct Reported {
    pub(super) node: Node,
    /// The event of each of its flaws, with the item if that asks for another judgment. It is empty unless a premise may warn.
    pub(super) flaws: Vec<(u32, Option<usize>)>,
}

/// The faults of a query that fails, and for each of their judgments the attempt.
pub(super) fn find(
    failures: &mut Failures<'_>,
    query: Id,
    find_cycle: Option<FindCycle>,
) -> Outcome<(Findings, Vec<Reported>)> {
    let root = failures.node(query)?;
    let choices = choose(failures, root, find_cycle)?;
    let numbers = vec![None; failures.entries.len()];
    let (findings, reported, askers) = Default::default();
    let mut walk = Walk { failures, choices, numbers, findings, reported, askers };

    walk.reach(query, None)?;
    let mut next = 0;
    while next < walk.reported.len() {
        walk.enter(next)?;
        next += 1;
    }
    Ok((walk.findings, walk.reported))
}

struct Walk<'w, 'a> {
    failures: &'w mut Failures<'a>,
    choices: Vec<Choice>,
    /// By node: its number among the findings.
    numbers: Vec<Option<usize>>,
    findings: Findings,
    /// By number, as is the premise that first asked for each.
    reported: Vec<Reported>,
    askers: Vec<Option<Place>>,
}

impl Walk<'_, '_> {
    /// The number of a failed judgment. One that no rule matches gets another for each premise that asks for it.
    fn reach(&mut self, goal: Id, asker: Option<Place>) -> Outcome<usize> {
        let node = self.failures.node(goal)?;
        if let Some(number) = self.numbers[node].filter(|_| !self.failures.entries[node].ways.is_empty()) {
            return Ok(number);
        }
        self.reported.push(Reported { node, flaws: Vec::new() });
        self.askers.push(asker);
        Ok(*self.numbers[node].insert(self.findings.add(goal)))
    }

    fn enter(&mut self, number: usize) -> Outcome {
        let (goal, node, first) =
            (self.findings.judgments[number].0, self.reported[number].node, self.findings.items.len());
        let (table, entry) = (self.failures.stage.engine.table, &self.failures.entries[node]);
        let (declaration, is_cut, has_ways) = (table.predicate(goal).declaration, entry.is_cut, !entry.ways.is_empty());

        if let Some(place) = self.choices[node].cycle {
            let words = self.words(goal, |goal_text| match table.group(goal).kind {
                Kind::Inductive | Kind::Coinductive | Kind::Mixed | Kind::Joined => {
                    format!("{goal_text} has only circular support")
                }
                Kind::Flexible => format!("{goal_text} has no finite derivation, even with the corules"),
            });
            self.findings.items.push(Item::remark(None, words, place));
        }
        if has_ways {
            self.follow(number, node)?;
        }
        if let Some(stop) = self.failures.inquiry.stop().filter(|_| is_cut) {
            self.findings.items.push(Item::general(Words::undecided(stop), declaration));
        } else if !has_ways {
            let is_fact = self.failures.stage.engine.table.predicate(goal).is_fact;
            let words = self.words(goal, |goal| match is_fact {
                true => format!("{goal} is not among the facts"),
                false => format!("no rule matches {goal}"),
            });
            self.findings.items.push(match self.askers[number] {
                Some(place) => Item::remark(None, words, place),
                None => Item::general(words, declaration),
            });
        }
        self.findings.close(number, first);
        Ok(())
    }

    /// Goes through the flaws of the chosen way. Recurses as deep as a rule is long.
    fn follow(&mut self, number: usize, node: Node) -> Outcome {
        for flaw in std::mem::take(&mut self.failures.entries[node].ways[self.choices[node].way].flaws) {
            match flaw {
                Flaw::Choice(choice) => self.follow(number, choice)?,
                Flaw::Stop(stop) => self.report(number, &stop)?,
            }
        }
        Ok(())
    }

    fn report(&mut self, number: usize, stop: &Stop) -> Outcome {
        let (step, place, Reported { node, flaws }) =
            (stop.texts.step, (stop.attempt.rule, stop.attempt.at), &mut self.reported[number]);
        if self.failures.entries[*node].trace.is_some() {
            flaws.push((stop.event, stop.below().map(|_| self.findings.items.len())));
            flaws.extend(stop.combination.map(|combination| (combination, None)));
        }
        let words =
            match (stop.below(), stop.open, stop.texts.message) {
                (Some(goal), ..) => {
                    let target = Target::Judgment(self.reach(goal, Some(place))?);
                    self.findings.items.push(Item { step, target });
                    return Ok(());
                }
                (_, Some(premise), _) => self.reason(premise).map(Words::undecided),
                (.., Some(message)) => Some(Words::Author(message)),
                _ => Some(self.words(self.findings.judgments[number].0, |goal| {
                    format!("{goal}: {}", self.describe(&stop.attempt))
                })),
            };
        self.findings.items.extend(words.map(|words| Item::remark(step, words, place)));
        Ok(())
    }

    /// Why a premise is not decided. For one output, the search may have been for all those of its call.
    fn reason(&self, premise: Id) -> Option<Undecided> {
        let Failures { inquiry, stage, .. } = &*self.failures;
        inquiry.reason(premise).or_else(|| inquiry.reason(stage.engine.table.call_of(premise)))
    }

    /// The message of the goal's predicate, or `otherwise` one made from the goal's text.
    fn words(&self, goal: Id, otherwise: impl FnOnce(String) -> String) -> Words {
        let stage = &self.failures.stage;
        match stage.message(goal) {
            Some(message) => Words::Author(self.failures.inquiry.keep(message)),
            None => Words::Solver(otherwise(stage.in_notation(goal))),
        }
    }

    /// What stands in for a message.
    fn describe(&self, attempt: &Attempt<Id>) -> String {
        let attempt = attempt.map(|&id| self.failures.stage.in_notation(id));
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
