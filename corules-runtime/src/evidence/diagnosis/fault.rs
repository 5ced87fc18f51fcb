use std::sync::Arc;

use super::findings::Words;
use super::listing::{Finding, Line, Link};
use crate::rules::{Source, Undecided};

/// Every fault and every warning of a query, in the words of the rules' author. It is empty exactly when the query holds.
///
/// `G` is the generated `…Goal` enum. `T` and `U` are the block's `Fault` and `Segment` types. A diagnosis owns its data,
/// is an [`Error`](std::error::Error), and displays as one fault on each line: those of [`iter`](Self::iter), or with
/// `{:#}` those of [`in_order`](Self::in_order).
#[must_use]
pub struct Diagnosis<G, T = String, U = String> {
    pub(crate) shared: Arc<Shared<G, T, U>>,
    /// The causes, the places and the warnings, and how many the first two are.
    lines: Vec<Fault<G, T, U>>,
    counts: [usize; 2],
}

/// What the faults of a diagnosis have in common.
pub(crate) struct Shared<G, T, U> {
    pub(crate) report: Report,
    pub(crate) values: Values<G, T, U>,
}

/// The part that does not depend on the types of the block.
#[derive(Default)]
pub(crate) struct Report {
    /// Those of the faults come first, and then those of the warnings. Both start with the query.
    pub(crate) links: Vec<Link>,
    pub(crate) findings: Vec<Finding>,
    /// The text of each of the [`Values`], where a goal has one in its notation.
    pub(crate) notations: Vec<Option<String>>,
    pub(super) messages: Vec<String>,
    pub(crate) steps: Vec<String>,
}

pub(crate) struct Values<G, T, U> {
    /// By link. If there is none, the query.
    pub(crate) goals: Vec<G>,
    pub(super) faults: Vec<T>,
    pub(super) segments: Vec<U>,
}

impl<G, T, U> Diagnosis<G, T, U> {
    pub(super) fn new(report: Report, values: Values<G, T, U>, lines: &[Line], counts: [usize; 2]) -> Self {
        let (shared, mut faults) = (Arc::new(Shared { report, values }), Vec::with_capacity(lines.len()));
        for &line in lines {
            faults.push(Fault { shared: Arc::clone(&shared), line });
        }
        Diagnosis { shared, lines: faults, counts }
    }

    /// The number of faults that [`iter`](Self::iter) gives.
    pub fn len(&self) -> usize {
        self.counts[0]
    }

    /// Whether the query holds. It may have warnings even so.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Each cause once, with the shortest trails first.
    pub fn iter(&self) -> std::slice::Iter<'_, Fault<G, T, U>> {
        self.lines[..self.counts[0]].iter()
    }

    /// Every broken place, in the written order of premises and items.
    ///
    /// It has the faults of [`iter`](Self::iter). Each further premise that asks for a failed judgment also
    /// [repeats](Fault::is_repeat) the first fault of that, under its own trail, unless the judgment is on that trail
    /// already. On a tree, the first item is the fault that a recursive checker would return.
    pub fn in_order(&self) -> std::slice::Iter<'_, Fault<G, T, U>> {
        self.lines[self.counts[0]..][..self.counts[1]].iter()
    }

    /// The `warn!`s, listed as [`in_order`](Self::in_order) lists faults.
    ///
    /// A query that holds has none exactly if some proof of it has no `warn!`. For one that fails, they are those of the
    /// premises that hold in the attempts which are reported.
    pub fn warnings(&self) -> std::slice::Iter<'_, Fault<G, T, U>> {
        self.lines[self.counts[0] + self.counts[1]..].iter()
    }
}

impl<G, T, U> Clone for Diagnosis<G, T, U> {
    fn clone(&self) -> Self {
        Diagnosis { shared: Arc::clone(&self.shared), lines: self.lines.clone(), counts: self.counts }
    }
}

impl<'a, G, T, U> IntoIterator for &'a Diagnosis<G, T, U> {
    type Item = &'a Fault<G, T, U>;
    type IntoIter = std::slice::Iter<'a, Fault<G, T, U>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<G, T, U> IntoIterator for Diagnosis<G, T, U> {
    type Item = Fault<G, T, U>;
    type IntoIter = std::vec::IntoIter<Fault<G, T, U>>;

    fn into_iter(mut self) -> Self::IntoIter {
        self.lines.truncate(self.counts[0]);
        self.lines.into_iter()
    }
}

