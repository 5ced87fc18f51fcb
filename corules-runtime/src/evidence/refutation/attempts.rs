//! Lists where the instances of a failed goal stop: at once or, where many goals share a trace, when that is asked for.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::analysis::Analysis;
use super::{Attempt, Item, Obstacle};
use crate::engine::{Id, Status, Table};
use crate::evidence::replay::{Span, Trace, What};
use crate::rules::{HashMap, RuleInfo, SiteKind, Source};

/// It has the list from the start, or else what it takes to make that.
#[derive(Clone)]
pub(super) struct Attempts<G> {
    list: OnceLock<List<G>>,
    deferred: Option<Box<Deferred<G>>>,
}

impl<G> Attempts<G> {
    pub(super) fn listed(list: List<G>) -> Self {
        Attempts { list: list.into(), deferred: None }
    }

    /// The subject is followed at `event`, where it needs `premise`.
    pub(super) fn deferred(shared: Arc<SharedTrace<G>>, subject: Subject, event: u32, premise: G) -> Self {
        let index = shared.trace.rule_of(event);
        let followed =
            attempt_at(&shared.trace, &subject.rules[index as usize], event, Obstacle::PremiseFails(premise));
        Attempts { list: OnceLock::new(), deferred: Some(Box::new(Deferred { shared, subject, followed })) }
    }

    /// It is one of the [`list`](Self::list), if that has been made.
    pub(super) fn followed(&self) -> Option<&Attempt<G>> {
        let deferred = self.deferred.as_ref().map(|deferred| &deferred.followed);
        self.list.get().map_or(deferred, |list| list.followed.map(|index| &list.all[index]))
    }

    pub(super) fn list(&self) -> &List<G> {
        self.list.get_or_init(|| {
            let Deferred { shared, subject, .. } = self.deferred.as_deref().expect("it is not listed");
            let goals = shared.goals.lock().unwrap_or_else(PoisonError::into_inner);
            List::new(&shared.trace, subject).map(&|id| (shared.clone)(&goals[id]))
        })
    }

    /// The same with other goals. Those that share a trace go on sharing one, which `traces` has by the old address.
    pub(super) fn map<H: Clone>(&self, convert: &impl Fn(&G) -> H, traces: &mut SharedTraces<usize, H>) -> Attempts<H> {
        let Some(Deferred { shared, subject, followed }) = self.deferred.as_deref() else {
            return Attempts::listed(self.list().map(convert));
        };
        let shared = Arc::clone(traces.entry(Arc::as_ptr(shared).addr()).or_insert_with(|| {
            let goals = shared.goals.lock().unwrap_or_else(PoisonError::into_inner);
            Arc::new(SharedTrace::new(&shared.trace, |id| convert(&goals[&id])))
        }));
        let deferred = Deferred { shared, subject: subject.clone(), followed: followed.map(convert) };
        Attempts { list: OnceLock::new(), deferred: Some(Box::new(deferred)) }
    }
}

#[derive(Clone)]
pub(super) struct List<G> {
    pub(super) all: Vec<Attempt<G>>,
    followed: Option<usize>,
    /// The first of those in which most holds.
    pub(super) closest: usize,
}

/// A failed goal in the detailed trace of its call.
#[derive(Clone)]
pub(super) struct Subject {
    pub(super) goal: Id,
    pub(super) rules: &'static [RuleInfo],
    pub(super) span: Span,
    /// Whether the question is why the goal is outside the bound, so that corules count.
    pub(super) about_bound: bool,
    /// The event of a failed premise that has to be among the attempts.
    pub(super) followed: Option<u32>,
}

impl Subject {
    /// About the rules alone, with nothing to follow.
    pub(super) fn new(table: &Table, goal: Id, span: Span) -> Self {
        Subject { goal, rules: table.predicate(goal).rules, span, about_bound: false, followed: None }
    }
}

impl List<Id> {
    pub(super) fn new(trace: &Trace, subject: &Subject) -> Self {
        let mut analysis = Analysis::default();
        analysis.analyse(trace, subject.span.clone(), Some(subject.goal), subject.about_bound);
        let mut starts: Vec<(u32, u32)> = analysis.rules(trace).collect();
        starts.sort_unstable();
        let list = List { all: Vec::new(), followed: None, closest: 0 };
        let mut report = Report { analysis: &analysis, trace, subject, most_held: 0, list };
        for (rule, start) in starts {
            report.walk(&subject.rules[rule as usize], start, 0);
        }
        report.list
    }
}

impl<G> List<G> {
    fn map<H>(&self, convert: &impl Fn(&G) -> H) -> List<H> {
        let all = self.all.iter().map(|attempt| attempt.map(convert)).collect();
        List { all, followed: self.followed, closest: self.closest }
    }
}

pub(crate) type SharedTraces<K, G> = HashMap<K, Arc<SharedTrace<G>>>;

/// A trace that stands on its own, with the goals that it names.
pub(crate) struct SharedTrace<G> {
    trace: Trace,
    /// The lock keeps a refutation `Send` where its goals are not `Sync`.
    goals: Mutex<HashMap<Id, G>>,
    clone: fn(&G) -> G,
}

