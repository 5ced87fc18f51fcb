//! Queries a library's system, and reaches corules only through the library's re-export.

use library::corules::{Colist, Undecided};
use library::{Graph, ReachesInd};

#[cfg(test)]
mod threads;

library::corules::corules! {
    struct Routes<'a>(std::cell::RefCell<library::GraphSolver<'a>>);

    inductive round_trip(a: usize, b: usize);
    #[cfg(not(doc))]
    rule both_ways: round_trip(a, b) where
        forall (from, to) in [(a, b), (b, a)] { if self.0.borrow_mut().reaches(from).is(to).holds()? };
}

fn main() -> Result<(), Undecided> {
    let edges = [vec![1], vec![2], vec![1]];
    let mut graph = Graph { edges: &edges }.solver();

    let proof = graph.reaches(0).is(2).prove()?.into_result().expect("there is a path");
    let (mut at, mut path) = (&proof, Vec::new());
    loop {
        path.push(at.judgment().from);
        match at.rule() {
            ReachesInd::Here => break,
            ReachesInd::Step(rest) => at = rest,
        }
    }
    assert_eq!(path, [0, 1, 2]);

    let mut routes = Routes(graph.into()).solver();
    assert!(routes.round_trip(1, 2).holds()? && !routes.round_trip(0, 2).holds()?);
    assert!(library::is_positive(Colist::cycle([1, 2]))?);
    println!("{proof}");
    Ok(())
}
