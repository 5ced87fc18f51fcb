//! How the values of joined calls came about. It is kept only for the calls that a proof has rested on.
//!
//! A *moment* counts the values that have been recorded. A rule that runs at the moment `m` reads, of each call, the
//! latest value that was committed at a moment before `m`.

use super::{Id, Renumbering, Status, Table};
use crate::rules::HashMap;

#[derive(Clone)]
pub(crate) enum Origin {
    /// By a rule that ran at this moment.
    Rule(u32),
    /// As the join of these smaller values.
    Join(Vec<Id>),
}

#[derive(Default)]
struct Timeline {
    /// The moments at which the call's rules gave something new, in order.
    runs: Vec<u32>,
    /// The values that its readers saw, each with the moment at which it was committed, in order.
    commits: Vec<(u32, Id)>,
}

#[derive(Default)]
pub(super) struct Origins {
    now: u32,
    origins: HashMap<Id, Origin>,
    /// By call.
    timelines: HashMap<Id, Timeline>,
    /// The keys of both maps that are newer than the last collection. It must keep them: the parts of a join have no status.
    pub(super) fresh: Vec<Id>,
}

impl Origins {
    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        let mut moved = Vec::new();
        for id in self.fresh.drain(..) {
            moved.push((renumbering.id(id), self.origins.remove(&id), self.timelines.remove(&id)));
        }
        for (id, origin, timeline) in moved {
            if let Some(mut origin) = origin {
                if let Origin::Join(parts) = &mut origin {
                    parts.iter_mut().for_each(|part| *part = renumbering.id(*part));
                }
                self.origins.insert(id, origin);
            }
            if let Some(mut timeline) = timeline {
                timeline.commits.iter_mut().for_each(|(_, value)| *value = renumbering.id(*value));
                self.timelines.insert(id, timeline);
            }
        }
    }
}

impl Table {
    /// Takes up `count` moments, and gives the first.
    pub(crate) fn pass_moments(&self, count: u32) -> u32 {
        let mut origins = self.origins.borrow_mut();
        let now = &mut origins.get_or_insert_default().now;
        std::mem::replace(now, *now + count)
    }

    /// Also ranks the judgment above all others. If its call's readers saw it, it was `committed` at that moment.
    pub(crate) fn set_origin(&self, id: Id, origin: Origin, committed: Option<u32>) {
        self.give_rank(id);
        let (call, mut origins) = (self.call_of(id), self.origins.borrow_mut());
        let Origins { origins, timelines, fresh, .. } = &mut **origins.get_or_insert_default();
        let timeline = timelines.entry(call).or_default();
        if let Origin::Rule(moment) = origin
            && let Err(place) = timeline.runs.binary_search(&moment)
        {
            timeline.runs.insert(place, moment);
        }
        timeline.commits.extend(committed.map(|moment| (moment, id)));
        origins.entry(id).or_insert(origin);
        fresh.extend([id, call]);
    }

    /// Whether a judgment of a joined group holds, and it is not known how.
    pub(crate) fn lacks_origin(&self, id: Id) -> bool {
        self.status(id).has(Status::HOLDS) && self.run_from(self.call_of(id), 0).is_none()
    }

    pub(crate) fn origin(&self, id: Id) -> Option<Origin> {
        self.origins.borrow().as_ref()?.origins.get(&id).cloned()
    }

    /// The first moment from `start` on at which the rules of `call` gave something new.
    pub(crate) fn run_from(&self, call: Id, start: u32) -> Option<u32> {
        let origins = self.origins.borrow();
        let runs = &origins.as_ref()?.timelines.get(&call)?.runs;
        runs.get(runs.partition_point(|&moment| moment < start)).copied()
    }

    /// The value of `call` that a rule read at `moment`, if it had one, and the first moment at which it read another.
    pub(crate) fn value_at(&self, call: Id, moment: u32) -> (Option<Id>, u32) {
        let origins = self.origins.borrow();
        let timeline = origins.as_ref().and_then(|origins| origins.timelines.get(&call));
        let commits = timeline.map_or(&[][..], |timeline| &timeline.commits);
        let (before, after) = commits.split_at(commits.partition_point(|&(committed, _)| committed < moment));
        (before.last().map(|&(_, value)| value), after.first().map_or(u32::MAX, |&(committed, _)| committed + 1))
    }
}
