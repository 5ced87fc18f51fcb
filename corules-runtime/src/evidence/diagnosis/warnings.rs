//! The warnings of a query: those of one proof, or of the premises that hold in the attempts that are reported.
//!
//! A judgment is *clean* if it has a proof without a `warn!`. That is so exactly if its strict call holds, which is a
//! search like any other. Nothing below a clean judgment is looked at. For each of the others, [`Notes`] picks an instance.
//!
//! # Why there is a warning exactly if the query is not clean
//!
//! The instances that are picked, with a clean proof for each clean premise, make a proof of the query. If none of them had
//! a `warn!`, the query would be clean. They make a proof because each takes the earliest rule that holds, except within
//! a cycle that a proof may not go round. There each takes one whose premises have lower ranks, as `prove()` does.
//!
//! A flexible proof also has a bound at each step. Its warnings repeat those of the steps more often than not, so they are
//! looked for only if the steps have none.

use super::failures::Failures;
use super::faults::Reported;
use super::findings::{Findings, Item, Target, Words};
use super::notes::Notes;
use crate::engine::{Components, Id, Need, Status, Tree};
use crate::evidence::replay::{Trace, What};
use crate::rules::{HashMap, Kind, Outcome, Uses};

/// `faults` and `reported` are empty if the query holds.
pub(super) fn find(
    failures: &mut Failures<'_>,
    query: Id,
    faults: &Findings,
    reported: &[Reported],
) -> Outcome<Findings> {
    let steps = Search::run(failures, query, faults, reported, false)?;
    // What only an instance that was not taken leads to is among the findings too.
    let premises = |number: u32| steps.of(number as usize).iter().filter_map(Item::judgment).map(|next| next as u32);
    let mut reached = Tree::new(steps.judgments.len(), [0], premises).order.into_iter().map(|number| number as usize);
    let is_flexible =
        |number: usize| failures.stage.engine.table.group(steps.judgments[number].0).kind == Kind::Flexible;
    let has_bounds = reached.clone().any(|number| number >= reported.len() && is_flexible(number));
    let is_unexplained = reached.all(|number| steps.of(number).iter().all(|item| item.judgment().is_some()));
    if is_unexplained && has_bounds { Search::run(failures, query, faults, reported, true) } else { Ok(steps) }
}

struct Search<'s, 'a> {
    failures: &'s mut Failures<'a>,
    follows_bounds: bool,
    findings: Findings,
    /// For each judgment of the findings from the first that holds: whether it is its bound that is meant.
    bounds: Vec<bool>,
    numbers: HashMap<(Id, bool), usize>,
    /// The judgments whose instance may close a cycle, each with the items of one that cannot.
    fallbacks: Vec<(usize, Vec<Item>)>,
}

impl Search<'_, '_> {
    fn run(
        failures: &mut Failures<'_>,
        query: Id,
        faults: &Findings,
        reported: &[Reported],
        follows_bounds: bool,
    ) -> Outcome<Findings> {
        let (findings, bounds, numbers, fallbacks) = Default::default();
        let mut search = Search { failures, follows_bounds, findings, bounds, numbers, fallbacks };

        search.findings.first_holding = Some(reported.len());
        faults.judgments.iter().for_each(|&(goal, _)| _ = search.findings.add(goal));
        for (number, attempt) in reported.iter().enumerate() {
            search.enter_failure(number, attempt, faults)?;
        }
        if reported.is_empty() {
            search.reach(query, false);
        }
        let mut next = 0;
        while let Some(&is_bound) = search.bounds.get(next) {
            search.enter(reported.len() + next, is_bound)?;
            next += 1;
        }
        Ok(search.without_cycles())
    }

    fn reach(&mut self, goal: Id, is_bound: bool) -> Target {
        Target::Judgment(*self.numbers.entry((goal, is_bound)).or_insert_with(|| {
            self.bounds.push(is_bound);
            self.findings.add(goal)
        }))
    }

    fn enter_failure(&mut self, number: usize, Reported { node, flaws }: &Reported, faults: &Findings) -> Outcome {
        let Some(trace) = self.failures.entries[*node].trace.clone().filter(|_| !flaws.is_empty()) else {
            return Ok(());
        };
        let mut events = Vec::from_iter(flaws.iter().map(|&(event, _)| event));
        events.sort_unstable();
        let notes = self.read(&trace, self.findings.judgments[number].0, &events, None)?;

        let mut items = notes.unwrap_or_default();
        items.extend(flaws.iter().filter_map(|&(event, item)| Some((event, faults.items[item?].clone()))));
        items.sort_by_key(|&(event, _)| event);
        self.close(number, items.into_iter().map(|(_, item)| item));
        Ok(())
    }

