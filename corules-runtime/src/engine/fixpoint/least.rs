//! Induction: the judgments with a finite proof are the least set that is closed under the rules.

use std::collections::VecDeque;
use std::ops::Range;

use crate::engine::{Edge, Graph, Meter, Node};

const END: u32 = u32::MAX;
const WAVE: usize = 256;
const MAX_SWEEPS: usize = 16;

/// Marks a watcher that names a head rather than a position, because the watched premise is its edge's only one.
const SOLE: u32 = 1 << 31;

/// An edge that waits for one of its premises.
#[derive(Clone, Copy)]
struct Watcher {
    next: u32,
    edge: u32,
}

/// The least fixed point of rules and corules, kept up to date as the graph grows.
///
/// An edge that cannot fire yet watches one missing premise, and moves on to the next when that arrives. All calls to
/// [`advance`](Self::advance) together take time linear in the graph.
#[derive(Default)]
pub(crate) struct Least {
    derived: Vec<bool>,
    order: Vec<Node>,
    /// How much of the log has been read.
    read: usize,
    /// How much of it is known to have no constant premise in the bound. Until one has, nothing can be derived.
    barren: usize,
    /// For each node, its first watcher. Empty until an edge has to wait.
    watched: Vec<u32>,
    watchers: Vec<Watcher>,
    /// Watchers whose premise has arrived: a queue, so that many lists are walked at once.
    woken: VecDeque<u32>,
    wave: Vec<(u32, Watcher)>,
}

impl Least {
    pub(crate) fn clear(&mut self) {
        self.derived.clear();
        self.order.clear();
        (self.read, self.barren) = (0, 0);
        self.watched.clear();
        self.watchers.clear();
    }

    /// Frees the index of a large graph that will not grow again.
    pub(crate) fn finish(&mut self) {
        if self.watchers.len() > 1 << 16 {
            (self.watched, self.watchers, self.woken) = Default::default();
        }
    }

    pub(crate) fn derived(&self) -> &[bool] {
        &self.derived
    }

    pub(crate) fn is_derived(&self, node: Node) -> bool {
        self.derived.get(node as usize) == Some(&true)
    }

    /// The derived nodes, each after the premises that derived it.
    pub(crate) fn order(&self) -> &[Node] {
        &self.order
    }

    /// Makes an axiom of a node.
    pub(crate) fn assume(&mut self, graph: &Graph, node: Node) {
        self.derived.resize(self.derived.len().max(node as usize + 1), false);
        self.derive_and_propagate(graph, node);
    }

    /// Takes in the edges that are new since the last call. Once `goal` is derived, it may leave the rest for the next.
    pub(crate) fn advance(&mut self, graph: &Graph, nodes: usize, goal: Option<Node>, meter: &Meter<'_>) {
        self.derived.resize(nodes, false);
        (self.derived[Graph::TRUE as usize], self.derived[Graph::BOUNDED as usize]) = (true, true);
        if self.order.is_empty() && self.read == 0 && !graph.mentions(self.barren, Graph::TRUE..Graph::FALSE) {
            self.barren = graph.len();
            return;
        }
        let new = self.read..graph.len();
        self.read = new.end;

        // Sweeps need no index, and one often does it all. In a large graph they are so much cheaper than waking
        // watchers that they go on for as long as each adds half again to what they have derived.
        let before = self.order.len();
        for _ in 0..if new.len() < 1 << 16 { 1 } else { MAX_SWEEPS } {
            let so_far = self.order.len() - before;
            meter.note_work(new.len());
            if !self.sweep(graph, new.clone()) {
                return;
            }
            if goal.is_some_and(|goal| self.derived[goal as usize]) {
                self.read = new.start;
                return;
            }
            if 2 * (self.order.len() - before) < (3 * so_far).max(1) {
                break;
            }
        }

        self.watched.resize(nodes, END);
        for edge in graph.edges(new) {
            let head = edge.head;
            if self.derived[head as usize] {
                continue;
            }
            let Some(premise) = self.missing(edge) else {
                self.derive_and_propagate(graph, head);
                continue;
            };
            let edge = if edge.has_one_premise() { SOLE | head } else { edge.position };
            let next = std::mem::replace(&mut self.watched[premise as usize], self.watchers.len() as u32);
            if self.watchers.len() == self.watchers.capacity() {
                self.watchers.reserve_exact((self.watchers.len() / 8).max(64));
            }
            self.watchers.push(Watcher { next, edge });
        }
    }

    /// Fires the edges that can fire, and gives whether any could not.
    fn sweep(&mut self, graph: &Graph, words: Range<usize>) -> bool {
        let mut is_stuck = false;
        for edge in graph.edges(words) {
            if !self.derived[edge.head as usize] {
                match self.missing(edge) {
                    None => self.derive_and_propagate(graph, edge.head),
                    Some(_) => is_stuck = true,
                }
            }
        }
        is_stuck
    }

    fn missing(&self, edge: Edge<'_>) -> Option<Node> {
        edge.premises().find(|&premise| !self.derived[premise as usize])
    }

    fn derive(&mut self, node: Node) {
        if !std::mem::replace(&mut self.derived[node as usize], true) {
            self.order.push(node);
        }
    }

    fn derive_and_propagate(&mut self, graph: &Graph, node: Node) {
        let announced = self.order.len();
        self.derive(node);
        if self.watched.get(node as usize).is_some_and(|&first| first != END) {
            self.propagate(graph, announced);
        }
    }

    /// Wakes the watchers of the nodes from `order[announced]` on. Each loop does one kind of memory access for a
    /// whole wave of watchers, so that their cache misses overlap.
    #[inline(never)]
    fn propagate(&mut self, graph: &Graph, mut announced: usize) {
        let mut wave = std::mem::take(&mut self.wave);
        loop {
            for &node in &self.order[announced..] {
                self.woken.push_back(self.watched.get(node as usize).map_or(END, |&first| first));
            }
            announced = self.order.len();
            if self.woken.is_empty() {
                break;
            }
            // The ends of lists are skipped without a branch.
            let mut len = 0;
            wave.resize(self.woken.len().min(WAVE), (END, Watcher { next: END, edge: 0 }));
            for index in self.woken.drain(..wave.len()) {
                wave[len].0 = index;
                len += usize::from(index != END);
            }
            wave.truncate(len);
            wave.iter_mut().for_each(|(index, watcher)| *watcher = self.watchers[*index as usize]);
            wave.iter()
                .for_each(|(_, watcher)| graph.prefetch(if watcher.edge & SOLE == 0 { watcher.edge } else { 0 }));
            for (index, Watcher { next, edge }) in wave.drain(..) {
                self.woken.push_back(next);
                if edge & SOLE != 0 {
                    self.derive(edge & !SOLE);
                } else {
                    self.advance_watcher(index, graph.edge(edge));
                }
            }
        }
        self.wave = wave;
    }

    fn advance_watcher(&mut self, index: u32, edge: Edge<'_>) {
        if self.derived[edge.head as usize] {
            return;
        }
        match self.missing(edge) {
            None => self.derive(edge.head),
            Some(premise) => {
                self.watchers[index as usize].next = std::mem::replace(&mut self.watched[premise as usize], index)
            }
        }
    }
}
