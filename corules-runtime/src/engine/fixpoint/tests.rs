//! Against naive iteration, on graphs large enough for repeated sweeps and for waves of watchers.

use fastrand::Rng;

use super::greatest::Greatest;
use super::least::Least;
use super::meaning::Problem;
use crate::engine::{Graph, Instance, Limits, Meter, Node};
use crate::rules::{GroupInfo, Kind};

struct Rule {
    head: Node,
    is_corule: bool,
    premises: Vec<Node>,
}

/// From a few axioms, what is derived spreads far or dies out, depending on the seed.
fn random_rules(nodes: u32, rng: &mut Rng) -> Vec<Rule> {
    let (rules, most_premises) = (nodes * rng.u32(1..5), rng.usize(1..=4));
    let rule = |place| Rule {
        head: rng.u32(Graph::CONSTANTS as u32..nodes),
        is_corule: rng.u8(..4) == 0,
        premises: (0..if place % (nodes / 2) == 1 { 0 } else { rng.usize(1..=most_premises) })
            .map(|_| rng.u32(Graph::CONSTANTS as u32..nodes))
            .collect(),
    };
    (0..rules).map(rule).collect()
}

fn log(graph: &mut Graph, rules: &[Rule]) {
    for rule in rules {
        graph.push(rule.premises.iter().fold(Instance::new(rule.head, rule.is_corule), |at, &p| at.with_premise(p)));
    }
}

/// Applies the rules to `set` until it is stable, within `bound`.
fn iterate<'a>(rules: impl Iterator<Item = &'a Rule> + Clone, mut set: Vec<bool>, bound: &[bool]) -> Vec<bool> {
    loop {
        let mut next = vec![false; set.len()];
        for rule in rules.clone().filter(|rule| rule.premises.iter().all(|&premise| set[premise as usize])) {
            next[rule.head as usize] = bound[rule.head as usize];
        }
        if next == set {
            return set;
        }
        set = next;
    }
}

#[test]
fn fixed_points_are_those_of_the_definition() {
    let mut partial = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let nodes = if seed % 40 == 0 { 20_000 } else { rng.usize(6..200) };
        let (rules, everything) = (random_rules(nodes as u32, rng), vec![true; nodes]);
        let bound = iterate(rules.iter(), vec![false; nodes], &everything);
        let steps = || rules.iter().filter(|rule| !rule.is_corule);
        partial += usize::from((4..nodes - 4).contains(&bound.iter().filter(|&&derived| derived).count()));

        let (mut graph, mut least) = (Graph::default(), Least::default());
        let limits = Limits::default();
        let meter = &Meter::new(&limits);
        for part in rules.chunks(rules.len().div_ceil(rng.usize(1..4))) {
            log(&mut graph, part);
            least.advance(&graph, nodes, None, meter);
        }
        let real = Graph::CONSTANTS..;
        assert_eq!(least.derived()[real.clone()], bound[real.clone()], "seed {seed}");

        let mut rank = vec![usize::MAX; nodes];
        least.order().iter().enumerate().for_each(|(place, &node)| rank[node as usize] = place);
        let mut justified = vec![false; nodes];
        for Rule { head, premises, .. } in &rules {
            justified[*head as usize] |= premises.iter().all(|&premise| rank[premise as usize] < rank[*head as usize]);
        }
        assert!(least.order().iter().all(|&node| justified[node as usize]), "seed {seed}");

        let (mut greatest, has_outputs) = (Greatest::default(), seed % 3 == 0);
        let group = GroupInfo { kind: Kind::Flexible, has_outputs, ..GroupInfo::default() };
        let problem = Problem { group, graph: &graph, nodes, logged: None, is_total: false, weights: &[], meter };
        for (within, expected) in [(None, &everything), (Some(least.derived()), &bound)] {
            let expected = iterate(steps(), expected.clone(), expected);
            greatest.run(problem, within, None);
            assert_eq!(greatest.alive()[real.clone()], expected[real.clone()], "seed {seed}");
        }
    }
    assert!(partial > 100, "only {partial} bounds were neither nearly empty nor nearly full");
}
