//! Induction and coinduction in one cycle: a judgment holds if it has a proof in which, on every infinite branch, the
//! highest priority that is met infinitely often is coinductive.
//!
//! This is Zielonka's algorithm for parity games, on one strongly connected part at a time. It assumes that the highest
//! priority of a part has its way, and solves the rest. Whatever goes the other way even so is final, and the part is
//! solved again without it. That is linear for each priority where a part has only alternatives or only conjunctions.

use std::ops::Range;

use crate::engine::{Components, Graph, Index, Meter, Node};
use crate::rules::{Outcome, Priority};

/// So many passes over the graph cost no steps, so that a search which has reached a limit still gets its verdict.
pub(super) const FREE_PASSES: u64 = 16;

/// A priority as one number, which is even if it is coinductive.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Weight(u64);

impl Weight {
    /// For what is only part of a rule. It decides no cycle.
    pub(crate) const NEUTRAL: Weight = Weight(1);

    pub(crate) fn holds(self) -> bool {
        self.0.is_multiple_of(2)
    }
}

impl From<Priority> for Weight {
    fn from(priority: Priority) -> Self {
        match priority {
            Priority::Coinductive(level) => Weight(2 * u64::from(level) + 2),
            Priority::Inductive(level) => Weight(2 * u64::from(level) + 3),
        }
    }
}

/// Whether a cycle through all of `weights` holds, and the highest of them that would say otherwise.
pub(super) fn outcome(weights: impl Iterator<Item = Weight>) -> (bool, Weight) {
    let mut highest = [Weight(0); 2];
    weights.for_each(|weight| highest[usize::from(weight.holds())] = weight.max(highest[usize::from(weight.holds())]));
    let holds = highest[1] > highest[0];
    (holds, highest[usize::from(!holds)])
}

/// Why the nodes that hold do. Each has an instance whose premises come before it in `order`, or before its ceiling.
/// Any choice of such instances is a proof.
#[derive(Default)]
pub(crate) struct Strategy {
    pub(crate) order: Vec<Node>,
    /// Stretches of `order` that were assumed, each with its ceiling.
    pub(crate) ceilings: Vec<(Range<usize>, usize)>,
}

/// In this order, an edge is the least of its premises and a node is the greatest of its edges.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    Fails,
    Open,
    Holds,
}

/// Each is about a stretch of [`Game::nodes`], and finds all premises outside it decided.
enum Task {
    Split(Range<u32>),
    Solve(Range<u32>),
    /// The part has been solved under an assumption, which took these places of the order if it was that nodes hold.
    Review(Range<u32>, Value, Range<u32>),
}

struct Game<'a> {
    index: &'a Index,
    weights: &'a [Weight],
    values: Vec<Value>,
    nodes: Vec<Node>,
    /// By node: the latest part that it was in, and its first edge that had not failed then.
    cursors: Vec<(u32, u32)>,
    parts: u32,
    /// The nodes whose value has not been passed on yet.
    decided: Vec<Node>,
    strategy: Strategy,
    tasks: Vec<Task>,
    work: u64,
}

/// Which nodes hold, and why. There is a weight for each.
pub(super) fn run(graph: &Graph, weights: &[Weight], meter: &Meter<'_>) -> Outcome<(Vec<bool>, Strategy)> {
    let (index, count) = (&Index::new(graph, weights.len()), weights.len());
    let mut values = vec![Value::Open; count];
    values[..Graph::CONSTANTS].fill(Value::Fails);
    values[Graph::TRUE as usize] = Value::Holds;
    let (nodes, cursors) = (Vec::from_iter(0..count as Node), vec![(0, 0); count]);
    let (tasks, (decided, strategy)) = (vec![Task::Split(0..count as u32)], Default::default());
    let mut game = Game { index, weights, values, nodes, cursors, parts: 0, decided, strategy, tasks, work: 0 };

    let (mut components, mut paid) = (Components::new(count), FREE_PASSES * (index.len() + count) as u64);
    while let Some(task) = game.tasks.pop() {
        match task {
            Task::Split(range) => game.split(range, &mut components),
            Task::Solve(part) => game.solve(part),
            Task::Review(part, assumed, places) => game.review(part, assumed, places),
        }
        if game.work > paid {
            meter.spend(game.work - std::mem::replace(&mut paid, game.work))?;
        }
    }
    meter.note_work(game.work as usize);
    Ok((game.values.into_iter().map(|value| value == Value::Holds).collect(), game.strategy))
}

