//! Faults or warnings as a graph: the judgments on the way to them, each with what is found in it, in written order.

use std::ops::Range;

use super::ways::Place;
use crate::engine::Id;
use crate::rules::{Limit, RuleInfo, Source, Undecided};

/// The first judgment is the query.
#[derive(Default)]
pub(super) struct Findings {
    /// Each with its stretch of `items`.
    pub(super) judgments: Vec<(Id, Range<usize>)>,
    pub(super) items: Vec<Item>,
    /// Among warnings, the judgments from this one on hold.
    pub(super) first_holding: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Item {
    /// The `at` text of its premise, as a place in the inquiry.
    pub(super) step: Option<u32>,
    pub(super) target: Target,
}

#[derive(Clone)]
pub(super) enum Target {
    /// A premise that asks for the judgment with this number.
    Judgment(usize),
    Remark(Remark),
}

/// A fault or a warning.
#[derive(Clone)]
pub(crate) struct Remark {
    pub(super) words: Words,
    pub(crate) rule: Option<&'static RuleInfo>,
    pub(crate) at: Source,
}

#[derive(Clone)]
pub(super) enum Words {
    /// A place in the inquiry, and in a finished diagnosis among its messages.
    Author(u32),
    Solver(String),
    /// With its text.
    Undecided(Undecided, String),
}

impl Words {
    pub(super) fn undecided(undecided: Undecided) -> Self {
        let text = undecided.to_string();
        Words::Undecided(undecided, text)
    }
}

impl Item {
    pub(super) fn remark(step: Option<u32>, words: Words, (rule, at): Place) -> Self {
        Item { step, target: Target::Remark(Remark { words, rule: Some(rule), at }) }
    }

    /// One that is about a judgment as a whole.
    pub(super) fn general(words: Words, declaration: Source) -> Self {
        Item { step: None, target: Target::Remark(Remark { words, rule: None, at: declaration }) }
    }

    pub(super) fn judgment(&self) -> Option<usize> {
        if let Target::Judgment(number) = self.target { Some(number) } else { None }
    }

    /// Whether it says that a limit has ended the list.
    pub(super) fn is_last(&self) -> bool {
        let Target::Remark(Remark { words: Words::Undecided(undecided, _), .. }) = &self.target else { return false };
        !matches!(undecided.limit(), None | Some(Limit::Depth(_)))
    }
}

impl Findings {
    /// Gives the number of one more judgment, which has no items yet.
    pub(super) fn add(&mut self, goal: Id) -> usize {
        self.judgments.push((goal, 0..0));
        self.judgments.len() - 1
    }

    /// Gives a judgment the items from `first` on.
    pub(super) fn close(&mut self, judgment: usize, first: usize) {
        self.judgments[judgment].1 = first..self.items.len();
    }

    pub(super) fn of(&self, judgment: usize) -> &[Item] {
        &self.items[self.judgments[judgment].1.clone()]
    }

    /// Ends the query's items with the limit that has stopped the inquiry, in case it was reached off the paths here.
    pub(super) fn end_with(&mut self, stop: Undecided, declaration: Source) {
        let first = self.items.len();
        self.items.extend_from_within(self.judgments[0].1.clone());
        self.items.push(Item::general(Words::undecided(stop), declaration));
        self.close(0, first);
    }
}
