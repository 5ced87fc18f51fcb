//! Makes a diagnosis, and gives it the types of the block. Only that last part is generic.

use super::component::{Component, FindCycle};
use super::failures::Failures;
use super::fault::{Diagnosis, Report, Values};
use super::faults::{self, Reported};
use super::findings::{Findings, Words};
use super::listing::{Finding, Line, Listing};
use super::warnings;
use crate::engine::{Block, Id};
use crate::evidence::Prover;
use crate::evidence::replay::{Explain, Inquiry};
use crate::evidence::{Imports, Module};
use crate::rules::{Outcome, Text, Uses};

type FindWarnings = fn(&mut Failures<'_>, Id, &Findings, &[Reported]) -> Outcome<Findings>;

/// What only some blocks need, and so link.
struct Parts {
    find_warnings: Option<FindWarnings>,
    find_cycle: Option<FindCycle>,
    explain: Option<Explain>,
}

pub(crate) fn diagnose<S: Module>(
    block: &Block<'_, S>,
    query: Id,
    prover: Prover<'_>,
) -> Outcome<Diagnosis<S::Goal, S::Fault, S::Segment>> {
    let parts = const {
        Parts {
            find_warnings: if S::USES.has(Uses::WARNINGS) { Some(warnings::find) } else { None },
            find_cycle: if S::USES.has(Uses::INDUCTION) { Some(Component::cycle) } else { None },
            explain: if S::USES.has(Uses::NEGATION) { Some(|engine, id| engine.undefined(id)) } else { None },
        }
    };
    let engine = prover.engine;
    let mut draft = Draft::new(prover, query, parts)?;

    let mut values = Values { goals: Vec::with_capacity(draft.goals.len()), faults: Vec::new(), segments: Vec::new() };
    for &goal in &draft.goals {
        let goal = S::Imports::goal(block, engine, goal);
        draft.report.notations.push(S::Imports::notation(block.system, &goal));
        values.goals.push(goal);
    }
    while let Some((id, message)) = draft.messages.pop() {
        values.faults.push(S::Imports::fault(id.predicate(), message));
        draft.report.messages.push(values.faults[values.faults.len() - 1].to_string());
    }
    while let Some((id, step)) = draft.steps.pop() {
        values.segments.push(S::Imports::segment(id.predicate(), step));
        draft.report.steps.push(values.segments[values.segments.len() - 1].to_string());
    }
    Ok(Diagnosis::new(draft.report, values, &draft.lines, draft.counts))
}

/// A diagnosis that still lacks users' values.
#[derive(Default)]
struct Draft {
    report: Report,
    goals: Vec<Id>,
    /// The author's texts that the report uses, each with a judgment of its predicate. The first comes last.
    messages: Vec<(Id, Text)>,
    steps: Vec<(Id, Text)>,
    /// The causes, the places and the warnings, and how many the first two are.
    lines: Vec<Line>,
    counts: [usize; 2],
}

impl Draft {
    fn new(prover: Prover<'_>, query: Id, Parts { find_warnings, find_cycle, explain }: Parts) -> Outcome<Self> {
        let (table, truth) = (prover.engine.table, prover.engine.truth(query)?);
        if let Some(explain) = explain.filter(|_| truth.is_none()) {
            return Err(explain(prover.engine, query));
        }
        let holds = truth == Some(true);
        let find_warnings = find_warnings.filter(|_| table.rests_on(query, Uses::WARNINGS));
        let has_warned = &prover.engine.history.has_warned;
        if holds && (find_warnings.is_none() || !has_warned.get()) {
            return Ok(Draft { goals: vec![query], ..Draft::default() });
        }

        let (inquiry, mut listing) = (Inquiry::new(explain), Listing::default());
        let mut failures = Failures::new(prover.stage(), &inquiry, prover.replays);
        let mut list = |findings: &mut Findings| {
            if let Some(stop) = inquiry.stop() {
                findings.end_with(stop, table.predicate(query).declaration);
            }
            listing.add(findings)
        };

        let (mut faults, reported) =
            if holds { Default::default() } else { faults::find(&mut failures, query, find_cycle)? };
        let (mut lines, places) = if holds { Default::default() } else { list(&mut faults) };
        let (counts, was_stopped) = ([lines.len(), places.len()], inquiry.stop().is_some());
        lines.extend(places);
        if let Some(find) = find_warnings.filter(|_| !was_stopped && has_warned.get()) {
            lines.extend(list(&mut find(&mut failures, query, &faults, &reported)?).1);
        }

        let mut draft = Draft { lines, counts, ..Draft::default() };
        draft.take_texts(listing, inquiry.texts.take());
        Ok(draft)
    }

    /// Numbers the texts that are used, of all that the inquiry has kept.
    fn take_texts(&mut self, Listing { mut links, goals, mut remarks }: Listing, mut texts: Vec<Option<Text>>) {
        let mut numbers = vec![0; texts.len()];
        let mut take = |used: &mut Vec<(Id, Text)>, link: usize, text: &mut u32| {
            if let Some(value) = texts[*text as usize].take() {
                numbers[*text as usize] = used.len() as u32;
                used.push((goals[link], value));
            }
            *text = numbers[*text as usize];
        };

        for (place, link) in links.iter_mut().enumerate() {
            link.parent
                .zip(link.step.as_mut())
                .into_iter()
                .for_each(|(parent, step)| take(&mut self.steps, parent, step));
            link.onward.iter_mut().flat_map(|(step, _)| step).for_each(|step| take(&mut self.steps, place, step));
        }
        for repeat in self.lines.iter_mut().filter_map(|line| line.repeat.as_mut()) {
            repeat.step.iter_mut().for_each(|step| take(&mut self.steps, repeat.from, step));
        }
        for Finding { link, step, remark } in &mut remarks {
            step.iter_mut().for_each(|step| take(&mut self.steps, *link, step));
            if let Words::Author(message) = &mut remark.words {
                take(&mut self.messages, *link, message);
            }
        }
        self.messages.reverse();
        self.steps.reverse();
        (self.report.links, self.report.findings, self.goals) = (links, remarks, goals);
    }
}
