//! Short-circuiting: beside the breadth-first rounds, a share of the work goes where a left-to-right prover would go.
//!
//! It walks the log, assumes that a cycle has the value that its kind gives it, and asks for a run where the log ends.
//! So it only chooses what to explore next. Its guesses give no verdict, so a wrong one costs time and nothing else.

mod share;
mod ways;

use self::share::{REVISIT, Share};
use self::ways::{Way, premise, spared};
use super::Need;
use super::model::{Model, Role};
use super::schedule::Depths;
use crate::engine::{Graph, Meter, Node, Tuning};
use crate::rules::{HashMap, Kind};

/// How many priorities it looks through.
const PRIORITIES: usize = 16;
/// How many of the ways that it puts off count.
const LOOKAHEAD: usize = 4;

/// What the probe asks of the search.
pub(super) enum Move {
    Expand(Node),
    Resume(u32),
    /// It has used up its share, or ended before.
    Pause,
    /// It has explored all that a verdict should need.
    End,
}

/// The question that a node is visited for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    /// Whether it has a finite derivation. A cycle is then taken to fail.
    Bound,
    /// Whether it has a possibly infinite proof. A cycle is then taken to hold.
    Step,
}

#[derive(Clone, Copy, Default)]
struct Visit {
    /// The first of the ways that are yet to be tried. A producer is visited again for each further answer.
    untried: Option<u32>,
    guess: Option<bool>,
    /// Its place on the stack.
    frame: Option<u32>,
    /// What another guess has assumed about it, on coming back to it.
    assumed: Option<bool>,
}

#[derive(Default)]
struct Notes {
    /// By [`Side`].
    visits: [Visit; 2],
    /// Of a call: the latest run whose ways are listed.
    listed: u32,
}

#[derive(Clone, Copy)]
struct Frame {
    node: Node,
    side: Side,
    /// The node itself, or the call that a hidden node is part of.
    call: Node,
    /// In a mixed group, the nearest frame below with a higher priority.
    heavier: Option<u32>,
    /// The way being tried, and how many of its premises have passed.
    way: Option<Way>,
    passed: usize,
    /// The length of the trail and the node's untried ways, when the visit began.
    trail: usize,
    untried: Option<u32>,
}

pub(super) struct Probe {
    /// Few nodes have any.
    notes: HashMap<Node, Notes>,
    /// Lists of ways, each with the one after it.
    ways: Vec<(Way, Option<u32>)>,
    stack: Vec<Frame>,
    /// The visits whose guess may rest on an assumption, with the ways that they began with.
    trail: Vec<(Node, Side, Option<u32>)>,
    share: Share,
    has_ended: bool,
}

impl Probe {
    pub(super) fn new(tuning: &Tuning) -> Self {
        let (notes, ways, stack, trail) = Default::default();
        Probe { notes, ways, stack, trail, share: Share::new(tuning), has_ended: false }
    }

    /// Notes what its last move took.
    pub(super) fn pay(&mut self, steps: u64, bytes: u64) {
        self.share.pay(steps, bytes);
    }

    /// The next move, given the steps that the rounds have taken.
    pub(super) fn next(&mut self, model: &Model, breadth: u64, depths: Option<&Depths>, meter: &Meter<'_>) -> Move {
        let allowance = self.share.allowance(breadth);
        while !self.has_ended && self.share.spent < allowance {
            self.share.spent += 1;
            meter.note_work(1);
            let Some(&Frame { node, .. }) = self.stack.last() else {
                self.has_ended = !self.visit_root(model);
                if self.has_ended {
                    return Move::End;
                }
                continue;
            };
            if !model.is_open(node) {
                if let Some(suspension) = self.step(model) {
                    return Move::Resume(suspension);
                }
            } else if depths.is_none_or(|depths| depths.allows(node)) {
                return Move::Expand(node);
            } else {
                self.leave(model, false);
            }
        }
        Move::Pause
    }

    /// Gives whether there was anything left to visit.
    fn visit_root(&mut self, model: &Model) -> bool {
        let kind = model.group.kind;
        let side = if kind.has_steps() && model.need != Need::Bound { Side::Step } else { Side::Bound };
        if model.need == Need::Answers {
            return self.ask_for_more(model, model.root, Side::Bound) || self.ask_for_more(model, model.root, side);
        }
        self.guess(model, model.root, side).is_none()
    }

    fn notes(&mut self, node: Node) -> &mut Notes {
        self.notes.entry(node).or_default()
    }

    fn visit(&mut self, node: Node, side: Side) -> &mut Visit {
        &mut self.notes(node).visits[side as usize]
    }

    /// The guess about `node`. If there is none yet, it starts the visit that brings one nearer.
    fn guess(&mut self, model: &Model, node: Node, side: Side) -> Option<bool> {
        if (node as usize) < Graph::CONSTANTS {
            return Some(node == Graph::TRUE || (node == Graph::BOUNDED && side == Side::Bound));
        }
        if side == Side::Bound && model.is_derived(node) {
            return Some(true);
        }
        let guess = self.visit(node, side).guess;
        let role = model.roles.of(node);
        if guess == Some(true)
            || (guess.is_some() && matches!(role, Role::Plain | Role::Gate | Role::ItemOf(_) | Role::Negated))
        {
            return guess;
        }
        let owner = model.roles.owner(node);
        if let Some(frame) = self.visit(owner, side).frame {
            let holds = side == Side::Step && self.is_fine_cycle(model, frame);
            self.visit(owner, side).assumed = Some(holds);
            return Some(holds);
        }
        (!self.ask_for_more(model, owner, side)).then_some(false)
    }