impl Game<'_> {
    /// Has the strongly connected parts of the open nodes solved, each after those that it rests on.
    fn split(&mut self, range: Range<u32>, components: &mut Components) {
        let (index, values) = (self.index, &self.values[..]);
        let nodes = &mut self.nodes[stretch(&range)];
        let mut open = 0;
        for place in 0..nodes.len() {
            if values[nodes[place] as usize] == Value::Open {
                nodes.swap(open, place);
                open += 1;
            }
        }
        let ends = components.sort(&mut nodes[..open], |node| open_premises(index, values, node));
        for (place, &end) in ends.iter().enumerate().rev() {
            let start = place.checked_sub(1).map_or(0, |before| ends[before]);
            self.tasks.push(Task::Solve(range.start + start..range.start + end));
        }
    }

    fn solve(&mut self, part: Range<u32>) {
        self.parts += 1;
        for place in stretch(&part) {
            let node = self.nodes[place];
            let edges = self.index.edges(node);
            self.work += 1 + edges.len() as u64;
            self.cursors[node as usize] = (self.parts, edges.start);
            let (mut edge, mut best) = (edges.start, Value::Fails);
            while edge < edges.end && best != Value::Holds {
                let value;
                (value, edge) = value_of(self.index, &self.values, edge);
                best = best.max(value);
            }
            self.decide(node, best);
        }
        if self.decided.is_empty() {
            let (holds, rival) = outcome(self.nodes[stretch(&part)].iter().map(|&node| self.weights[node as usize]));
            let (assumed, start) = (if holds { Value::Holds } else { Value::Fails }, self.strategy.order.len() as u32);
            for place in stretch(&part) {
                if self.weights[self.nodes[place] as usize] > rival {
                    self.decide(self.nodes[place], assumed);
                }
            }
            self.tasks.push(Task::Review(part.clone(), assumed, start..self.strategy.order.len() as u32));
        }
        if self.decided.len() == part.len() {
            return self.decided.clear();
        }
        self.spread();
        self.tasks.push(Task::Split(part));
    }

    fn review(&mut self, part: Range<u32>, assumed: Value, places: Range<u32>) {
        let nodes = &self.nodes[stretch(&part)];
        if nodes.iter().all(|&node| self.values[node as usize] == assumed) {
            let ceiling = self.strategy.order.len();
            return self.strategy.ceilings.extend((!places.is_empty()).then_some((stretch(&places), ceiling)));
        }
        for &node in nodes {
            if self.values[node as usize] == assumed {
                self.values[node as usize] = Value::Open;
            }
        }
        if assumed == Value::Holds {
            let Strategy { order, ceilings } = &mut self.strategy;
            order.truncate(places.start as usize);
            while ceilings.pop_if(|(assumed, _)| assumed.start >= order.len()).is_some() {}
        }
        self.tasks.push(Task::Split(part));
    }

    fn decide(&mut self, node: Node, value: Value) {
        if value != Value::Open {
            self.values[node as usize] = value;
            self.decided.push(node);
            self.strategy.order.extend((value == Value::Holds).then_some(node));
        }
    }

    /// Decides all in the current part that follows from the decided nodes.
    fn spread(&mut self) {
        let mut next = 0;
        while let Some(&premise) = self.decided.get(next) {
            next += 1;
            let uses = self.index.uses(premise);
            self.work += uses.len() as u64;
            for &(head, edge) in uses {
                if self.values[head as usize] == Value::Open && self.cursors[head as usize].0 == self.parts {
                    let value = self.reconsider(head, edge);
                    self.decide(head, value);
                }
            }
        }
        self.decided.clear();
    }

    /// The value of `head`, now that a premise of `edge` has one.
    fn reconsider(&mut self, head: Node, edge: u32) -> Value {
        let (value, cursor) = (value_of(self.index, &self.values, edge).0, &mut self.cursors[head as usize].1);
        while value == Value::Fails && *cursor < self.index.edges(head).end {
            let (Value::Fails, next) = value_of(self.index, &self.values, *cursor) else { return Value::Open };
            *cursor = next;
        }
        value
    }
}

fn stretch(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

/// Also gives the next edge.
fn value_of(index: &Index, values: &[Value], edge: u32) -> (Value, u32) {
    index.fold(edge, Value::Holds, |least, premise| least.min(values[premise as usize]))
}

/// The open premises of the edges of `head` that have not failed.
fn open_premises(index: &Index, values: &[Value], head: Node) -> impl Iterator<Item = Node> {
    let (mut places, mut is_start) = (index.edges(head), true);
    std::iter::from_fn(move || {
        while let Some(place) = places.next() {
            let (premise, is_last) = index.premise(place);
            if std::mem::replace(&mut is_start, is_last)
                && !is_last
                && let (Value::Fails, next) = value_of(index, values, place)
            {
                (places.start, is_start) = (next, true);
            } else if values[premise as usize] == Value::Open {
                return Some(premise);
            }
        }
        None
    })
}
