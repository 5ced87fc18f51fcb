//! The attempts at one failed judgment, with all that is wrong in each. Linear in its trace.

use crate::engine::{Id, Status};
use crate::evidence::refutation::{Attempt, Obstacle, items_around};
use crate::evidence::replay::{Layout, Trace, What};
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

/// A premise that fails, or a conclusion with another output.
pub(super) struct Stop {
    pub(super) attempt: Attempt<Id>,
    pub(super) step: Option<String>,
}

impl Stop {
    /// The judgment to look into, unless the fault is right here.
    pub(super) fn below(&self) -> Option<Id> {
        match self.attempt.obstacle {
            Obstacle::PremiseFails(premise) if self.attempt.message.is_none() => Some(premise),
            _ => None,
        }
    }
}

/// The ways of the rules whose conclusion matches, in written order. `add_choice` makes a node of several ways.
pub(super) fn read(
    trace: &Trace,
    goal: Id,
    rules: &'static [RuleInfo],
    add_choice: &mut dyn FnMut(Vec<Way>) -> Node,
) -> Vec<Way> {
    let mut ends: Vec<u32> = (1..=trace.events.len() as u32).collect();
    for (event, parent) in trace.events.iter().enumerate().rev().filter_map(|(at, event)| Some((at, event.parent()?))) {
        ends[parent as usize] = ends[parent as usize].max(ends[event]);
    }
    let mut ways = Vec::new();
    for start in siblings(&ends, 0, ends.len() as u32) {
        let What::Rule { index, .. } = trace.events[start as usize].what else { continue };
        let is_no_match = |next: u32| {
            matches!(trace.events[next as usize].what, What::Blocked) && trace.events[next as usize].site == 0
        };
        if !children(&ends, start).all(is_no_match) {
            ways.extend(Reader { trace, ends: &ends, goal, rule: &rules[index as usize], add_choice }.ways(start));
        }
    }
    ways.iter_mut().for_each(|way| way.flaws.reverse());
    ways
}

struct Reader<'a> {
    trace: &'a Trace,
    /// For each event, one past its last descendant.
    ends: &'a [u32],
    goal: Id,
    rule: &'static RuleInfo,
    add_choice: &'a mut dyn FnMut(Vec<Way>) -> Node,
}

