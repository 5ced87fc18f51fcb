use super::{Id, Renumbering};
use crate::rules::HashMap;

/// A value for each of some judgments, which follows them through collections.
pub(super) struct Notes<T> {
    pub(super) all: HashMap<Id, T>,
    /// The keys that were written since the last collection. Only they, and the ids in their values, can move in the next.
    pub(super) fresh: Vec<Id>,
}

impl<T> Default for Notes<T> {
    fn default() -> Self {
        Notes { all: HashMap::default(), fresh: Vec::new() }
    }
}

impl<T> Notes<T> {
    /// The value of `id`, which is `new` if there is none yet.
    pub(super) fn entry(&mut self, id: Id, new: impl FnOnce() -> T) -> &mut T {
        self.fresh.push(id);
        self.all.entry(id).or_insert_with(new)
    }

    pub(super) fn count_all_as_new(&mut self) {
        self.fresh = self.all.keys().copied().collect();
    }

    pub(super) fn renumber(&mut self, renumbering: &Renumbering, renumber: impl Fn(&mut T)) {
        for (id, mut value) in Vec::from_iter(self.fresh.drain(..).filter_map(|id| self.all.remove_entry(&id))) {
            renumber(&mut value);
            self.all.insert(renumbering.id(id), value);
        }
    }
}
