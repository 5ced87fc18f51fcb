//! Between queries, drops the judgments about which nothing is known, and closes the gaps.
//!
//! Only judgments that are newer than the last collection are looked at, so it takes constant time for each.

use super::{Column, Id, Outputs, Status, Table, trim};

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
        id.with_index(self.0[id.predicate()][usize::from(!id.is_call())].index(id.index()).expect("it was kept"))
    }
}

impl Column {
    fn retain(&mut self, selection: &Selection) {
        selection.apply(&mut self.statuses);
        [&mut self.ranks, &mut self.ceilings, &mut self.marks].into_iter().for_each(|words| selection.apply(words));
        self.kept = selection.len;
    }
}

impl Table {
    /// Whether more than `slack` judgments could be dropped, or any that may own memory.
    #[inline]
    pub(crate) fn has_garbage(&self, slack: usize) -> bool {
        self.unknown.get() > if self.owns_memory.get() { 0 } else { slack }
    }

    /// Keeps the judgments that have a status, those that are `needed`, and the calls of those. The caller must then
    /// do the same to the users' values.
    pub(crate) fn collect(&mut self, needed: &[Id]) -> Renumbering {
        let select = |relation: &super::Relation| {
            let answers =
                relation.outputs.as_ref().map(|outputs| Selection::new(&outputs.answers, outputs.index.len()));
            [Selection::new(&relation.calls, relation.index.len()), answers.unwrap_or_default()]
        };
        let mut selections = Vec::from_iter(self.relations.iter_mut().map(|relation| select(relation.get_mut())));
        for &id in needed.iter().chain(self.origins.get_mut().iter().flat_map(|origins| origins.fresh())) {
            selections[id.predicate()][usize::from(!id.is_call())].keep(id.index());
        }
        for (relation, [calls, answers]) in self.relations.iter_mut().zip(&mut selections) {
            let relation = relation.get_mut();
            answers.close();
            if let Some(outputs) = &relation.outputs {
                let new = outputs.answers.kept as u32..outputs.index.len() as u32;
                new.filter(|&answer| answers.index(answer).is_some())
                    .for_each(|answer| calls.keep(outputs.index.call_of(answer)));
            }
            calls.close();
            relation.index.retain(calls);
            relation.calls.retain(calls);
            if let Some(Outputs { index, answers: column, lists }) = relation.outputs.as_deref_mut() {
                index.retain(column.kept, calls, answers);
                column.retain(answers);
                lists.iter_mut().for_each(|lists| lists.retain(calls, answers));
            }
        }
        let renumbering = Renumbering(selections);
        self.origins.get_mut().iter_mut().for_each(|origins| origins.renumber(&renumbering));
        (*self.unknown.get_mut(), *self.owns_memory.get_mut()) = (0, false);
        renumbering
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
