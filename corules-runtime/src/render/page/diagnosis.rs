//! A diagnosis as a page: the judgments on the way to the faults, each once, and under them the faults.

use std::fmt::Display;

use super::{Line, Page, Role};
use crate::evidence::diagnosis::Diagnosis;
use crate::render::line::Length;

impl Page {
    pub(in crate::render) fn of_diagnosis<G: Display, T, U>(diagnosis: &Diagnosis<G, T, U>) -> Self {
        let mut page = Page::new("Diagnosis");
        page.remark = diagnosis.is_empty().then(|| "no faults: the query holds".to_owned());
        let role = if diagnosis.is_empty() { Role::Holds } else { Role::Fails };

        let (report, goals) = (&diagnosis.shared.report, &diagnosis.shared.values.goals);
        let text = |link: usize| {
            report.notations[link]
                .as_ref()
                .map_or_else(|| Length::Short.line(&goals[link]), |text| Length::Short.line(text))
        };
        let step = |step: Option<u32>| step.map(|step| report.steps[step as usize].clone());
        let mut lines = vec![0; goals.len()];
        page.add(Line::new(None, role, text(0)));

        // A judgment whose faults are all reached by shorter trails would be a dead end.
        let mut is_shown = vec![false; goals.len()];
        diagnosis.iter().for_each(|fault| is_shown[fault.finding().link] = true);
        for (index, link) in report.links.iter().enumerate().rev() {
            is_shown[link.parent.unwrap_or(0)] |= is_shown[index];
        }

        let mut faults = Vec::from_iter(diagnosis);
        faults.sort_by_key(|fault| fault.finding().link);
        let mut faults = faults.into_iter().peekable();
        for (index, link) in report.links.iter().enumerate().filter(|&(index, _)| is_shown[index]) {
            if let Some(parent) = link.parent {
                lines[index] =
                    page.add(Line { step: step(link.step), ..Line::new(Some(lines[parent]), role, text(index)) });
            }
            while let Some(fault) = faults.next_if(|fault| fault.finding().link == index) {
                let (line, finding) =
                    (Line::new(Some(lines[index]), Role::Cause, fault.message().to_owned()), fault.finding());
                page.add(Line { step: step(finding.step), rule: finding.remark.rule, at: Some(fault.at()), ..line });
            }
        }
        page
    }
}