/// One thing that is wrong, or one warning, and the way to it from the query.
///
/// It displays on one line as `trail: message`, or as the message alone if the trail is empty.
pub struct Fault<G, T = String, U = String> {
    pub(crate) shared: Arc<Shared<G, T, U>>,
    pub(crate) line: Line,
}

impl<G, T, U> Fault<G, T, U> {
    /// The text after the `else` of the premise, or else of the goal's predicate. Without either, it says what failed.
    pub fn message(&self) -> &str {
        self.shared.report.message(self.line)
    }

    /// The message as the block's `Fault` type. There is none where the solver had to word the fault itself.
    pub fn value(&self) -> Option<&T> {
        let Words::Author(message) = self.finding().remark.words else { return None };
        Some(&self.shared.values.faults[message as usize])
    }

    /// The `at` texts from the query to here, in a row. Faults share their trails, so each call puts it together.
    pub fn trail(&self) -> String {
        self.shared.report.trail(self.line)
    }

    /// The same step by step, as the block's `Segment` type.
    pub fn segments(&self) -> Vec<&U> {
        let steps = self.shared.report.steps(self.line);
        steps.into_iter().map(|step| &self.shared.values.segments[step]).collect()
    }

    /// The judgment in whose rule the fault is, or that no rule matches, or that stands for a cycle.
    pub fn goal(&self) -> &G {
        &self.shared.values.goals[self.finding().link]
    }

    /// The judgments from the query to the [`goal`](Self::goal), each a premise of the one before.
    ///
    /// On the way to a warning in the bound of a flexible judgment, that judgment comes twice in a row.
    pub fn path(&self) -> Vec<&G> {
        self.shared.report.path(self.line).into_iter().map(|(_, link)| &self.shared.values.goals[link]).collect()
    }

    /// The place in the rules: the premise that fails, asks for a goal that no rule matches, or closes a cycle, or the
    /// conclusion that gives another output. For what is about a judgment as a whole, it is the declaration.
    pub fn at(&self) -> Source {
        self.finding().remark.at
    }

    /// Why this part could not be decided, if that is all that is known about it. The query's own verdict stands.
    pub fn undecided(&self) -> Option<&Undecided> {
        if let Words::Undecided(undecided, _) = &self.finding().remark.words { Some(undecided) } else { None }
    }

    /// Whether it is listed under another trail too, and this is a further place that leads to it.
    pub fn is_repeat(&self) -> bool {
        self.line.repeat.is_some()
    }

    fn finding(&self) -> &Finding {
        &self.shared.report.findings[self.line.remark]
    }
}

impl<G, T, U> Clone for Fault<G, T, U> {
    fn clone(&self) -> Self {
        Fault { shared: Arc::clone(&self.shared), line: self.line }
    }
}

impl Report {
    pub(crate) fn message(&self, line: Line) -> &str {
        match &self.findings[line.remark].remark.words {
            &Words::Author(message) => &self.messages[message as usize],
            Words::Solver(text) | Words::Undecided(_, text) => text,
        }
    }

    pub(crate) fn trail(&self, line: Line) -> String {
        self.steps(line).into_iter().map(|step| &*self.steps[step]).collect()
    }

    pub(crate) fn steps(&self, line: Line) -> Vec<usize> {
        let mut steps = Vec::new();
        for (step, _) in self.path(line) {
            steps.extend(step.map(|step| step as usize));
        }
        steps.extend(self.findings[line.remark].step.map(|step| step as usize));
        steps
    }

    /// The links from the query on, each after the step that leads to it.
    fn path(&self, line: Line) -> Vec<(Option<u32>, usize)> {
        let last = line.repeat.map_or(self.findings[line.remark].link, |repeat| repeat.from);
        let way_back = std::iter::successors(Some(last), |&link| self.links[link].parent);
        let mut path = Vec::from_iter(way_back.map(|link| (self.links[link].step, link)));
        path.reverse();
        path.extend(self.onward(line));
        path
    }

    /// The end of the path of a repeat, from its own premise on.
    pub(crate) fn onward(&self, line: Line) -> impl Iterator<Item = (Option<u32>, usize)> {
        std::iter::successors(line.repeat.map(|repeat| (repeat.step, repeat.to)), |&(_, link)| self.links[link].onward)
    }
}