impl<G: Clone> SharedTrace<G> {
    pub(super) fn new(trace: &Trace, goal_of: impl Fn(Id) -> G) -> Self {
        let mut goals = HashMap::default();
        for id in trace.events.iter().filter_map(|event| event.what.id()) {
            goals.entry(id).or_insert_with(|| goal_of(id));
        }
        SharedTrace { trace: trace.clone(), goals: Mutex::new(goals), clone: G::clone }
    }
}

#[derive(Clone)]
struct Deferred<G> {
    shared: Arc<SharedTrace<G>>,
    subject: Subject,
    followed: Attempt<G>,
}

/// The attempt that stops at `event`.
fn attempt_at<G>(trace: &Trace, rule: &'static RuleInfo, event: u32, obstacle: Obstacle<G>) -> Attempt<G> {
    let message = trace.message_at(event).filter(|_| !matches!(obstacle, Obstacle::OtherOutput(_))).map(Box::from);
    Attempt { rule, at: source_at(trace, rule, event), items: items_around(trace, rule, event), obstacle, message }
}

/// The item of each `forall` that `event` is in, outermost first.
pub(crate) fn items_around(trace: &Trace, rule: &RuleInfo, event: u32) -> Vec<Item> {
    let item_at = |(at, _)| {
        let (index, text) = trace.item(at)?;
        Some(Item { forall: source_at(trace, rule, at), index, text: text.map(str::to_owned) })
    };
    let mut items: Vec<Item> = trace.ancestry(event).filter_map(item_at).collect();
    items.reverse();
    items
}

fn source_at(trace: &Trace, rule: &RuleInfo, event: u32) -> Source {
    rule.sites[trace.events[event as usize].site as usize].source
}

struct Report<'a> {
    analysis: &'a Analysis,
    trace: &'a Trace,
    subject: &'a Subject,
    /// How much holds in the closest attempt so far.
    most_held: usize,
    list: List<Id>,
}

impl Report<'_> {
    /// Lists where every instance through `index` stops. Recurses only as deep as the rule is long.
    ///
    /// `held` counts the premises and items that hold on the way there.
    fn walk(&mut self, rule: &'static RuleInfo, index: u32, held: usize) {
        let (analysis, trace) = (self.analysis, self.trace);
        let (event, note) = (&trace.events[index as usize], analysis.note(index));
        let site = &rule.sites[event.site as usize];
        let followed = self.subject.followed;
        let leads_on =
            |event: u32| followed.is_some_and(|followed| event < followed && followed < analysis.note(event).end);
        let mut children = analysis.siblings(index + 1..note.end);
        let obstacle = match event.what {
            What::Premise(id, _) if note.viable && analysis.is_failed(event) && !leads_on(index) => {
                Obstacle::PremiseFails(id)
            }
            What::Unmet(premise, _) if analysis.is_failed(event) => Obstacle::PremiseFails(premise),
            What::Combination { has_failed: true, .. } if note.viable && !leads_on(index) => {
                let premise = trace.failures_behind(index, Status::failed(self.subject.about_bound))[0];
                return self.walk(rule, premise, held);
            }
            What::Contradicted(negated) => Obstacle::NegatedPremiseHolds(negated),
            What::Conclusion(id) if !note.viable => Obstacle::OtherOutput(id),
            What::Blocked => match (site.kind, event.parent().map(|parent| trace.events[parent as usize].what)) {
                (SiteKind::Conclusion, _) => Obstacle::NoMatch,
                (SiteKind::Exists, _) => Obstacle::NoItem,
                (SiteKind::Premise, Some(What::Premise(id, _) | What::Lemma(id) | What::Undefined(id))) => {
                    Obstacle::OutputMismatch(id)
                }
                _ => Obstacle::ConditionFailed,
            },
            // One failed item, or the failure of what comes after, is reason enough.
            What::Forall { .. } => {
                let holds = |&child: &u32| trace.item(child).is_some() && analysis.note(child).passable;
                let held = held + analysis.siblings(index + 1..note.end).filter(holds).count();
                let culprit = match (leads_on(index), note.viable) {
                    (true, _) => children.find(|&child| leads_on(child)),
                    (false, true) => children.find(|&child| !analysis.note(child).passable),
                    (false, false) => children.last(),
                };
                return culprit.into_iter().for_each(|child| self.walk(rule, child, held));
            }
            _ => {
                let holds = matches!(event.what, What::Premise(..) | What::Lemma(_) | What::Passed | What::End { .. });
                let held = held + usize::from(holds && !event.fails() && !trace.is_mismatch(index));
                return children.for_each(|child| self.walk(rule, child, held));
            }
        };
        if followed == Some(index) {
            self.list.followed = Some(self.list.all.len());
        }
        let held = held + usize::from(!matches!(obstacle, Obstacle::NoMatch));
        if held > self.most_held {
            (self.most_held, self.list.closest) = (held, self.list.all.len());
        }
        self.list.all.push(attempt_at(trace, rule, index, obstacle));
    }
}
