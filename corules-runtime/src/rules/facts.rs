//! The judgments of a `fact`, which a solver stores and does not derive.

use std::cell::RefCell;
use std::hash::Hash;

use hashbrown::hash_map::Entry;

use super::{Call, Conclusion, Flow, HashMap, Key, Sink, System};

/// By call. A call without any is not in the map.
pub struct Facts<C: Key>(RefCell<HashMap<C, Outputs<Option<C::Output>>>>);

enum Outputs<O> {
    One(O),
    Several(Box<Several<O>>),
}

/// Each output has a serial number, so that they are listed as they came and any is removed in constant time.
struct Several<O> {
    serials: HashMap<O, u64>,
    next: u64,
}

/// What to do with a judgment.
#[derive(Clone, Copy)]
pub(crate) enum Change {
    Insert,
    Remove,
    /// Insert it, and remove the others with its inputs.
    Set,
}

impl<C: Key> Default for Facts<C> {
    fn default() -> Self {
        Facts(RefCell::default())
    }
}

impl<C: Key> Facts<C> {
    /// Gives whether that changed anything.
    pub(crate) fn change(&self, change: Change, call: C, output: Option<C::Output>) -> bool {
        let all = &mut *self.0.borrow_mut();
        match (all.entry(call), change) {
            (Entry::Vacant(_), Change::Remove) => return false,
            (Entry::Vacant(entry), _) => _ = entry.insert(Outputs::One(output)),
            (Entry::Occupied(mut entry), Change::Insert) => return entry.get_mut().insert(output),
            (Entry::Occupied(entry), Change::Set) if entry.get().is_only(&output) => return false,
            (Entry::Occupied(mut entry), Change::Set) => _ = entry.insert(Outputs::One(output)),
            (Entry::Occupied(entry), Change::Remove) if entry.get().is_only(&output) => _ = entry.remove(),
            (Entry::Occupied(mut entry), Change::Remove) => return entry.get_mut().remove(&output),
        }
        shrink(all);
        true
    }

    pub(crate) fn contains(&self, call: &C, output: &Option<C::Output>) -> bool {
        self.0.borrow().get(call).is_some_and(|outputs| match outputs {
            Outputs::One(only) => only == output,
            Outputs::Several(several) => several.serials.contains_key(output),
        })
    }

    /// Clones of the outputs of `call`, in the order of their insertion.
    pub(crate) fn outputs(&self, call: &C) -> Vec<Option<C::Output>> {
        match self.0.borrow().get(call) {
            None => Vec::new(),
            Some(Outputs::One(only)) => vec![only.clone()],
            Some(Outputs::Several(several)) => {
                let mut outputs = Vec::from_iter(&several.serials);
                outputs.sort_unstable_by_key(|&(_, serial)| serial);
                outputs.into_iter().map(|(output, _)| output.clone()).collect()
            }
        }
    }

    /// The one rule of a fact, which has an instance for each stored output. Only evidence runs it.
    pub fn give<S: System, K: Sink>(&self, call: &C, system: &S, values: &S::Values, sink: &K) -> Flow
    where
        C: Call<S>,
    {
        let Some(at) = sink.rule(0, false) else { return Ok(()) };
        let outputs = self.outputs(call);
        if outputs.is_empty() {
            sink.blocked(at, 0);
        }
        for output in outputs {
            sink.spend(1)?;
            sink.conclude::<S, C>(at, Conclusion { system, values: C::values(values), output })?;
        }
        Ok(())
    }
}

impl<O: Clone + Eq + Hash> Outputs<O> {
    fn is_only(&self, output: &O) -> bool {
        match self {
            Outputs::One(only) => only == output,
            Outputs::Several(several) => several.serials.len() == 1 && several.serials.contains_key(output),
        }
    }

    fn insert(&mut self, output: O) -> bool {
        match self {
            Outputs::One(only) if *only == output => return false,
            Outputs::One(first) => {
                let serials = HashMap::from_iter([(first.clone(), 0), (output, 1)]);
                *self = Outputs::Several(Box::new(Several { serials, next: 2 }));
            }
            Outputs::Several(several) => {
                let Entry::Vacant(entry) = several.serials.entry(output) else { return false };
                entry.insert(several.next);
                several.next += 1;
            }
        }
        true
    }

    /// It must not be the only one.
    fn remove(&mut self, output: &O) -> bool {
        let Outputs::Several(several) = self else { return false };
        let is_removed = several.serials.remove(output).is_some();
        shrink(&mut several.serials);
        is_removed
    }
}

/// Gives back the memory of a map that has lost most of its entries.
fn shrink<K: Eq + Hash, V>(map: &mut HashMap<K, V>) {
    if 8 * map.len() + 16 < map.capacity() {
        map.shrink_to(2 * map.len());
    }
}
