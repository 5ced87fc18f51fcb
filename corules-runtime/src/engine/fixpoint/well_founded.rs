//! Negation through recursion. Let `Γ(X)` be what the rules mean when each negated premise is read against the set `X`.
//! What holds is the least fixed point of `Γ∘Γ`, what fails is outside `Γ` of that, and the rest is undefined.
//!
//! Iterating `Γ` on the whole graph would take quadratic time on a chain. So this takes two kinds of step, each of which
//! decides only what the iteration would.
//!
//! 1. *Propagation.* A node holds if all the premises of one of its edges are met, and fails if each edge has one that is not.
//! 2. Where that is stuck, it takes a strongly connected part of the open nodes that rests on no other, and applies `Γ` to
//!    it twice, with [`nested`]. What holds though every open negation is taken as false holds. What fails though each is
//!    taken as true fails. If neither decides anything, the part is at a fixed point of `Γ∘Γ`, and so is undefined.
//!
//! A part with no negation inside is thus solved once, and the time is linear where no cycle passes a negation. Without
//! positive premises `Γ` finds nothing that propagation has not, so the second step is left out.
//!
//! # Part of a graph
//!
//! `Γ` is monotone in the edges. So with the log for its outer use, and the supposed edges too for its inner one, the
//! least fixed point is part of the real one, and `Γ` of it with the supposed edges covers all that does not fail. That is
//! the same as giving each supposed edge an undefined premise, which is what this does.

use super::meaning::Problem;
use super::nested::{self, FREE_PASSES, Strategy};
use crate::engine::{Adjacency, Components, Edge, Graph, Instance, Node};
use crate::rules::Outcome;

/// In place of the count of an edge that has a premise which is not met.
const BROKEN: u8 = u8::MAX;

/// The flags of a use of a node: it is negated, and it is its edge's only premise, so that the use names the head at once.
const NEGATED: u32 = 1 << 31;
const SOLE: u32 = 1 << 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    Fails,
    Open,
    Undefined,
    Holds,
}

struct Solver<'p> {
    problem: Problem<'p>,
    values: Vec<Value>,
    /// For each edge with several premises: its head, and how many are yet to be met. A supposed edge has one more.
    edges: Vec<(Node, u8)>,
    /// By node: how many of its edges are not broken, and each use of it, as a place in `edges` or a head, with flags.
    support: Vec<u32>,
    uses: Adjacency,
    /// Whether any premise but a constant is positive. If none is, propagation finds all that there is.
    has_positive: bool,
    /// The nodes whose value has not been passed on yet.
    decided: Vec<Node>,
    strategy: Strategy,
}

/// The value of each node, where open is as good as undefined, and why those hold that do. The edges from the position `logged` on are supposed.
pub(super) fn run(problem: Problem<'_>, logged: usize) -> Outcome<(Vec<Value>, Strategy)> {
    let mut solver = Solver::new(problem, logged);
    solver.propagate();
    problem.meter.note_work(problem.nodes + problem.graph.len());
    if solver.has_positive && solver.values.contains(&Value::Open) {
        solver.solve_parts(logged)?;
    }
    Ok((solver.values, solver.strategy))
}

fn rules(graph: &Graph) -> impl Iterator<Item = Edge<'_>> {
    graph.edges(0..graph.len()).filter(|edge| !edge.is_corule())
}