    /// For a judgment that holds, or for its bound.
    fn enter(&mut self, number: usize, is_bound: bool) -> Outcome {
        let (goal, inquiry, engine) =
            (self.findings.judgments[number].0, self.failures.inquiry, self.failures.stage.engine);
        let (strict, group) = (self.failures.stage.strict(goal), engine.table.group(goal));
        let (need, clean) = if is_bound { (Need::Bound, Status::BOUNDED) } else { (Need::Truth, Status::HOLDS) };
        let status = inquiry.ask(engine, strict, need)?;
        if status.has(clean) || !group.rests_on.has(Uses::WARNINGS) {
            return Ok(());
        }

        self.failures.stage.is_about_bound = is_bound;
        let (trace, is_whole) = self.failures.replays.replay_thoroughly(&self.failures.stage, goal)?;
        // One that was cut short may lack the instance that is free of warnings.
        let trace = if is_whole { trace.clone() } else { Trace::default() };
        let ceiling = Some(engine.table.ceiling(goal));
        let ranked = if is_bound || matches!(group.kind, Kind::Inductive | Kind::Mixed) {
            self.read(&trace, goal, &[], ceiling)?
        } else {
            None
        };
        let earliest = if is_bound { None } else { self.read(&trace, goal, &[], None)? };
        self.failures.stage.is_about_bound = false;

        let items_of = |notes: Vec<(u32, Item)>| Vec::from_iter(notes.into_iter().map(|(_, item)| item));
        let mut ranked = ranked.map(items_of);
        let mut items = earliest.map(items_of).or_else(|| ranked.take()).unwrap_or_default();
        // Whether it is clean is not known, so neither is whether these have to be.
        let doubt = inquiry.reason(strict).or_else(|| inquiry.stop().filter(|_| !is_whole));
        let doubt =
            doubt.map(|undecided| Item::general(Words::undecided(undecided), engine.table.predicate(goal).declaration));
        if self.follows_bounds && !is_bound && group.kind == Kind::Flexible {
            items.push(Item { step: None, target: self.reach(goal, true) });
        }
        self.fallbacks.extend(ranked.map(|ranked| (number, ranked.into_iter().chain(doubt.clone()).collect())));
        self.close(number, items.into_iter().chain(doubt));
        Ok(())
    }

    fn close(&mut self, number: usize, items: impl Iterator<Item = Item>) {
        let first = self.findings.items.len();
        self.findings.items.extend(items);
        self.findings.close(number, first);
    }

    /// The notes of an instance as items, each with its event.
    fn read(
        &mut self,
        trace: &Trace,
        goal: Id,
        flaws: &[u32],
        ceiling: Option<u32>,
    ) -> Outcome<Option<Vec<(u32, Item)>>> {
        let Failures { stage, inquiry, .. } = &*self.failures;
        let (table, is_about_bound) = (stage.engine.table, stage.is_about_bound);
        let events = Notes { stage, inquiry, trace, ends: &trace.ends(), goal, flaws, ceiling }.find()?;

        let item = |event: u32| {
            let (here, texts) = (trace.events[event as usize], trace.texts_at(event));
            let item = match here.what {
                What::Premise(id, _) | What::Lemma(id) => {
                    let target = self.reach(id, is_about_bound && table.share_group(id, goal));
                    Item { step: texts.and_then(|texts| texts.step), target }
                }
                _ => {
                    let rule = &table.predicate(goal).rules[trace.rule_of(event) as usize];
                    Item::remark(None, Words::Author(texts?.message?), (rule, rule.sites[here.site as usize].source))
                }
            };
            Some((event, item))
        };
        Ok(events.map(|events| events.into_iter().filter_map(item).collect()))
    }

    /// Lets each judgment whose instance may lead back to it fall back.
    fn without_cycles(mut self) -> Findings {
        let fallbacks = HashMap::from_iter(std::mem::take(&mut self.fallbacks));
        let findings = &self.findings;
        let mut order = Vec::from_iter(0..findings.judgments.len() as u32);
        let ends = Components::new(order.len()).sort(&mut order, |number| {
            let items =
                findings.of(number as usize).iter().chain(fallbacks.get(&(number as usize)).into_iter().flatten());
            items.filter_map(Item::judgment).map(|premise| premise as u32)
        });
        let mut parts = vec![0; order.len()];
        (0..)
            .zip(&order)
            .for_each(|(place, &number)| parts[number as usize] = ends.partition_point(|&end| end <= place));

        for (number, ranked) in fallbacks {
            if self.findings.of(number).iter().filter_map(Item::judgment).any(|premise| parts[premise] == parts[number])
            {
                self.close(number, ranked.into_iter());
            }
        }
        self.findings
    }
}
