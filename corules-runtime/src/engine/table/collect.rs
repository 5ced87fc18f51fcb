//! Between queries, drops the judgments about which nothing is known, and closes the gaps.
//!
//! Only judgments that are newer than the last collection are looked at, so it takes constant time for each.

use std::cell::RefCell;

use super::{Column, Extras, Id, Lists, Outputs, Status, Table, trim};

/// What becomes of the judgments of one column from `start` on: the new index of each, if it is kept.
#[derive(Default)]
pub(crate) struct Selection {
    pub(crate) start: usize,
    pub(crate) indices: Vec<Option<u32>>,
    /// How many judgments the column has afterwards.
    pub(crate) len: usize,
}

impl Selection {
    /// It keeps those with a status. Their indices come with [`close`](Self::close).
    fn new(column: &Column, len: usize) -> Self {
        let is_known = |index| column.status(index as u32) != Status::UNKNOWN;
        let start = (column.kept..len).find(|&index| !is_known(index)).unwrap_or(len);
        Selection { start, indices: (start..len).map(|index| is_known(index).then_some(0)).collect(), len }
    }

    fn keep(&mut self, index: u32) {
        if let Some(place) = (index as usize).checked_sub(self.start) {
            self.indices[place] = Some(0);
        }
    }

    fn close(&mut self) {
        self.len = self.start;
        for index in self.indices.iter_mut().flatten() {
            (*index, self.len) = (self.len as u32, self.len + 1);
        }
    }

    pub(super) fn index(&self, index: u32) -> Option<u32> {
        (index as usize).checked_sub(self.start).map_or(Some(index), |place| self.indices[place])
    }

    /// Moves the kept items to their new indices, and so the others to the end. `items` may lack some at its end.
    pub(crate) fn gather<T>(&self, items: &mut [T]) {
        for place in self.start..items.len().min(self.start + self.indices.len()) {
            if let Some(index) = self.indices[place - self.start] {
                items.swap(index as usize, place);
            }
        }
    }

    /// For a vector that ends where the rest is the default.
    #[inline(never)]
    pub(super) fn apply<T: Copy + Default>(&self, items: &mut Vec<T>) {
        if items.len() > self.start {
            items.resize(self.start + self.indices.len(), T::default());
            self.gather(items);
            items.truncate(self.len);
            trim(items);
        }
    }
}

/// From the ids before a collection to those after it: by predicate, the selection of its calls and of its answers.
pub(crate) struct Renumbering(pub(crate) Vec<[Selection; 2]>);

impl Renumbering {
    pub(crate) fn id(&self, id: Id) -> Id {
        self.get(id).expect("it was kept")
    }

    /// Nothing if it has been dropped.
    pub(super) fn get(&self, id: Id) -> Option<Id> {
        let selection = &self.0[id.predicate()][usize::from(!id.is_call())];
        selection.index(id.index()).map(|index| id.with_index(index))
    }
}

impl Column {
    fn retain(&mut self, selection: &Selection) {
        for (old, new) in (selection.start as u32..).zip(&selection.indices) {
            if let (Some(new), status) = (*new, self.status(old)) {
                *self.status_mut(old) = Status::UNKNOWN;
                *self.status_mut(new) = status;
            }
        }
        self.statuses.truncate(selection.len);
        trim(&mut self.statuses);
        [&mut self.ranks, &mut self.ceilings, &mut self.marks].into_iter().for_each(|words| selection.apply(words));
        self.kept = selection.len;
    }
}

impl Table {
    /// Whether more than `slack` judgments could be dropped, or any that may own memory.
    pub(crate) fn has_garbage(&self, slack: usize) -> bool {
        self.unknown.get() > if self.owns_memory.get() { 0 } else { slack }
    }

    /// Has the next collection look at all judgments.
    pub(crate) fn count_all_as_new(&mut self) {
        for relation in self.relations.iter_mut().map(RefCell::get_mut) {
            relation.calls.kept = 0;
            if let Some(Outputs { answers, lists, .. }) = relation.outputs.as_deref_mut() {
                answers.kept = 0;
                lists.iter_mut().for_each(Lists::count_all_as_new);
            }
        }
        let Extras { origins, reasons, .. } = &mut *self.extras_mut();
        origins.count_all_as_new();
        reasons.count_all_as_new();
    }

    /// Adds the judgments that origins and reasons mention, of which some have no status.
    pub(crate) fn needed_by_extras(&self, needed: &mut Vec<Id>) {
        if let Some(Extras { origins, reasons, .. }) = self.extras().as_deref() {
            needed.extend(&origins.origins.fresh);
            needed.extend(reasons.needed());
        }
    }

    /// Chooses to keep the judgments that have a status, those that are `needed`, and the calls of those.
    pub(crate) fn select(&self, needed: &[Id]) -> Renumbering {
        let mut selections = Vec::with_capacity(self.relations.len());
        for relation in self.relations.iter().map(RefCell::borrow) {
            let answers =
                relation.outputs.as_ref().map(|outputs| Selection::new(&outputs.answers, outputs.index.len()));
            selections.push([Selection::new(&relation.calls, relation.index.len()), answers.unwrap_or_default()]);
        }
        needed.iter().for_each(|id| selections[id.predicate()][usize::from(!id.is_call())].keep(id.index()));
        for (relation, [calls, answers]) in self.relations.iter().zip(&mut selections) {
            if let Some(Outputs { index, answers: column, .. }) = relation.borrow().outputs.as_deref() {
                let kept = (column.kept as u32..index.len() as u32).filter(|&answer| answers.index(answer).is_some());
                kept.for_each(|answer| calls.keep(index.call_of(answer)));
            }
            answers.close();
            calls.close();
        }
        Renumbering(selections)
    }

    pub(crate) fn retain_calls(&mut self, renumbering: &Renumbering) {
        for (relation, [calls, _]) in self.relations.iter_mut().zip(&renumbering.0) {
            relation.get_mut().index.retain(calls);
            relation.get_mut().calls.retain(calls);
        }
        (*self.unknown.get_mut(), *self.owns_memory.get_mut()) = (0, false);
    }

    /// Apart from the calls, so that a block without outputs does not link it.
    pub(crate) fn retain_answers(&mut self, renumbering: &Renumbering) {
        for (relation, [calls, answers]) in self.relations.iter_mut().zip(&renumbering.0) {
            if let Some(Outputs { index, answers: column, lists }) = relation.get_mut().outputs.as_deref_mut() {
                index.retain(column.kept, calls, answers);
                column.retain(answers);
                lists.iter_mut().for_each(|lists| lists.retain(calls, answers));
            }
        }
    }

    /// The same for what only blocks with joins or negation keep.
    pub(crate) fn retain_extras(&mut self, renumbering: &Renumbering) {
        if let Some(extras) = self.extras.get_mut().get_mut() {
            extras.origins.renumber(renumbering);
            extras.reasons.renumber(renumbering);
        }
    }
}

#[cfg(test)]
impl Selection {
    pub(super) fn keeping(start: usize, keep: &[bool]) -> Self {
        let mut selection = Selection { start, indices: keep.iter().map(|keep| keep.then_some(0)).collect(), len: 0 };
        selection.close();
        selection
    }
}
