use crate::engine::{Id, Status, Table};
use crate::evidence::replay::{Event, Instances, Span, Trace, What, siblings};
use crate::rules::{HashMap, Kind};

#[derive(Clone, Copy, Default)]
pub(super) struct Note {
    /// Some instance through here would give the goal, if its premises held.
    pub(super) viable: bool,
    /// Some viable instance has no failed premise from here on.
    pub(super) passable: bool,
    /// One past its last descendant; zero until a child is seen.
    pub(super) end: u32,
    /// Once the culprits below it have been listed: in which turn, and the first of them, if any.
    listed: Option<(u32, Option<u32>)>,
}

/// Which events of a trace have a bearing on the failure of a goal. Linear in the trace.
#[derive(Default)]
pub(super) struct Analysis {
    notes: Vec<Note>,
    span: Span,
    about_bound: bool,
    /// Counts the times that it has looked for culprits afresh.
    turn: u32,
}

impl Analysis {
    /// Without a `goal`, only the instances that stop before their conclusion are viable, as they are for any goal.
    pub(super) fn analyse(&mut self, trace: &Trace, span: Span, goal: Option<Id>, about_bound: bool) {
        self.notes.clear();
        self.notes.resize(span.len(), Note::default());
        (self.span, self.about_bound) = (span.clone(), about_bound);
        for index in span.clone().rev() {
            let event = &trace.events[index as usize];
            let mut note = self.note(index);
            (note.viable, note.passable) = match event.what {
                What::Conclusion(id) => (goal.is_some_and(|goal| goal.is_call() || id == goal), true),
                What::ItemHolds { .. } | What::Unmet(..) | What::Undetermined(_) => (true, true),
                _ => (note.viable, note.passable),
            };
            note.passable &= note.viable && !self.is_failed(event);
            note.end = note.end.max(index + 1);
            self.notes[(index - span.start) as usize] = note;

            let Some(parent) = event.parent() else { continue };
            let is_forall = matches!(trace.events[parent as usize].what, What::Forall { .. });
            let above = &mut self.notes[(parent - span.start) as usize];
            if above.end == 0 {
                // The last child of a `forall` is its end, or the item that cut it short.
                *above = note;
            } else if is_forall {
                above.passable &= note.passable;
            } else {
                above.viable |= note.viable;
                above.passable |= note.passable;
            }
        }
    }

    /// The index and the first event of each rule that counts.
    pub(super) fn rules(&self, trace: &Trace) -> impl Iterator<Item = (u32, u32)> {
        self.siblings(self.span.clone()).filter_map(|start| match trace.events[start as usize].what {
            What::Rule { index, is_corule } if self.about_bound || !is_corule => Some((index, start)),
            _ => None,
        })
    }

    /// Adds the events of the failed premises that `goal` depends on, after an analysis without a goal.
    fn culprits(&mut self, instances: &Instances<'_>, goal: Id, afresh: bool, found: &mut Vec<u32>) {
        let trace = instances.trace;
        self.turn = self.turn.wrapping_add(afresh.into());
        let mut start = self.span.start;
        while start < self.span.end {
            if matches!(trace.events[start as usize].what, What::Rule { is_corule: false, .. }) {
                self.list_once(trace, start, found);
            }
            start = self.note(start).end;
        }
        for conclusion in instances.concluding(goal) {
            if trace.ancestry(conclusion).any(|(_, event)| matches!(event.what, What::Rule { is_corule: true, .. })) {
                continue;
            }
            for (at, event) in trace.ancestry(conclusion) {
                match event.what {
                    What::Forall { .. } => self.list_once(trace, at, found),
                    _ => self.list_at(trace, at, found),
                }
            }
        }
    }

    /// A search for a cause has queued the culprits below `event` the first time. After that, one shows that there are some.
    fn list_once(&mut self, trace: &Trace, event: u32, found: &mut Vec<u32>) {
        if let Some((_, first)) = self.note(event).listed.filter(|&(turn, _)| turn == self.turn) {
            return found.extend(first);
        }
        let before = found.len();
        match trace.events[event as usize].what {
            What::ItemHolds { .. } => trace.add_failures(event, Status::FAILS, found),
            _ => self.list_below(trace, event, found),
        }
        self.notes[(event - self.span.start) as usize].listed = Some((self.turn, found.get(before).copied()));
    }