impl Reader<'_> {
    /// The ways from `event` to the end of its body, each with its last flaw first. Recurses as deep as the rule is long.
    fn ways(&mut self, event: u32) -> Vec<Way> {
        let (trace, holds) = (self.trace, Way { held: 1, flaws: Vec::new() });
        let (here, mut last) = (&trace.events[event as usize], event);
        // The event that says so adds nothing to an output that does not match.
        last += u32::from(trace.is_mismatch(event));
        let first = match here.what {
            What::Forall(layout) => return self.forall(event, layout),
            What::Caption { covers_rest: true, .. } if trace.texts_of(event).is_some() => {
                let held = self.after(event).iter().map(|way| way.held).max().unwrap_or(0);
                return vec![Way { held, ..self.stop(event, Obstacle::NoItem) }];
            }
            What::Premise(id, _) | What::Unmet(id, _) if here.fails() => self.stop(event, Obstacle::PremiseFails(id)),
            What::Premise(id, _) | What::Lemma(id) if last != event => self.stop(event, Obstacle::OutputMismatch(id)),
            What::Combination { .. } => {
                let premises = trace.failures_behind(event, Status::FAILS).into_iter();
                Way { held: 0, flaws: premises.flat_map(|premise| self.failure(premise)).collect() }
            }
            What::Contradicted(id) => self.stop(event, Obstacle::NegatedPremiseHolds(id)),
            What::Conclusion(id) if id != self.goal && !self.goal.is_call() => {
                self.stop(event, Obstacle::OtherOutput(id))
            }
            What::Blocked => match self.rule.sites[here.site as usize].kind {
                SiteKind::Exists => self.stop(event, Obstacle::NoItem),
                _ => self.stop(event, Obstacle::ConditionFailed),
            },
            What::Rule { .. } | What::Premise(..) | What::Lemma(_) | What::Passed => holds,
            What::Conclusion(_) if !self.goal.is_call() => holds,
            _ => Way::default(),
        };
        let rest = self.after(last);
        self.join(first, rest)
    }

    /// The ways through the children of `event`.
    fn after(&mut self, event: u32) -> Vec<Way> {
        self.through(children(self.ends, event))
    }

    /// Where one way has no flaw, the others are no faults.
    fn through(&mut self, mut children: impl Iterator<Item = u32>) -> Vec<Way> {
        let mut ways = children.next().map_or_else(|| vec![Way::default()], |first| self.ways(first));
        children.for_each(|child| ways.extend(self.ways(child)));
        match ways.iter().filter(|way| way.flaws.is_empty()).map(|way| way.held).max() {
            Some(held) if ways.len() > 1 => vec![Way { held, flaws: Vec::new() }],
            _ => ways,
        }
    }

    fn forall(&mut self, event: u32, layout: Layout) -> Vec<Way> {
        let (mut all, mut rest) = (Way::default(), vec![Way::default()]);
        for child in children(self.ends, event) {
            if let What::End { .. } = self.trace.events[child as usize].what {
                // Once the items have flaws, a combination that repeats them adds nothing.
                let (ends, combinations) = (self.ends, children(self.ends, child));
                rest = match layout {
                    Layout::Gathered { .. } if !all.flaws.is_empty() => {
                        self.through(combinations.flat_map(|combination| children(ends, combination)))
                    }
                    _ => self.through(combinations),
                };
                continue;
            }
            let ways = self.after(child);
            let Way { held, flaws } = self.one_of(ways);
            all.held += held + u32::from(flaws.is_empty() && layout != Layout::Inline);
            all.flaws.extend(flaws.into_iter().rev());
        }
        all.held += u32::from(all.flaws.is_empty());
        self.join(all, rest)
    }

    /// Puts `first`, whose flaws are in written order, before each of `rest`.
    fn join(&mut self, first: Way, mut rest: Vec<Way>) -> Vec<Way> {
        if !first.flaws.is_empty() {
            rest = vec![self.one_of(rest)];
            rest[0].flaws.extend(first.flaws.into_iter().rev());
        }
        rest.iter_mut().for_each(|way| way.held += first.held);
        rest
    }

    fn one_of(&mut self, mut ways: Vec<Way>) -> Way {
        if ways.len() == 1 {
            return ways.remove(0);
        }
        ways.iter_mut().for_each(|way| way.flaws.reverse());
        let held = ways.iter().map(|way| way.held).max().unwrap_or(0);
        Way { held, flaws: vec![Flaw::Choice((self.add_choice)(ways))] }
    }

    fn failure(&self, premise: u32) -> Vec<Flaw> {
        let What::Premise(id, _) = self.trace.events[premise as usize].what else { return Vec::new() };
        self.stop(premise, Obstacle::PremiseFails(id)).flaws
    }

    fn stop(&self, event: u32, obstacle: Obstacle<Id>) -> Way {
        let Reader { trace, rule, .. } = *self;
        let Texts { step, message } = trace.texts_at(event).cloned().unwrap_or_default();
        // Items are only for the words that stand in for a message.
        let is_unworded = message.is_none() && !matches!(obstacle, Obstacle::PremiseFails(_));
        let items = if is_unworded { items_around(trace, rule, event) } else { Vec::new() };
        let at = rule.sites[trace.events[event as usize].site as usize].source;
        let attempt = Attempt { rule, at, items, obstacle, message: message.map(Box::from) };
        Way { held: 0, flaws: vec![Flaw::Stop(Box::new(Stop { attempt, step }))] }
    }
}

fn children(ends: &[u32], event: u32) -> impl Iterator<Item = u32> {
    siblings(ends, event + 1, ends[event as usize])
}

fn siblings(ends: &[u32], first: u32, end: u32) -> impl Iterator<Item = u32> {
    let within = move |event| (event < end).then_some(event);
    std::iter::successors(within(first), move |&event| within(ends[event as usize]))
}
