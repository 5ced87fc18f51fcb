use super::{Attempt, Failure, Item, Obstacle};
use crate::contract::System;
use crate::info::{Kind, RuleInfo, SiteKind};
use crate::replay::{Event, Ref, Span, Trace, What};
use crate::solve::Group;
use crate::table::{Answers, Id, Status, Table};

/// How many other outputs a failure lists.
const INSTEAD: usize = 16;

#[derive(Clone, Copy, Default)]
struct Note {
    /// Some instance through here would give the goal, if its premises held.
    viable: bool,
    /// Some viable instance has no failed premise from here on.
    passable: bool,
    /// A failed premise here would be a reason for the goal's failure.
    relevant: bool,
    /// One past its last descendant; zero until a child is seen.
    end: u32,
}

/// Finds, in the trace of a failed goal, the premises that are to blame. Linear in the trace.
#[derive(Default)]
pub(crate) struct Analysis {
    notes: Vec<Note>,
    span: Span,
    /// Whether the question is why the goal is outside the bound, so that corules count.
    about_bound: bool,
}

impl Analysis {
    pub(crate) fn analyse(&mut self, trace: &Trace, span: Span, goal: Id, about_bound: bool) {
        self.notes.clear();
        self.notes.resize(span.len(), Note::default());
        (self.span, self.about_bound) = (span.clone(), about_bound);
        for index in span.clone().rev() {
            let event = &trace.events[index as usize];
            let mut note = self.note(index);
            match event.what {
                What::Conclusion(id) => (note.viable, note.passable) = (goal.is_call() || id == goal, true),
                What::ItemHolds { .. } | What::Unmet(..) | What::Undetermined => {
                    (note.viable, note.passable) = (true, true)
                }
                _ => {}
            }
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

    /// The failed premises that the goal, a judgment of `group`, depends on, with their events. None at a root cause.
    #[inline]
    pub(super) fn for_each_culprit(&mut self, trace: &Trace, group: u32, mut visit: impl FnMut(u32, Ref)) {
        for index in self.span.clone() {
            let (event, note) = (&trace.events[index as usize], self.note(index));
            let above = event.parent().is_none_or(|parent| self.note(parent).relevant);
            let relevant = match event.what {
                What::Rule { is_corule, .. } => note.viable && (self.about_bound || !is_corule),
                What::Item { .. } => above && note.viable && !note.passable,
                _ => above && note.viable,
            };
            self.notes[(index - self.span.start) as usize].relevant = relevant;
            match event.what {
                _ if !relevant || !self.is_failed(event) => {}
                What::Premise(id, _) => visit(index, Ref { group, id }),
                What::Unmet(premise, _) => visit(index, premise),
                _ => {}
            }
        }
    }

    /// Reports on `goal`, a judgment of `table`. The premise at the event `followed` is among the attempts.
    pub(crate) fn failure<S: System>(
        &self,
        trace: &Trace,
        (earlier, table): (&[Group<S>], &Table<S>),
        goal: Id,
        followed: Option<u32>,
    ) -> Failure<S::Goal> {
        let mut report =
            Report { analysis: self, trace, earlier, table, followed, attempts: Vec::new(), position: None };
        let mut rules: Vec<(u32, u32)> = Vec::new();
        for start in self.siblings(self.span.clone()) {
            if let What::Rule { index, is_corule } = trace.events[start as usize].what
                && (self.about_bound || !is_corule)
            {
                rules.push((index, start));
            }
        }
        rules.sort_unstable();
        for (index, start) in rules {
            report.walk(&table.predicate(goal).rules[index as usize], start, &mut Vec::new());
        }
        let others = (!goal.is_call()).then(|| table.answers(table.call_of(goal), Answers::Holding));
        let instead = others.into_iter().flatten().take(INSTEAD).map(|id| table.goal(id)).collect();
        Failure {
            goal: table.goal(goal),
            is_bounded: None,
            attempts: report.attempts,
            followed: report.position,
            instead,
        }
    }

    #[inline]
    fn note(&self, event: u32) -> Note {
        self.notes[(event - self.span.start) as usize]
    }

    #[inline]
    fn is_failed(&self, event: &Event) -> bool {
        match event.what {
            What::Premise(_, status) if self.about_bound => status.has(Status::UNBOUNDED),
            What::Premise(_, status) | What::Unmet(_, status) => status.has(Status::FAILS),
            _ => false,
        }
    }

    fn siblings(&self, events: Span) -> impl Iterator<Item = u32> {
        let within = move |event| (event < events.end).then_some(event);
        std::iter::successors(within(events.start), move |&event| within(self.note(event).end))
    }
}

/// Whether a failed judgment of `group` is in the bound, where that is a question of its own.
pub(super) fn is_bounded<S: System>(group: u32, status: Status) -> Option<bool> {
    let is_known = S::GROUPS[group as usize].kind == Kind::Flexible && status.has(Status::BOUNDED | Status::UNBOUNDED);
    is_known.then(|| status.has(Status::BOUNDED))
}

struct Report<'a, S: System> {
    analysis: &'a Analysis,
    trace: &'a Trace,
    earlier: &'a [Group<S>],
    table: &'a Table<S>,
    followed: Option<u32>,
    attempts: Vec<Attempt<S::Goal>>,
    /// Which attempt `followed` became.
    position: Option<usize>,
}

impl<S: System> Report<'_, S> {
    /// Lists where every instance through `index` stops. Recurses only as deep as the rule is long.
    fn walk(&mut self, rule: &'static RuleInfo, index: u32, items: &mut Vec<Item>) {
        let (analysis, trace) = (self.analysis, self.trace);
        let (event, note) = (&trace.events[index as usize], analysis.note(index));
        let site = &rule.sites[event.site as usize];
        let followed = self.followed;
        let leads_on =
            |event: u32| followed.is_some_and(|followed| event < followed && followed < analysis.note(event).end);
        let mut children = analysis.siblings(index + 1..note.end);
        let obstacle = match event.what {
            What::Premise(id, _) if note.viable && analysis.is_failed(event) && !leads_on(index) => {
                Obstacle::PremiseFails(self.table.goal(id))
            }
            What::Unmet(premise, _) if analysis.is_failed(event) => Obstacle::PremiseFails(self.goal(premise)),
            What::Contradicted(negated) => Obstacle::NegatedPremiseHolds(self.goal(negated)),
            What::Conclusion(id) if !note.viable => Obstacle::OtherOutput(self.table.goal(id)),
            What::Blocked => match (site.kind, event.parent().map(|parent| trace.events[parent as usize].what)) {
                (SiteKind::Conclusion, _) => Obstacle::NoMatch,
                (SiteKind::Exists, _) => Obstacle::NoItem,
                (SiteKind::Premise, Some(What::Premise(id, _))) => Obstacle::OutputMismatch(self.table.goal(id)),
                (SiteKind::Premise, Some(What::Lemma(lemma))) => Obstacle::OutputMismatch(self.goal(lemma)),
                _ => Obstacle::ConditionFailed,
            },
            // One failed item, or the failure of what comes after, is reason enough.
            What::Forall { .. } => {
                let culprit = match (leads_on(index), note.viable) {
                    (true, _) => children.find(|&child| leads_on(child)),
                    (false, true) => children.find(|&child| !analysis.note(child).passable),
                    (false, false) => children.last(),
                };
                return culprit.into_iter().for_each(|child| self.walk(rule, child, items));
            }
            _ => {
                let outer = items.len();
                items.extend(trace.item(index).map(|(index, text)| Item {
                    forall: site.source,
                    index,
                    text: text.map(str::to_owned),
                }));
                children.for_each(|child| self.walk(rule, child, items));
                return items.truncate(outer);
            }
        };
        if followed == Some(index) {
            self.position = Some(self.attempts.len());
        }
        self.attempts.push(Attempt { rule, at: site.source, items: items.clone(), obstacle });
    }

    fn goal(&self, of: Ref) -> S::Goal {
        self.earlier.get(of.group as usize).map_or(self.table, |group| &group.table).goal(of.id)
    }
}
