//! A refutation as a page: under each failed judgment its attempts, and under one of those the next judgment.

use std::fmt::Display;

use super::{Line, LineId, Link, Page, Role};
use crate::evidence::refutation::{Attempt, Cause, Failure, Obstacle, Refutation};
use crate::render::line::Length;
use crate::render::wording::{self, FAILS};

impl Page {
    pub(in crate::render) fn of_refutation<G: Display>(refutation: &Refutation<G>) -> Self {
        let mut page = Page::new("Refutation");
        let (mut failures, mut followed) = (Vec::new(), None);
        for failure in refutation.path() {
            let line = page.add(Line::new(followed, Role::Fails, wording::verdict(failure, Length::Short)));
            followed = page.add_attempts(line, failure);
            failures.push(line);
        }
        let link = match refutation.cause() {
            Cause::CircularSupport { start } => Some((Link::Cycle, failures[start])),
            _ => None,
        };
        let cause = wording::cause(refutation, Length::Short);
        page.add(Line { link, ..Line::new(followed.or(failures.last().copied()), Role::Cause, cause) });
        page
    }

    /// Gives the line of the attempt that the path follows. It comes last, so that the others stay near their judgment.
    fn add_attempts<G: Display>(&mut self, parent: LineId, failure: &Failure<G>) -> Option<LineId> {
        for attempt in failure.attempts().iter().filter(|attempt| !failure.follows(attempt)) {
            self.add(attempt_line(parent, attempt));
        }
        for other in failure.instead() {
            let reason = Some("holds instead".to_owned());
            self.add(Line { reason, ..Line::new(Some(parent), Role::Holds, Length::Short.line(other)) });
        }
        failure.followed().map(|attempt| self.add(attempt_line(parent, attempt)))
    }
}

fn attempt_line<G: Display>(parent: LineId, attempt: &Attempt<G>) -> Line {
    let role = if matches!(attempt.obstacle(), Obstacle::NoMatch) { Role::Aside } else { Role::Attempt };
    let text = wording::attempt(attempt, FAILS, Length::Short);
    Line { rule: Some(attempt.rule), at: Some(attempt.at()), ..Line::new(Some(parent), role, text) }
}
