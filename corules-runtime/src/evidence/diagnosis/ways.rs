//! The attempts at one failed judgment, with all that is wrong in each. Linear in its trace.

use crate::engine::{Id, Status};
use crate::evidence::refutation::{Attempt, Obstacle, items_around};
use crate::evidence::replay::{Event, Layout, Trace, What, children, siblings};
use crate::rules::{RuleInfo, SiteKind, Source, Texts};

/// An index into the nodes of a [`Failures`](super::failures::Failures).
pub(super) type Node = usize;

/// A premise, with its rule.
pub(super) type Place = (&'static RuleInfo, Source);

/// One way through a rule, or through a part of one.
#[derive(Default)]
pub(super) struct Way {
    /// How many conclusions match, and how many premises and items hold.
    pub(super) held: u32,
    /// In written order.
    pub(super) flaws: Vec<Flaw>,
}

impl Way {
    /// Whether its only flaws are premises that are not decided.
    fn may_hold(&self) -> bool {
        self.flaws.iter().all(|flaw| matches!(flaw, Flaw::Stop(stop) if stop.open.is_some()))
    }
}

pub(super) enum Flaw {
    Stop(Box<Stop>),
    /// A part of the rule fails in each of several ways. It is a node of its own, so that choices cost their sum.
    Choice(Node),
}

impl Flaw {
    pub(super) fn names_items(&self) -> bool {
        matches!(self, Flaw::Stop(stop) if !stop.attempt.items.is_empty())
    }
}

/// A premise that fails or is not decided, or a conclusion with another output.
pub(super) struct Stop {
    pub(super) attempt: Attempt<Id>,
    pub(super) texts: Texts<u32>,
    pub(super) event: u32,
    /// For a premise in a `forall … yield`: the combination that has its output.
    pub(super) combination: Option<u32>,
    /// The premise, if it is not decided.
    pub(super) open: Option<Id>,
}

impl Stop {
    pub(super) fn failed_premise(&self) -> Option<Id> {
        if let Obstacle::PremiseFails(premise) = self.attempt.obstacle { Some(premise) } else { None }
    }

    /// The judgment to look into, unless the fault is right here.
    pub(super) fn below(&self) -> Option<Id> {
        self.failed_premise().filter(|_| self.texts.message.is_none())
    }
}

/// The ways of the rules that apply, in written order. `add_choice` makes a node of several ways.
///
/// A rule whose very first premise is a false condition with no text counts only if no other rule gets further.
pub(super) fn read(
    trace: &Trace,
    goal: Id,
    rules: &'static [RuleInfo],
    add_choice: &mut dyn FnMut(Vec<Way>) -> Node,
) -> Vec<Way> {
    let (ends, mut ways) = (trace.ends(), Vec::new());
    // How far each rule gets: its conclusion does not match, its first condition is false, or it applies.
    let reach = |start: u32, rule: &RuleInfo| {
        let reach_of = |next: u32| match trace.events[next as usize] {
            Event { what: What::Blocked, site: 1, .. } if rule.sites[1].kind == SiteKind::Condition => 1,
            _ => 2,
        };
        children(&ends, start).map(reach_of).max().unwrap_or(0)
    };
    let starts = || {
        siblings(0..ends.len() as u32, |rule| ends[rule as usize]).filter_map(|start| {
            match trace.events[start as usize].what {
                What::Rule { index, .. } => Some((start, &rules[index as usize])),
                _ => None,
            }
        })
    };
    let furthest = starts().map(|(start, rule)| reach(start, rule)).fold(1, u8::max);
    for (start, rule) in starts().filter(|&(start, rule)| reach(start, rule) == furthest) {
        Reader { trace, ends: &ends, goal, rule, ways: &mut ways, add_choice }.push_from(start);
    }
    ways.iter_mut().for_each(|way| way.flaws.reverse());
    ways
}

fn append_reversed(flaws: &mut Vec<Flaw>, mut more: Vec<Flaw>) {
    more.reverse();
    if flaws.is_empty() { *flaws = more } else { flaws.append(&mut more) }
}

struct Reader<'a> {
    trace: &'a Trace,
    /// For each event, one past its last descendant.
    ends: &'a [u32],
    goal: Id,
    rule: &'static RuleInfo,
    /// A stack, so that an event without flaws allocates nothing. Each way has its last flaw first.
    ways: &'a mut Vec<Way>,
    add_choice: &'a mut dyn FnMut(Vec<Way>) -> Node,
}

