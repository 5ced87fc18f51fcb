//! Can every state that the start reaches still reach the goal?

use anyhow::Result;
use ascent::ascent_run;
use corules::prelude::*;
use fastrand::Rng;
use hashbrown::HashMap;

use super::{Answer, Contender, Job};
use crate::graph::{Graph, State};

corules! {
    struct Rules<'a> { graph: &'a Graph, goal: State }

    flexible fair(s: State);
    rule all: fair(s) where forall t in self.graph.successors(s) { fair(t) };
    corule goal: fair(s) where if s == self.goal;
    corule some: fair(s) where exists t in self.graph.successors(s), fair(t);
}

pub struct FairTermination {
    graph: Graph,
    goal: State,
}

impl FairTermination {
    /// Every state is reached, and the bound must spread to all of them from a single goal.
    pub fn full(states: u32, rng: &mut Rng) -> Self {
        Self { graph: Graph::strongly_connected(states, rng), goal: rng.u32(..states) }
    }

    pub fn tiny(rng: &mut Rng) -> Self {
        let states = rng.u32(1..50);
        Self { graph: Graph::patchy(states, rng), goal: rng.u32(..states) }
    }

    /// The start is in the complement exactly when it reaches a state outside the bound, so counting is enough.
    fn by_ascent(&self) -> bool {
        let program = ascent_run! {
            relation seen(State) = vec![(Graph::START,)];
            seen(t) <-- seen(s), for t in self.graph.successors(*s);

            relation edge(State, State);
            edge(*s, t) <-- seen(s), for t in self.graph.successors(*s);

            relation bound(State);
            bound(*s) <-- seen(s), if *s == self.goal;
            bound(*s) <-- bound(t), edge(s, t);
        };
        program.bound.len() == program.seen.len()
    }

    /// Numbers the states forwards, then searches backwards from the goal.
    fn by_hand(&self) -> bool {
        let mut ids: HashMap<State, u32> = HashMap::from([(Graph::START, 0)]);
        let mut states = vec![Graph::START];
        let mut successors = Vec::new();
        while let Some(&s) = states.get(successors.len()) {
            successors.push(self.graph.successors(s).map(|t| {
                *ids.entry(t).or_insert_with(|| {
                    states.push(t);
                    states.len() as u32 - 1
                })
            }));
        }
        let Some(&goal) = ids.get(&self.goal) else { return false };
        drop((ids, states));

        let predecessors = Predecessors::new(&successors);
        let mut bound = vec![false; successors.len()];
        bound[goal as usize] = true;
        let mut queue = vec![goal];
        let mut done = 0;
        while let Some(&t) = queue.get(done) {
            done += 1;
            for &s in predecessors.of(t) {
                if !std::mem::replace(&mut bound[s as usize], true) {
                    queue.push(s);
                }
            }
        }
        done == successors.len()
    }
}

/// Reversed edges, sorted by counting.
struct Predecessors {
    starts: Vec<u32>,
    sources: Vec<u32>,
}

impl Predecessors {
    fn new(successors: &[[u32; 3]]) -> Self {
        let mut starts = vec![0; successors.len() + 1];
        for &t in successors.as_flattened() {
            starts[t as usize] += 1;
        }
        for t in 1..starts.len() {
            starts[t] += starts[t - 1];
        }
        // Each entry now marks the end of its run, and moves to the start as the run fills.
        let mut sources = vec![0; successors.as_flattened().len()];
        for (s, targets) in (0..).zip(successors) {
            for &t in targets {
                starts[t as usize] -= 1;
                sources[starts[t as usize] as usize] = s;
            }
        }
        Self { starts, sources }
    }

    fn of(&self, t: u32) -> &[u32] {
        &self.sources[self.starts[t as usize] as usize..self.starts[t as usize + 1] as usize]
    }
}

impl Job for FairTermination {
    fn run(&self, contender: Contender) -> Result<Answer> {
        let rules = Rules { graph: &self.graph, goal: self.goal };
        Ok(Answer::Verdict(match contender {
            Contender::Holds => rules.solver().fair(Graph::START).holds()?,
            Contender::Prove => matches!(rules.solver().fair(Graph::START).prove()?, Verdict::Holds(_)),
            Contender::Ascent => self.by_ascent(),
            Contender::Hand => self.by_hand(),
        }))
    }

    fn judgments(&self) -> usize {
        self.graph.states()
    }
}
