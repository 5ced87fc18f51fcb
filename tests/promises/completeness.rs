//! A query that reaches finitely many judgments is decided, and means what the theory says.

use corules::prelude::*;

use crate::Test;

corules! {
    struct Graph { edges: &'static [(u8, u8)] }

    inductive left(from: u8) -> u8;
    rule more: left(a) -> c where left(a) -> b, exists c in self.next(b);
    rule edge: left(a) -> b where exists b in self.next(a);

    inductive double(from: u8) -> u8;
    rule join: double(a) -> c where double(a) -> b, double(b) -> c;
    rule edge: double(a) -> b where exists b in self.next(a);

    /// The distance to node 0, where 9 stands for "never".
    flexible distance(from: u8) -> u8;
    rule here: distance(0) -> 0;
    rule step: distance(a @ 1..) -> (d + 1).min(9) where
        exists b in self.next(a), distance(b) -> d, forall c in self.next(a) { distance(c) -> e, if d <= e };
    corule never: distance(1..) -> 9;

    /// Only the corule looks at the node, and the bound is computed once.
    flexible can_always_reach_zero(from: u8);
    rule step: can_always_reach_zero(a) where exists b in self.next(a), can_always_reach_zero(b);
    corule here: can_always_reach_zero(0);
}

impl Graph {
    fn next(&self, node: u8) -> impl Iterator<Item = u8> {
        self.edges.iter().filter(move |edge| edge.0 == node).map(|edge| edge.1)
    }
}

fn sorted(mut items: Vec<u8>) -> Vec<u8> {
    items.sort_unstable();
    items
}

#[test]
fn left_and_double_recursion_on_a_cycle() -> Test {
    let mut graph = Graph { edges: &[(0, 1), (1, 2), (2, 1), (2, 3), (4, 0)] }.solver();
    for (from, expected) in [(2, &[1, 2, 3][..]), (4, &[0, 1, 2, 3]), (3, &[]), (0, &[1, 2, 3])] {
        assert_eq!(sorted(graph.left(from).answers()?), expected);
        assert_eq!(sorted(graph.double(from).answers()?), expected);
    }
    Ok(())
}

#[test]
fn a_capped_output_makes_the_bound_finite() -> Test {
    let mut graph = Graph { edges: &[(1, 0), (1, 2), (2, 1), (3, 2), (3, 4), (4, 5), (5, 4)] }.solver();
    for (from, distance) in [(3, 3), (0, 0), (1, 1), (2, 2), (4, 9), (5, 9)] {
        assert_eq!(graph.distance(from).answers()?, [distance], "from {from}");
    }
    Ok(())
}

#[test]
fn a_refuted_judgment_still_counts_towards_the_bound() -> Test {
    for order in [[0, 1, 2], [2, 1, 0]] {
        let mut graph = Graph { edges: &[(1, 1), (1, 0), (2, 2)] }.solver();
        for node in order {
            assert_eq!(graph.can_always_reach_zero(node).holds()?, node == 1, "{node} in {order:?}");
        }
    }
    Ok(())
}

#[test]
fn the_same_queries_give_answers_in_the_same_order() -> Test {
    let run = || -> Result<Vec<Vec<u8>>, Undecided> {
        let mut graph = Graph { edges: &[(0, 5), (5, 3), (3, 0), (3, 7), (0, 2), (2, 6), (6, 1), (1, 4)] }.solver();
        (0..8).map(|from| graph.double(from).answers()).collect()
    };
    let first = run()?;
    for _ in 0..10 {
        assert_eq!(run()?, first);
    }
    Ok(())
}