    /// Whether a proof may go round the cycle from this frame to the top of the stack.
    fn is_fine_cycle(&self, model: &Model, first: u32) -> bool {
        let heavier = |&frame: &u32| self.stack[frame as usize].heavier.filter(|&heavier| heavier >= first);
        let heaviest = std::iter::successors(Some(self.stack.len() as u32 - 1), heavier).take(PRIORITIES).last();
        let weight = heaviest.and_then(|frame| model.weights.get(self.stack[frame as usize].node as usize));
        weight.is_none_or(|weight| weight.holds())
    }

    /// Starts a visit of `node`, unless it is in progress or has run out of ways. Gives whether it did.
    fn ask_for_more(&mut self, model: &Model, node: Node, side: Side) -> bool {
        let call = self.stack.last().filter(|_| !model.members.id(node).is_call()).map_or(node, |caller| caller.call);
        self.share.spent += if self.notes(call).listed == model.runs.latest(call) { 0 } else { REVISIT };
        self.list_ways(model, call);
        let place = self.stack.len() as u32;
        let visit = self.visit(node, side);
        if visit.frame.is_some() || (visit.guess.is_some() && visit.untried.is_none()) {
            return false;
        }
        visit.frame = Some(place);
        let (untried, weight) = (visit.untried, |node: Node| model.weights.get(node as usize));
        let below = std::iter::successors(place.checked_sub(1), |&frame| self.stack[frame as usize].heavier);
        let heavier = below.take(PRIORITIES).find(|&frame| weight(self.stack[frame as usize].node) > weight(node));
        self.stack.push(Frame { node, side, call, heavier, way: None, passed: 0, trail: self.trail.len(), untried });
        true
    }

    /// Takes the visit on top of the stack a little further. Gives a suspension that has to be served first.
    fn step(&mut self, model: &Model) -> Option<u32> {
        let top = self.stack.len() - 1;
        let Frame { side, way, passed, .. } = self.stack[top];
        let Some(way) = way else {
            self.take_way(model, top);
            return None;
        };
        let Some(first) = premise(model, way, passed) else { return self.conclude(model, top, way) };
        let is_negated = first == Graph::NOT;
        if self.guess(model, if is_negated { premise(model, way, passed + 1)? } else { first }, side)? != is_negated {
            self.stack[top].passed += 1 + usize::from(is_negated);
        } else {
            self.stack[top].way = None;
            self.share.passed_by += spared(model, way, passed + 1);
        }
        None
    }

    fn take_way(&mut self, model: &Model, top: usize) {
        let Frame { node, side, call, .. } = self.stack[top];
        self.list_ways(model, call);
        let untried = self.visit(node, side).untried;
        let Some((way, rest)) = untried.map(|first| self.ways[first as usize]) else { return self.leave(model, false) };
        self.visit(node, side).untried = rest;
        // Where a cycle holds, or an answer is wanted, one alternative is likely to be enough. Elsewhere one premise is.
        self.share.put_off += match side {
            Side::Bound if model.group.kind.has_steps() => 0,
            Side::Bound if model.roles.of(node) != Role::Producer => spared(model, way, 1),
            Side::Bound | Side::Step => self.ways(rest).take(LOOKAHEAD).map(|way| spared(model, way, 0)).sum(),
        };
        let frame = &mut self.stack[top];
        (frame.way, frame.passed) = (Some(way), 0);
        frame.untried = frame.untried.or(untried);
    }

    /// Goes on with a way whose premises have all passed.
    fn conclude(&mut self, model: &Model, top: usize, way: Way) -> Option<u32> {
        let Frame { node, side, .. } = self.stack[top];
        match way {
            Way::Edge(position) => {
                let head = model.graph.edge(position).head;
                let needs_bound = side == Side::Step && model.group.kind == Kind::Flexible;
                if !needs_bound || self.guess(model, head, Side::Bound)? {
                    self.visit(head, side).guess = Some(true);
                    self.leave(model, true);
                } else {
                    self.stack[top].way = None;
                }
                None
            }
            Way::Wait(index) => {
                let suspension = &model.suspensions[index];
                self.stack[top].way = None;
                if suspension.is_retired() {
                    return None;
                }
                let is_producer = model.roles.of(suspension.stream) == Role::Producer;
                let may_get_more = suspension.is_ready()
                    || if is_producer {
                        self.ask_for_more(model, suspension.stream, Side::Bound)
                    } else {
                        self.guess(model, suspension.stream, Side::Bound).is_none()
                    };
                if may_get_more {
                    self.push_way(node, side, way);
                }
                suspension.is_ready().then_some(index)
            }
        }
    }

    /// Ends the visit on top of the stack.
    fn leave(&mut self, model: &Model, holds: bool) {
        let Some(Frame { node, side, trail, untried, .. }) = self.stack.pop() else { return };
        let visit = self.visit(node, side);
        visit.frame = None;
        visit.guess = Some(holds || visit.guess == Some(true));
        let (assumed, rest) = (visit.assumed.take(), visit.untried);
        if model.roles.of(node) == Role::Producer {
            return;
        }
        if holds {
            self.share.passed_by += self.ways(rest).map(|way| spared(model, way, 0)).sum::<u64>();
        }
        if assumed == Some(!holds) {
            for (node, side, untried) in self.trail.split_off(trail) {
                *self.visit(node, side) = Visit { untried, ..Visit::default() };
            }
        }
        if holds == (side == Side::Step) || model.group.kind == Kind::Mixed {
            self.trail.push((node, side, untried));
        }
    }
}
