//! How the values of joined calls came about. It is kept only for the calls that a proof has rested on.
//!
//! A *moment* counts the values that have been recorded. A rule that runs at the moment `m` reads, of each call, the
//! latest value that was committed at a moment before `m`.

use super::{Id, Notes, Renumbering, Status, Table};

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
    /// All its judgments that have an origin.
    judgments: Vec<Id>,
}

#[derive(Default)]
pub(super) struct Origins {
    now: u32,
    /// A collection must keep the fresh ones: the parts of a join have no status.
    pub(super) origins: Notes<Origin>,
    /// By call.
    timelines: Notes<Timeline>,
}

impl Origins {
    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        let renumber = |id: &mut Id| *id = renumbering.id(*id);
        self.origins.renumber(renumbering, |origin| {
            if let Origin::Join(parts) = origin {
                parts.iter_mut().for_each(renumber)
            }
        });
        self.timelines.renumber(renumbering, |Timeline { commits, judgments, .. }| {
            commits.iter_mut().map(|(_, value)| value).chain(judgments).for_each(renumber);
        });
    }

    pub(super) fn count_all_as_new(&mut self) {
        self.origins.count_all_as_new();
        self.timelines.count_all_as_new();
    }

    /// Forgets how the values of `call` came about, and gives the judgments that had an origin.
    pub(super) fn remove(&mut self, call: Id) -> Vec<Id> {
        let judgments = self.timelines.all.remove(&call).unwrap_or_default().judgments;
        judgments.iter().for_each(|id| _ = self.origins.all.remove(id));
        judgments
    }
}

impl Table {
    /// Takes up `count` moments, and gives the first.
    pub(crate) fn pass_moments(&self, count: u32) -> u32 {
        let now = &mut self.extras_mut().origins.now;
        std::mem::replace(now, *now + count)
    }

    /// Also ranks the judgment above all others. If its call's readers saw it, it was `committed` at that moment.
    pub(crate) fn set_origin(&self, id: Id, origin: Origin, committed: Option<u32>) {
        self.give_rank(id);
        let Origins { origins, timelines, .. } = &mut self.extras_mut().origins;
        let timeline = timelines.entry(self.call_of(id), Timeline::default);
        if let Origin::Rule(moment) = origin
            && let Err(place) = timeline.runs.binary_search(&moment)
        {
            timeline.runs.insert(place, moment);
        }
        timeline.commits.extend(committed.map(|moment| (moment, id)));
        timeline.judgments.push(id);
        origins.entry(id, || origin);
    }

    /// Whether a judgment of a joined group holds, and it is not known how.
    pub(crate) fn lacks_origin(&self, id: Id) -> bool {
        self.status(id).has(Status::HOLDS) && self.run_from(self.call_of(id), 0).is_none()
    }

    pub(crate) fn origin(&self, id: Id) -> Option<Origin> {
        self.extras()?.origins.origins.all.get(&id).cloned()
    }

    /// The first moment from `start` on at which the rules of `call` gave something new.
    pub(crate) fn run_from(&self, call: Id, start: u32) -> Option<u32> {
        let extras = self.extras()?;
        let runs = &extras.origins.timelines.all.get(&call)?.runs;
        runs.get(runs.partition_point(|&moment| moment < start)).copied()
    }

    /// The value of `call` that a rule read at `moment`, if it had one, and the first moment at which it read another.
    pub(crate) fn value_at(&self, call: Id, moment: u32) -> (Option<Id>, u32) {
        let extras = self.extras();
        let timeline = extras.as_ref().and_then(|extras| extras.origins.timelines.all.get(&call));
        let commits = timeline.map_or(&[][..], |timeline| &timeline.commits);
        let (before, after) = commits.split_at(commits.partition_point(|&(committed, _)| committed < moment));
        (before.last().map(|&(_, value)| value), after.first().map_or(u32::MAX, |&(committed, _)| committed + 1))
    }
}
