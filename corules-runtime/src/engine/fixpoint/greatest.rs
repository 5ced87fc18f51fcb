//! Coinduction: the judgments with a possibly infinite proof are the greatest set that is consistent with the rules.

use super::meaning::Problem;
use crate::engine::{Adjacency, Edge, Graph, Node};

const BROKEN: u32 = u32::MAX;
const WAVE: usize = 32;

/// The greatest fixed point of the rules, without the corules, inside a given set of nodes.
///
/// Each node counts the edges that still support it, and dies with the last of them. Linear in the graph.
#[derive(Default)]
pub(super) struct Greatest {
    alive: Vec<bool>,
    support: Vec<u32>,
    /// The positions of the edges whose premises were all alive when last seen.
    intact: Vec<u32>,
    /// Dead nodes whose uses are not broken yet.
    dying: Vec<Node>,
}

impl Greatest {
    pub(super) fn alive(&self) -> &[bool] {
        &self.alive
    }

    /// Works out which nodes are alive, inside `bound` if there is one. It may stop once `goal` is dead.
    pub(super) fn run(&mut self, problem: Problem<'_>, bound: Option<&[bool]>, goal: Option<Node>) {
        let (Problem { graph, nodes, .. }, goal) = (problem, goal.unwrap_or(Graph::TRUE));
        problem.meter.note_work(nodes + graph.len());
        self.alive.clear();
        match bound {
            Some(bound) => self.alive.extend_from_slice(bound),
            None => self.alive.resize(nodes, true),
        }
        (0..Graph::CONSTANTS).for_each(|node| self.alive[node] = node as Node == Graph::TRUE);

        let can_die =
            bound.is_some() || !problem.is_total || graph.mentions(0, Graph::BOUNDED..Graph::CONSTANTS as Node);
        if !(can_die && self.alive[goal as usize] && self.count_support(graph)) {
            return;
        }
        // Calls are logged from the root down, and answers from the leaves up, so deaths travel one way or the other.
        if problem.group.has_outputs {
            self.intact.reverse();
        }
        // Sweeps go on while each drops a quarter of the edges, which keeps them linear. Each way gets a try.
        let mut tries = 2;
        while tries > 0 {
            let before = self.intact.len();
            if !self.sweep(graph) || !self.alive[goal as usize] {
                return;
            }
            if 4 * self.intact.len() > 3 * before {
                tries -= 1;
                self.intact.reverse();
            }
        }
        self.propagate(graph);
    }

    /// Gives whether any node died for want of support.
    fn count_support(&mut self, graph: &Graph) -> bool {
        self.support.clear();
        self.support.resize(self.alive.len(), 0);
        self.intact.clear();
        self.intact.reserve_exact(self.alive.len());
        for edge in graph.edges(0..graph.len()) {
            let head = edge.head as usize;
            if !edge.is_corule() && self.alive[head] && is_intact(edge, &self.alive) {
                self.support[head] += 1;
                self.intact.push(edge.position);
            }
        }
        let mut any_died = false;
        for (alive, &support) in self.alive.iter_mut().zip(&self.support).skip(Graph::CONSTANTS) {
            any_died |= *alive & (support == 0);
            *alive &= support != 0;
        }
        any_died
    }

    /// One pass with no index, which often does it all. Gives whether any node died.
    fn sweep(&mut self, graph: &Graph) -> bool {
        let (alive, support) = (&mut self.alive[..], &mut self.support[..]);
        let (mut kept, mut any_died) = (0, false);
        for place in 0..self.intact.len() {
            let edge = graph.edge(self.intact[place]);
            // Which edges break is hard to predict, so nothing branches on it.
            let (head, is_intact) = (edge.head as usize, is_intact(edge, alive));
            self.intact[kept] = edge.position;
            kept += usize::from(is_intact);
            support[head] -= u32::from(!is_intact);
            alive[head] = support[head] != 0;
            any_died |= support[head] == 0;
        }
        self.intact.truncate(kept);
        any_died
    }

    fn propagate(&mut self, graph: &Graph) {
        let mut heads = std::mem::take(&mut self.intact);
        // For each premise, the places in `heads` of the edges that have it.
        let uses = Adjacency::new(self.alive.len(), |pairs| {
            for (place, &position) in (0..).zip(&heads) {
                for premise in graph.edge(position).premises() {
                    pairs.add(premise, place);
                }
            }
        });
        heads.iter_mut().for_each(|slot| *slot = graph.edge(*slot).head);
        let breaks_some = |&node: &Node| !self.alive[node as usize] && !uses.of(node).is_empty();
        self.dying.extend((0..self.alive.len() as Node).filter(breaks_some));

        // The latest deaths first, which stays near what is cached, and several at once, so that misses overlap.
        while !self.dying.is_empty() {
            let (mut wave, len) = ([0; WAVE], self.dying.len().min(WAVE));
            wave.iter_mut().zip(self.dying.drain(self.dying.len() - len..)).for_each(|(slot, node)| *slot = node);
            for &node in &wave[..len] {
                for &index in uses.of(node) {
                    let head = std::mem::replace(&mut heads[index as usize], BROKEN);
                    if head != BROKEN {
                        self.withdraw(head);
                    }
                }
            }
        }
        self.intact = heads;
    }

    fn withdraw(&mut self, head: Node) {
        let support = &mut self.support[head as usize];
        *support -= 1;
        if *support == 0 {
            self.alive[head as usize] = false;
            self.dying.push(head);
        }
    }
}

fn is_intact(edge: Edge<'_>, alive: &[bool]) -> bool {
    edge.premises().fold(true, |so_far, premise| so_far & alive[premise as usize])
}
