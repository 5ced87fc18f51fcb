//! A diagnosis as a page: the judgments on the way to the faults and the warnings, and under them those, in written order.

use std::fmt::Display;

use super::{Line, LineId, Link, Page, Role};
use crate::evidence::diagnosis::{self, Diagnosis, Report};
use crate::render::line::Length;

/// A repeat spells out its trail through at most so many judgments past its own premise, which keeps the page linear.
const REPEATED_LINKS: usize = 100;

impl Page {
    pub(in crate::render) fn of_diagnosis<G: Display, T, U>(diagnosis: &Diagnosis<G, T, U>) -> Self {
        let (report, goals) = (&diagnosis.shared.report, &diagnosis.shared.values.goals);
        let text = |link: usize| match &report.notations[link] {
            Some(text) => Length::Short.line(text),
            None => Length::Short.line(&goals[link]),
        };
        let [places, warnings] =
            [diagnosis.in_order(), diagnosis.warnings()].map(|faults| Vec::from_iter(faults.map(|fault| fault.line)));

        let mut page = Page::new("Diagnosis");
        page.remark = places.is_empty().then(|| "no faults: the query holds".to_owned());
        let query = page.add(Line::new(None, if places.is_empty() { Role::Holds } else { Role::Fails }, text(0)));
        let mut drawing = Drawing { page, report, text: &text, lines: vec![None; report.links.len()] };
        drawing.add_all(query, Role::Cause, &places);
        // The same judgments may lead to both.
        let is_apart = !places.is_empty() && !warnings.is_empty();
        let heading = is_apart.then(|| drawing.page.add(Line::new(Some(query), Role::Aside, "warnings".to_owned())));
        drawing.add_all(heading.unwrap_or(query), Role::Warning, &warnings);
        drawing.page
    }
}

struct Drawing<'a> {
    page: Page,
    report: &'a Report,
    text: &'a dyn Fn(usize) -> String,
    /// By link. One that leads to nothing that is listed gets none, since it would be a dead end.
    lines: Vec<Option<LineId>>,
}

impl Drawing<'_> {
    /// Adds one list, under the `root` that stands for the query.
    fn add_all(&mut self, root: LineId, role: Role, list: &[diagnosis::Line]) {
        let (report, mut originals, mut repeats) = (self.report, vec![0; self.report.findings.len()], Vec::new());
        for &line in list {
            let finding = &report.findings[line.remark];
            let parent = self.judgment(root, line.repeat.map_or(finding.link, |repeat| repeat.from));
            let id = self.page.add(Line {
                step: self.last_steps(line),
                rule: finding.remark.rule,
                at: Some(finding.remark.at),
                ..Line::new(Some(parent), role, report.message(line).to_owned())
            });
            match line.repeat {
                Some(_) => repeats.push((id, line.remark)),
                None => originals[line.remark] = id,
            }
        }
        for (id, remark) in repeats {
            self.page.lines[id].link = Some((Link::Repeat, originals[remark]));
        }
    }

    /// The line of a link, which is added with those above it the first time.
    fn judgment(&mut self, root: LineId, link: usize) -> LineId {
        let (links, mut missing, mut above) = (&self.report.links, Vec::new(), link);
        while let (None, Some(parent)) = (self.lines[above], links[above].parent) {
            missing.push(std::mem::replace(&mut above, parent));
        }
        missing.into_iter().rev().fold(self.lines[above].unwrap_or(root), |parent, link| {
            let role = if links[link].holds { Role::Holds } else { Role::Fails };
            let step = links[link].step.map(|step| self.report.steps[step as usize].clone());
            *self.lines[link].insert(self.page.add(Line { step, ..Line::new(Some(parent), role, (self.text)(link)) }))
        })
    }

    /// The end of a trail, from the judgment that its line is under.
    fn last_steps(&self, line: diagnosis::Line) -> Option<String> {
        let text = |step: Option<u32>| step.map_or("", |step| &self.report.steps[step as usize]);
        let mut onward = self.report.onward(line);
        let mut steps = String::from_iter(onward.by_ref().take(REPEATED_LINKS).map(|(step, _)| text(step)));
        steps.extend(onward.next().map(|_| '…'));
        steps.push_str(text(self.report.findings[line.remark].step));
        Some(steps).filter(|steps| !steps.is_empty())
    }
}