    /// Recurses only as deep as the rule is long.
    fn list_below(&mut self, trace: &Trace, event: u32, found: &mut Vec<u32>) {
        let mut child = event + 1;
        while child < self.note(event).end {
            let note = self.note(child);
            if note.viable && !(note.passable && matches!(trace.events[child as usize].what, What::Item { .. })) {
                self.list_at(trace, child, found);
                self.list_below(trace, child, found);
            }
            child = note.end;
        }
    }

    #[inline]
    fn list_at(&mut self, trace: &Trace, event: u32, found: &mut Vec<u32>) {
        match &trace.events[event as usize] {
            Event { what: What::Combination { .. }, .. } => {
                trace.suspects(event).iter().for_each(|&way| self.list_once(trace, way, found));
            }
            premise => found.extend(self.is_failed(premise).then_some(event)),
        }
    }

    #[inline]
    pub(super) fn note(&self, event: u32) -> Note {
        self.notes[(event - self.span.start) as usize]
    }

    #[inline]
    pub(super) fn is_failed(&self, event: &Event) -> bool {
        match event.what {
            What::Premise(_, status) => status.has(Status::failed(self.about_bound)),
            What::Unmet(_, status) => status.has(Status::FAILS),
            What::Combination { has_failed, .. } => has_failed,
            _ => false,
        }
    }

    pub(super) fn siblings(&self, events: Span) -> impl Iterator<Item = u32> {
        siblings(events, |event| self.note(event).end)
    }
}

/// Finds the failed premises that goals depend on, with one analysis for all the goals that share a trace.
#[derive(Default)]
pub(super) struct Culprits {
    shared: HashMap<Id, Analysis>,
    own: Analysis,
    events: Vec<u32>,
}

impl Culprits {
    /// The events and the judgments of the culprits for `goal`, in written order. None at a root cause.
    ///
    /// Unless it is to look `afresh`, it may leave out those that it has given for another answer of `call`.
    pub(super) fn of<'a>(
        &'a mut self,
        instances: &'a Instances<'_>,
        (call, goal): (Id, Id),
        afresh: bool,
    ) -> impl Iterator<Item = (u32, Id)> {
        let is_shared = instances.is_shared();
        let analysis = if is_shared { self.shared.entry(call).or_default() } else { &mut self.own };
        if !is_shared || analysis.span != instances.span {
            analysis.analyse(instances.trace, instances.span.clone(), None, false);
        }
        self.events.clear();
        analysis.culprits(instances, goal, afresh, &mut self.events);
        self.events.sort_unstable();
        self.events.dedup();
        self.events.iter().filter_map(|&event| match instances.trace.events[event as usize].what {
            What::Premise(id, _) | What::Unmet(id, _) => Some((event, id)),
            _ => None,
        })
    }

    /// The event at which `culprit` is one.
    pub(super) fn find(&mut self, instances: &Instances<'_>, subject: (Id, Id), culprit: Id) -> Option<u32> {
        let mut find = |afresh| self.of(instances, subject, afresh).find(|&(_, id)| id == culprit);
        find(false).or_else(|| find(true)).map(|(event, _)| event)
    }
}

/// Whether a failed judgment is in the bound, where that is a question of its own.
pub(super) fn is_bounded(table: &Table, id: Id) -> Option<bool> {
    let status = table.status(id);
    match table.group(id).kind {
        Kind::Flexible => status.has(Status::BOUNDED | Status::UNBOUNDED).then(|| status.has(Status::BOUNDED)),
        Kind::Inductive | Kind::Coinductive | Kind::Mixed | Kind::Joined => None,
    }
}

/// Whether a judgment fails only because its joined call has another value.
pub(super) fn has_other_value(table: &Table, id: Id) -> bool {
    table.is_joined(id) && table.status(table.call_of(id)).has(Status::HOLDS)
}
