//! Breaks a proof into named trees that each fit on a page, far within TeX's limits on sizes and boxes.

use super::escape::Verbatim;
use crate::render::graph::Reason;
use crate::render::line::{Length, within};
use crate::render::outline::Outline;
use crate::render::wording;

/// The room for one tree, in columns of typewriter type and in lines.
const PAGE: Size = Size { body: 88, margin: 0, height: 44 };
/// The room for the name of a tree, with the word "cycle".
const NAME: Size = Size { body: 11, margin: 0, height: 1 };
/// The columns between two premises.
const GAP: usize = 3;
/// How much of a rule's name is shown.
const RULE_NAME: usize = 40;

/// How a step shows its premises: the first of these that fits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Premises {
    /// Each one's tree or, if that is named, its name over its judgment.
    Shown,
    /// Only their names.
    Named,
    /// The name of a list of their names, which follows the tree.
    Listed,
}

#[derive(Clone, Copy, Default)]
struct Size {
    body: usize,
    /// The names of rules, which stick out on the right.
    margin: usize,
    height: usize,
}

impl Size {
    fn fits(self) -> bool {
        self.body + self.margin <= PAGE.body && self.height <= PAGE.height
    }

    fn beside(self, other: Size) -> Size {
        Size {
            body: self.body + self.margin + GAP + other.body,
            margin: other.margin,
            height: self.height.max(other.height),
        }
    }

    fn above(self, step: Size) -> Size {
        Size { body: self.body.max(step.body), margin: self.margin.max(step.margin), height: self.height + step.height }
    }
}

/// Each field is by row of the outline.
pub(super) struct Layout {
    /// The number of the tree that starts here, from 1.
    pub(super) names: Vec<Option<usize>>,
    pub(super) styles: Vec<Premises>,
    /// One past the last descendant.
    ends: Vec<usize>,
}

impl Layout {
    pub(super) fn new(outline: &Outline<'_>) -> Self {
        let rows = &outline.rows;
        let mut ends: Vec<usize> = (1..=rows.len()).collect();
        let mut is_named: Vec<bool> = rows.iter().map(|row| row.parent.is_none()).collect();
        for (index, row) in rows.iter().enumerate().rev() {
            if let Some(parent) = row.parent {
                ends[parent] = ends[parent].max(ends[index]);
            }
            if let Some(repeat) = row.repeat {
                (is_named[index], is_named[repeat.first]) = (true, true);
            }
        }

        let mut layout = Layout { names: Vec::new(), styles: vec![Premises::Shown; rows.len()], ends };
        layout.fit(outline, &mut is_named);
        let mut numbers = 1..;
        let name = |row: usize| if is_named[row] && rows[row].repeat.is_none() { numbers.next() } else { None };
        layout.names = (0..rows.len()).map(name).collect();
        layout
    }

    pub(super) fn premises(&self, row: usize) -> impl Iterator<Item = usize> + Clone + use<'_> {
        let within = move |premise| (premise < self.ends[row]).then_some(premise);
        std::iter::successors(within(row + 1), move |&premise| within(self.ends[premise]))
    }

    /// Names premises, from the leaves down, until each step fits.
    fn fit(&mut self, outline: &Outline<'_>, is_named: &mut [bool]) {
        // The size of each row's own tree, and of a reference to it.
        let mut sizes = vec![(Size::default(), Size::default()); is_named.len()];
        for row in (0..is_named.len()).rev() {
            let judgment = judgment(outline, row);
            let margin = rule_name(outline, row).map_or(0, |name| name.columns + 1);
            let step = Size { body: judgment.columns, margin, height: judgment.height() + 1 };
            let premises = self.premises(row);
            let size = |size_of: &dyn Fn(usize) -> Size| {
                premises.clone().map(size_of).reduce(Size::beside).unwrap_or_default().above(step)
            };
            let shown = |is_named: &[bool]| {
                size(&|premise| if is_named[premise] { sizes[premise].1 } else { sizes[premise].0 })
            };

            if !shown(is_named).fits() {
                premises
                    .clone()
                    .filter(|&premise| self.ends[premise] > premise + 1)
                    .for_each(|premise| is_named[premise] = true);
            }
            let (mut style, mut tree) = (Premises::Shown, shown(is_named));
            if !tree.fits() {
                premises.clone().for_each(|premise| is_named[premise] = true);
                (style, tree) = (Premises::Named, size(&|_| NAME));
            }
            if !tree.fits() && premises.clone().nth(1).is_some() {
                (style, tree) = (Premises::Listed, NAME.above(step));
            }
            drop(premises);
            self.styles[row] = style;
            sizes[row] = (tree, NAME.above(Size { margin: 0, ..step }));
        }
    }
}

pub(super) fn judgment(outline: &Outline<'_>, row: usize) -> Verbatim {
    Verbatim::new(&Length::Short.line(outline.judgment(row)))
}

pub(super) fn rule_name(outline: &Outline<'_>, row: usize) -> Option<Verbatim> {
    let Reason::Rule(rule) = outline.reason(row) else { return None };
    let name = if wording::is_dynamic(rule) { rule.keyword() } else { rule.name };
    Some(Verbatim::new(&within(RULE_NAME, format_args!("{name}"))))
}
