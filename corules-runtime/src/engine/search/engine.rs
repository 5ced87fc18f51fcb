use foldhash::fast::RandomState;
use hashbrown::HashSet;

use super::debt::Debt;
use super::joins::Joins;
use super::model::{Model, SMALL};
use crate::engine::budget::Meter;
use crate::engine::table::Table;
use crate::rules::{GroupInfo, Kind, Priority, System};

/// What a solver keeps about its searches, beside their results.
#[derive(Default)]
pub(crate) struct History {
    /// Kept for its buffers. It has one [below](Model::below) it for each search that ran within another.
    spare: Option<Box<Model>>,
    has_searched: bool,
    /// By group, up to the last that has any.
    debts: Vec<Debt>,
    /// How often the table has learnt something.
    pub(crate) changes: u64,
    /// The steps of the longest search.
    pub(crate) longest: u64,
    /// Whether searches of joined groups keep every value on the way, as proofs need.
    pub(crate) keeps_values: bool,
    /// Those that have been met in each mixed group.
    pub(super) priorities: HashSet<(usize, Priority), RandomState>,
}

impl History {
    /// A model that is yet to be cleared, except for the first search.
    #[inline]
    pub(super) fn take_model(&mut self, group: GroupInfo) -> Option<Box<Model>> {
        let Some(mut model) = self.spare.take() else {
            return std::mem::replace(&mut self.has_searched, true).then(|| Self::new_model(group));
        };
        (self.spare, model.group) = (model.below.take(), group);
        Some(model)
    }

    #[inline(never)]
    fn new_model(group: GroupInfo) -> Box<Model> {
        Box::new(Model::new(group))
    }

    #[inline]
    pub(super) fn keep_model(&mut self, mut model: Box<Model>) {
        if model.nodes().max(model.graph.len() / 8) <= SMALL {
            if model.group.kind == Kind::Joined {
                model.joins = Joins::default();
            }
            model.below = self.spare.take();
            self.spare = Some(model);
        }
    }

    pub(super) fn debt(&mut self, group: usize) -> &mut Debt {
        self.debts.resize_with(self.debts.len().max(group + 1), Debt::default);
        &mut self.debts[group]
    }
}

/// What one query works with.
pub(crate) struct Engine<'a, S: System> {
    pub(crate) system: &'a S,
    pub(crate) table: &'a mut Table<S>,
    pub(crate) history: &'a mut History,
    pub(crate) meter: &'a Meter<'a>,
}

impl<S: System> Engine<'_, S> {
    #[inline]
    pub(crate) fn reborrow(&mut self) -> Engine<'_, S> {
        Engine { system: self.system, table: self.table, history: self.history, meter: self.meter }
    }
}
