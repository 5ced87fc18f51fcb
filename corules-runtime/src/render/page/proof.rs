//! A proof as a page: a line for each row of its outline.

use super::{Line, Link, Page, Role};
use crate::render::graph::{PRINTED_STEPS, Reason};
use crate::render::line::Length;
use crate::render::outline::{Outline, Repeat};
use crate::render::wording;

impl Page {
    /// The outline must have been cut after [`PRINTED_STEPS`].
    pub(in crate::render) fn of_proof(outline: &Outline<'_>) -> Self {
        let mut page = Page::new("Proof");
        page.remark = outline.is_cut().then(|| wording::cut(PRINTED_STEPS));
        // The heading of the bounds takes a line, and is the parent of their roots.
        let heading = outline.bounds_start;
        let line_of = |row| row + usize::from(row >= heading);
        for (index, row) in outline.rows.iter().enumerate() {
            if index == heading {
                page.add(Line::new(None, Role::Aside, "bounded by".to_owned()));
            }
            let parent = row.parent.map(line_of).or((index >= heading).then_some(heading));
            let proved = if index < heading { Role::Holds } else { Role::Bounded };
            let (role, rule) = match outline.reason(index) {
                Reason::Rule(rule) => (proved, Some(*rule)),
                Reason::Cut => (Role::Aside, None),
                Reason::Invalid(_) => (Role::Fails, None),
            };
            let reason = wording::reason(outline.reason(index), Length::Short);
            let (reason, link) = match row.repeat {
                Some(Repeat { first, is_cycle: true }) => (None, Some((Link::Cycle, line_of(first)))),
                Some(Repeat { first, is_cycle: false }) => (None, Some((Link::Shared, line_of(first)))),
                None => (Some(reason), outline.bound(index).map(|bound| (Link::Bound, line_of(bound)))),
            };
            let line = Line::new(parent, role, Length::Short.line(outline.judgment(index)));
            page.add(Line { reason, rule, link, ..line });
        }
        page
    }
}
