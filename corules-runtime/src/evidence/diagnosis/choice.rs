//! Chooses an attempt for each judgment: the closest, unless that only leads back to it.
//!
//! It is a path-based search for strongly connected parts (Gabow). A part that has no fault and no way out tries further
//! attempts before it is closed. Each attempt is tried once at most, so the time is linear.

use super::component::{Component, Edge, FindCycle, Resolution};
use super::failures::Failures;
use super::ways::{Flaw, Node, Place};
use crate::rules::Outcome;

#[derive(Clone, Copy, Default)]
pub(super) struct Choice {
    pub(super) way: usize,
    /// If this node stands for a cycle that is a fault: a premise that closes it.
    pub(super) cycle: Option<Place>,
    /// How many of its ways have been tried.
    tried: usize,
    state: State,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Unseen,
    /// At this place among the members of the open parts.
    Open(usize),
    /// Its choice leads to a fault.
    Closed,
}

/// Nodes that are known to reach each other.
struct Part {
    /// Where it starts among the members.
    start: usize,
    /// Whether a way that was tried has a fault, or leads out of the part.
    is_grounded: bool,
    is_cyclic: bool,
}

/// A way that is being followed, and its next flaw.
struct Visit {
    node: Node,
    way: usize,
    flaw: usize,
}

/// The choices by node, for all that `root` leads to.
pub(super) fn choose(failures: &mut Failures<'_>, root: Node, find_cycle: Option<FindCycle>) -> Outcome<Vec<Choice>> {
    let (choices, members, spare, parts, visits) = Default::default();
    let mut search = Search { failures, find_cycle, choices, members, spare, parts, visits };
    search.reach(root)?;
    while let Some(visit) = search.visits.last_mut() {
        let Visit { node, way, flaw } = *visit;
        visit.flaw += 1;
        if flaw < search.failures.entries[node].ways[way].flaws.len() {
            match search.lead(node, way, flaw)? {
                Some((next, _)) => search.reach(next)?,
                None if search.is_undefined(node, way, flaw) => {}
                None => search.ground(),
            }
        } else {
            search.leave(node, way)?;
        }
    }
    Ok(search.choices)
}

struct Search<'w, 'a> {
    failures: &'w mut Failures<'a>,
    find_cycle: Option<FindCycle>,
    choices: Vec<Choice>,
    members: Vec<Node>,
    /// The places of the members that may have untried ways.
    spare: Vec<usize>,
    parts: Vec<Part>,
    visits: Vec<Visit>,
}

impl Search<'_, '_> {
    /// The node that a flaw leads to, and the premise if it is one. Nothing for a fault.
    fn lead(&mut self, node: Node, way: usize, flaw: usize) -> Outcome<Option<(Node, Option<Place>)>> {
        match &self.failures.entries[node].ways[way].flaws[flaw] {
            &Flaw::Choice(choice) => Ok(Some((choice, None))),
            Flaw::Stop(stop) => {
                let place = Some((stop.attempt.rule, stop.attempt.at));
                stop.below().map(|goal| Ok((self.failures.node(goal)?, place))).transpose()
            }
        }
    }

    /// An undefined premise is reported, but is not why its judgment fails.
    fn is_undefined(&self, node: Node, way: usize, flaw: usize) -> bool {
        let Flaw::Stop(stop) = &self.failures.entries[node].ways[way].flaws[flaw] else { return false };
        stop.open.and_then(|premise| self.failures.inquiry.reason(premise)).is_some_and(|why| why.is_undefined())
    }

    fn ground(&mut self) {
        self.parts.last_mut().into_iter().for_each(|part| part.is_grounded = true);
    }

    fn reach(&mut self, node: Node) -> Outcome {
        self.choices.resize(self.failures.entries.len(), Choice::default());
        match self.choices[node].state {
            State::Unseen if !self.failures.entries[node].ways.is_empty() => {
                let start = self.members.len();
                self.choices[node].state = State::Open(start);
                self.members.push(node);
                self.spare.push(start);
                self.parts.push(Part { start, is_grounded: self.failures.entries[node].is_cut, is_cyclic: false });
                self.try_next_way(node)?;
            }
            State::Unseen | State::Closed => self.ground(),
            State::Open(position) => {
                while let Some(later) = self.parts.pop_if(|part| part.start > position) {
                    self.parts.last_mut().into_iter().for_each(|part| part.is_grounded |= later.is_grounded);
                }
                self.parts.last_mut().into_iter().for_each(|part| part.is_cyclic = true);
            }
        }
        Ok(())
    }

    fn try_next_way(&mut self, node: Node) -> Outcome {
        let way = self.choices[node].tried;
        self.choices[node].tried += 1;
        self.visits.push(Visit { node, way, flaw: 0 });
        self.failures.rank(node, way)
    }

    /// Ends the latest visit, unless it began a part that has yet to find a fault and can still try.
    fn leave(&mut self, node: Node, way: usize) -> Outcome {
        if let Some(part) = self.parts.pop_if(|part| way == 0 && self.members[part.start] == node) {
            if !part.is_grounded
                && let Some(member) = self.with_untried_way(part.start)
            {
                self.parts.push(part);
                return self.try_next_way(member);
            }
            self.close(&part)?;
            self.ground();
        }
        self.visits.pop();
        Ok(())
    }

    /// A member from `start` on. The first is preferred, since it is nearest to the query.
    fn with_untried_way(&mut self, start: usize) -> Option<Node> {
        let has_more = |node: &Node| self.choices[*node].tried < self.failures.entries[*node].ways.len();
        while self.spare.pop_if(|place| *place >= start && !has_more(&self.members[*place])).is_some() {}
        let latest = self.spare.last().filter(|&&place| place >= start).map(|&place| self.members[place]);
        Some(self.members[start]).filter(has_more).or(latest)
    }

    fn close(&mut self, part: &Part) -> Outcome {
        let nodes = self.members.split_off(part.start);
        self.spare.truncate(self.spare.partition_point(|&place| place < part.start));
        if part.is_cyclic {
            let mut component = Component::default();
            for (member, &node) in nodes.iter().enumerate() {
                for way in 0..self.choices[node].tried {
                    for flaw in 0..self.failures.entries[node].ways[way].flaws.len() {
                        let lead = self.lead(node, way, flaw)?.map(|(next, place)| (self.choices[next].state, place));
                        match lead {
                            Some((State::Open(to), place)) => {
                                component.edges.push(Edge { from: member, way, to: to - part.start, place })
                            }
                            None if self.is_undefined(node, way, flaw) => {}
                            _ => component.exits.push((member, way)),
                        }
                    }
                }
            }
            let Resolution { ways, cycle } = component.resolve(self.failures, &nodes, self.find_cycle)?;
            nodes.iter().zip(ways).for_each(|(&node, way)| self.choices[node].way = way);
            cycle.into_iter().for_each(|(member, place)| self.choices[nodes[member]].cycle = Some(place));
        }
        nodes.iter().for_each(|&node| self.choices[node].state = State::Closed);
        Ok(())
    }
}