impl<'p> Solver<'p> {
    fn new(problem: Problem<'p>, logged: usize) -> Self {
        let (Problem { graph, nodes, .. }, mut support, mut edges) = (problem, vec![0; problem.nodes], Vec::new());
        let (mut has_positive, mut is_first_pass) = (false, true);
        let uses = Adjacency::new(nodes, |pairs| {
            edges.clear();
            for edge in rules(graph) {
                let mut add = |(premise, is_negated): (Node, bool), entry: u32| {
                    has_positive |= !is_negated && premise as usize >= Graph::CONSTANTS;
                    pairs.add(premise, if is_negated { entry | NEGATED } else { entry });
                };
                let is_supposed = edge.position as usize >= logged;
                match edge.sole_literal() {
                    Some(literal) if !is_supposed => add(literal, edge.head | SOLE),
                    _ => {
                        let count = edge.literals().map(|literal| add(literal, edges.len() as u32)).count();
                        edges.push((edge.head, count as u8 + u8::from(is_supposed)));
                    }
                }
                support[edge.head as usize] += u32::from(is_first_pass);
            }
            is_first_pass = false;
        });

        let (values, (decided, strategy)) = (vec![Value::Open; nodes], Default::default());
        let mut solver = Solver { problem, values, edges, support, uses, has_positive, decided, strategy };
        solver.decide(Graph::TRUE, Value::Holds);
        for node in 0..nodes as Node {
            if solver.support[node as usize] == 0 {
                solver.decide(node, Value::Fails);
            }
        }
        solver
    }

    fn decide(&mut self, node: Node, value: Value) {
        if self.values[node as usize] == Value::Open {
            self.values[node as usize] = value;
            self.decided.push(node);
            self.strategy.order.extend((value == Value::Holds).then_some(node));
        }
    }

    fn propagate(&mut self) {
        let (uses, mut next) = (std::mem::take(&mut self.uses), 0);
        while let Some(&premise) = self.decided.get(next) {
            next += 1;
            let holds = self.values[premise as usize] == Value::Holds;
            for &entry in uses.of(premise) {
                let (index, is_met) = (entry & !(NEGATED | SOLE), holds == (entry & NEGATED == 0));
                let Some(head) = (if entry & SOLE != 0 { Some(index) } else { self.count_down(index, is_met) }) else {
                    continue;
                };
                self.support[head as usize] -= u32::from(!is_met);
                if is_met || self.support[head as usize] == 0 {
                    self.decide(head, if is_met { Value::Holds } else { Value::Fails });
                }
            }
        }
        self.decided.clear();
        self.uses = uses;
    }

    /// Notes that a premise of an edge is met, or not. Gives the head if that decides the edge.
    fn count_down(&mut self, edge: u32, is_met: bool) -> Option<Node> {
        let (head, missing) = self.edges.get_mut(edge as usize).filter(|(_, missing)| *missing != BROKEN)?;
        *missing = if is_met { *missing - 1 } else { BROKEN };
        matches!(*missing, 0 | BROKEN).then_some(*head)
    }

    /// Gives each open node its value.
    fn solve_parts(&mut self, logged: usize) -> Outcome {
        let Problem { graph, nodes, meter, .. } = self.problem;
        let by_head = Adjacency::new(nodes, |pairs| {
            let is_open = |edge: &Edge<'_>| self.values[edge.head as usize] == Value::Open;
            rules(graph).filter(is_open).for_each(|edge| pairs.add(edge.head, edge.position));
        });
        let mut open = Vec::from_iter((0..nodes as Node).filter(|&node| self.values[node as usize] == Value::Open));
        let (mut components, mut places, mut edges) = (Components::new(nodes), vec![0; nodes], Vec::new());
        let (mut work, mut paid) = (0, FREE_PASSES * (graph.len() + nodes) as u64);

        // Stretches of `open`, each with whether it is strongly connected. The last rests on none of the others.
        let mut stretches = vec![(0..open.len(), false)];
        while let Some((stretch, is_connected)) = stretches.pop() {
            let (start, part) = (stretch.start, &mut open[stretch.clone()]);

            work += part.iter().map(|&node| 1 + by_head.of(node).len() as u64).sum::<u64>();
            if work > paid {
                meter.spend(work - std::mem::replace(&mut paid, work))?;
            }

            if is_connected && part.iter().all(|&node| self.values[node as usize] == Value::Open) {
                (Graph::CONSTANTS as Node..).zip(&*part).for_each(|(place, &node)| places[node as usize] = place);
                edges.clear();
                edges.extend(part.iter().flat_map(|&node| self.live(&by_head, node)));
                if !self.solve_part(part, &edges, &places, logged)? {
                    part.iter().for_each(|&node| self.values[node as usize] = Value::Undefined);
                    continue;
                }
            }

            let mut count = 0;
            for place in 0..part.len() {
                part.swap(count, place);
                count += usize::from(self.values[part[count] as usize] == Value::Open);
            }
            let ends = components.sort(&mut part[..count], |head| {
                let premises = self.live(&by_head, head).flat_map(Edge::premises);
                premises.filter(|&premise| self.values[premise as usize] == Value::Open)
            });
            for (place, &end) in ends.iter().enumerate().rev() {
                stretches.push((
                    start + place.checked_sub(1).map_or(0, |before| ends[before] as usize)..start + end as usize,
                    true,
                ));
            }
        }
        meter.note_work(work as usize);
        Ok(())
    }