impl Reader<'_> {
    /// Pushes the ways from `event` to the end of its body. Recurses as deep as the rule is long.
    fn push_from(&mut self, event: u32) {
        match self.held_on_plain_way(event) {
            Some(held) => self.ways.push(Way { held, flaws: Vec::new() }),
            None => self.push_with_flaws(event),
        }
    }

    /// How much holds from `event` on, if that is one way on which all does. Most items of a `forall` are like that.
    fn held_on_plain_way(&self, event: u32) -> Option<u32> {
        let (end, mut held) = (self.ends[event as usize], 0);
        for at in event as usize..end as usize {
            held += match self.trace.events[at].what {
                _ if self.ends[at] != end => return None,
                What::Premise(_, status) if status.has(Status::HOLDS) => 1,
                What::Lemma(_) | What::Passed => 1,
                What::Caption { texts: None, .. } | What::ItemHolds { .. } | What::Arms { .. } => 0,
                _ => return None,
            };
        }
        Some(held)
    }

    fn push_with_flaws(&mut self, event: u32) {
        let (trace, base, holds) = (self.trace, self.ways.len(), Way { held: 1, flaws: Vec::new() });
        let here = &trace.events[event as usize];
        // The event that says so adds nothing to an output that does not match.
        let last = event + u32::from(trace.is_mismatch(event));
        let first = match here.what {
            What::Forall(layout) => return self.push_forall(event, layout),
            What::Caption { covers_rest: true, .. } if trace.texts_of(event).is_some() => {
                self.push_through(children(self.ends, event));
                let held = self.ways.drain(base..).map(|way| way.held).max().unwrap_or(0);
                return self.ways.push(Way { held, ..self.stop(event, Obstacle::NoItem) });
            }
            What::Premise(id, _) | What::Undefined(id) if last != event && !here.fails() => {
                self.stop(event, Obstacle::OutputMismatch(id))
            }
            _ if here.open_premise().is_some() => self.stop(event, Obstacle::NoItem),
            What::Premise(id, _) | What::Unmet(id, _) if here.fails() => self.stop(event, Obstacle::PremiseFails(id)),
            What::Lemma(id) if last != event => self.stop(event, Obstacle::OutputMismatch(id)),
            What::Combination { .. } => {
                let premises = trace.failures_behind(event, Status::FAILS).into_iter();
                Way { held: 0, flaws: premises.flat_map(|premise| self.failure(premise, event)).collect() }
            }
            What::Contradicted(id) => self.stop(event, Obstacle::NegatedPremiseHolds(id)),
            What::Conclusion(id) if id != self.goal && !self.goal.is_call() => {
                self.stop(event, Obstacle::OtherOutput(id))
            }
            What::Blocked => match self.rule.sites[here.site as usize].kind {
                SiteKind::Exists => self.stop(event, Obstacle::NoItem),
                _ => self.stop(event, Obstacle::ConditionFailed),
            },
            What::Rule { .. } | What::Premise(..) | What::Lemma(_) | What::Passed | What::Warning => holds,
            What::Conclusion(_) if !self.goal.is_call() => holds,
            _ => Way::default(),
        };
        self.push_through(children(self.ends, last));
        self.prepend(first, base);
    }

    /// Pushes the ways through `children`, which is at least one. Where one holds or may, the others are no faults.
    fn push_through(&mut self, children: impl Iterator<Item = u32>) {
        let base = self.ways.len();
        children.for_each(|child| self.push_from(child));
        if self.ways.len() != base + 1 {
            let flawless = self.ways[base..].iter().filter(|way| way.flaws.is_empty()).map(|way| way.held).max();
            if flawless.is_some() || self.ways.len() == base {
                self.ways.truncate(base);
                self.ways.push(Way { held: flawless.unwrap_or(0), flaws: Vec::new() });
            } else if let Some(undecided) = self.ways[base..].iter().position(Way::may_hold) {
                self.ways.swap(base, base + undecided);
                self.ways.truncate(base + 1);
            }
        }
    }

    fn push_forall(&mut self, event: u32, layout: Layout) {
        let (mut all, base, ends) = (Way::default(), self.ways.len(), self.ends);
        let (mut has_flaws, mut only_own_premises) = (false, true);
        for child in children(ends, event) {
            let is_gathered = matches!(layout, Layout::Gathered { .. });
            match self.trace.events[child as usize].what {
                // Which output of an item is to blame depends on the others, so each combination names its own flaws.
                What::End { .. } if is_gathered && only_own_premises && children(ends, child).nth(1).is_some() => {
                    all.flaws.clear();
                    self.push_through(children(ends, child));
                }
                // It would not name all of these.
                What::End { .. } if is_gathered && has_flaws => {
                    self.push_through(children(ends, child).flat_map(|combination| children(ends, combination)));
                }
                What::End { .. } => self.push_through(children(ends, child)),
                _ => {
                    let item = self.ways.len();
                    self.push_through(children(ends, child));
                    let way = self.pop_as_one(item);
                    // Beside a way that may hold, the failed ones are left to the combinations that take them.
                    let (is_broken, Way { held, flaws }) =
                        (!(way.flaws.is_empty() || is_gathered && way.may_hold()), way);
                    all.held += held + u32::from(flaws.is_empty() && layout != Layout::Inline);
                    has_flaws |= is_broken;
                    only_own_premises &= !is_gathered || !is_broken || self.fails_only_at_own_premises(child);
                    append_reversed(&mut all.flaws, flaws);
                }
            }
        }
        if self.ways.len() == base {
            self.ways.push(Way::default());
        }
        all.held += u32::from(!has_flaws);
        self.prepend(all, base);
    }

    fn fails_only_at_own_premises(&self, item: u32) -> bool {
        let events = &self.trace.events[item as usize..self.ends[item as usize] as usize];
        events.iter().all(|event| match event.what {
            What::Caption { covers_rest, .. } => !covers_rest,
            What::Premise(..) => event.open_premise().is_none(),
            _ => !event.fails() && event.open_premise().is_none(),
        })
    }

    /// Puts `first`, whose flaws are in written order, before each of the ways from `base` on.
    fn prepend(&mut self, first: Way, base: usize) {
        if !first.flaws.is_empty() {
            let mut rest = self.pop_as_one(base);
            append_reversed(&mut rest.flaws, first.flaws);
            self.ways.push(rest);
        }
        self.ways[base..].iter_mut().for_each(|way| way.held += first.held);
    }

    /// Takes the ways from `base` on, and gives one that stands for them.
    fn pop_as_one(&mut self, base: usize) -> Way {
        if self.ways.len() == base + 1 {
            return self.ways.swap_remove(base);
        }
        let mut ways = self.ways.split_off(base);
        ways.iter_mut().for_each(|way| way.flaws.reverse());
        let held = ways.iter().map(|way| way.held).max().unwrap_or(0);
        Way { held, flaws: vec![Flaw::Choice((self.add_choice)(ways))] }
    }

    fn failure(&self, premise: u32, combination: u32) -> Vec<Flaw> {
        let What::Premise(id, _) = self.trace.events[premise as usize].what else { return Vec::new() };
        let mut flaws = self.stop(premise, Obstacle::PremiseFails(id)).flaws;
        if let [Flaw::Stop(stop)] = &mut flaws[..] {
            stop.combination = Some(combination);
        }
        flaws
    }

    fn stop(&self, event: u32, obstacle: Obstacle<Id>) -> Way {
        let Reader { trace, rule, .. } = *self;
        let (texts, here) =
            (trace.texts_at(event).unwrap_or(Texts { step: None, message: None }), &trace.events[event as usize]);
        // Items are only for the words that stand in for a message.
        let open = here.open_premise().filter(|_| !matches!(obstacle, Obstacle::OutputMismatch(_)));
        let at = rule.sites[here.site as usize].source;
        let is_unworded = texts.message.is_none() && open.is_none() && !matches!(obstacle, Obstacle::PremiseFails(_));
        let items = if is_unworded { items_around(trace, rule, event) } else { Vec::new() };
        let attempt = Attempt { rule, at, items, obstacle, message: None };
        Way { held: 0, flaws: vec![Flaw::Stop(Box::new(Stop { attempt, texts, event, combination: None, open }))] }
    }
}