    /// The edges of `head` that are not broken, given the position of each.
    fn live(&self, by_head: &Adjacency, head: Node) -> impl Iterator<Item = Edge<'p>> {
        let is_unmet = |(premise, is_negated): (Node, bool)| {
            self.values[premise as usize] == if is_negated { Value::Holds } else { Value::Fails }
        };
        let edges = by_head.of(head).iter().map(|&position| self.problem.graph.edge(position));
        edges.filter(move |edge| !edge.literals().any(is_unmet))
    }

    /// Applies `Γ` to a part both ways, given its edges and the `places` of its nodes. Gives whether that decided any.
    fn solve_part(&mut self, part: &[Node], edges: &[Edge<'_>], places: &[Node], logged: usize) -> Outcome<bool> {
        let is_inside =
            |&(premise, is_negated): &(Node, bool)| !is_negated && self.values[premise as usize] == Value::Open;
        // Without a positive cycle, propagation has found all that there is.
        if !edges.iter().any(|edge| edge.literals().any(|literal| is_inside(&literal))) {
            return Ok(false);
        }

        let (mut under, mut over) = (Graph::default(), Graph::default());
        for edge in edges {
            let mut inside =
                Vec::from_iter(edge.literals().filter(is_inside).map(|(premise, _)| places[premise as usize]));
            let last = inside.pop().unwrap_or(Graph::TRUE);
            let instance =
                inside.into_iter().fold(Instance::new(places[edge.head as usize], false), Instance::with_premise);
            over.push_with(instance, last);

            let is_sure = |literal: (Node, bool)| {
                is_inside(&literal) || matches!(self.values[literal.0 as usize], Value::Holds | Value::Fails)
            };
            if (edge.position as usize) < logged && edge.literals().all(is_sure) {
                under.push_with(instance, last);
            }
        }

        let Problem { weights, meter, .. } = self.problem;
        let weights = Vec::from_iter(
            weights[..Graph::CONSTANTS].iter().chain(part.iter().map(|&node| &weights[node as usize])).copied(),
        );
        let ((_, strategy), (may_hold, _)) =
            (nested::run(&under, &weights, meter)?, nested::run(&over, &weights, meter)?);

        let first = self.strategy.order.len();
        strategy.order.iter().for_each(|&place| self.decide(part[place as usize - Graph::CONSTANTS], Value::Holds));
        let shifted = |(places, ceiling): (std::ops::Range<usize>, usize)| {
            (first + places.start..first + places.end, first + ceiling)
        };
        self.strategy.ceilings.extend(strategy.ceilings.into_iter().map(shifted));
        for (&node, _) in part.iter().zip(&may_hold[Graph::CONSTANTS..]).filter(|&(_, &may_hold)| !may_hold) {
            self.decide(node, Value::Fails);
        }

        let is_progress = !self.decided.is_empty();
        self.propagate();
        Ok(is_progress)
    }
}
