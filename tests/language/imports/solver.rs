//! There is one solver for all the blocks.

use std::cell::Cell;
use std::num::ParseIntError;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use corules::prelude::*;
use corules::{CancelToken, Limit};

use crate::Test;

corules! {
    struct Graph { edges: Vec<Vec<usize>>, runs: Cell<u32>, token: CancelToken }

    inductive reaches(from: usize) -> usize;
    rule here: reaches(a) -> a where if self.count_run();
    rule step: reaches(a) -> c where exists &b in &self.edges[a], reaches(b) -> c;

    inductive counts(n: u64, end: u64);
    rule done: counts(n, n);
    rule on: counts(n, end) where if n != end, counts(n + 1, end);

    coinductive cancels(n: u64);
    rule on: cancels(n) where let () = if n == 100 { self.token.cancel() }, cancels(n + 1);

    inductive positive(text: &'static str);
    rule parsed: positive(text) where if text.parse::<i32>().map_err(Undecided::other)? > 0;
}

impl Graph {
    fn new(edges: &[&[usize]]) -> Self {
        Graph { edges: edges.iter().map(|next| next.to_vec()).collect(), runs: Cell::new(0), token: CancelToken::new() }
    }

    fn count_run(&self) -> bool {
        self.runs.set(self.runs.get() + 1);
        true
    }
}

corules! {
    struct Routes { graph: Graph }

    extern reaches(from: usize) -> usize in self.graph;
    extern counts(n: u64, end: u64) in self.graph;
    extern cancels(n: u64) in self.graph;
    extern positive(text: &'static str) in self.graph;

    inductive round_trip(a: usize, b: usize);
    rule both_ways: round_trip(a, b) where reaches(a) -> b, reaches(b) -> a;
}

corules! {
    struct Trips { routes: Routes }

    extern round_trip(a: usize, b: usize) in self.routes;
    extern reaches(from: usize) -> usize in self.routes;
    extern counts(n: u64, end: u64) in self.routes;
    extern cancels(n: u64) in self.routes;
    extern positive(text: &'static str) in self.routes;

    inductive one_way(a: usize, b: usize);
    rule no_return: one_way(a, b) where reaches(a) -> b, !round_trip(a, b);

    inductive counts_each(ends: Vec<u64>);
    rule all: counts_each(ends) where forall end in ends { counts(0, end) };

    inductive cancelled();
    rule below: cancelled() where cancels(0);

    inductive accepted(text: &'static str);
    rule below: accepted(text) where positive(text);
}

fn trips(edges: &[&[usize]]) -> TripsSolver {
    Trips { routes: Routes { graph: Graph::new(edges) } }.solver()
}

fn runs(trips: &TripsSolver) -> u32 {
    trips.as_system().routes.graph.runs.get()
}

#[test]
fn a_third_block_shares_the_tables_of_the_first() -> Test {
    let mut trips = trips(&[&[1], &[2], &[1]]);
    assert_eq!(trips.reaches(0).answers()?.len(), 3);
    let before = runs(&trips);
    assert!(before >= 3 && trips.round_trip(1, 2).holds()? && trips.one_way(0, 2).holds()?);
    assert_eq!(runs(&trips), before);
    Ok(())
}

#[test]
fn edit_forgets_in_every_block() -> Test {
    let mut trips = trips(&[&[1], &[]]);
    assert!(trips.one_way(0, 1).holds()?);
    trips.edit(|trips| trips.routes.graph.edges[1].push(0));
    assert!(!trips.one_way(0, 1).holds()? && trips.round_trip(0, 1).holds()?);
    Ok(())
}

#[test]
fn grow_keeps_what_every_block_has_settled() -> Test {
    let mut trips = trips(&[&[1], &[0]]);
    assert!(trips.reaches(0).answers()?.len() == 2 && trips.round_trip(0, 1).holds()?);
    let before = runs(&trips);
    trips.grow(|trips| trips.routes.graph.edges.push(vec![0]));
    assert!(trips.round_trip(0, 1).holds()? && trips.one_way(2, 1).holds()?);
    assert_eq!(runs(&trips), before + 1, "only the new node runs");
    Ok(())
}

#[test]
fn each_limit_stops_the_lowest_block_and_does_no_harm() -> Test {
    let (mut trips, limits) = (trips(&[]), Limits::default);
    for (limits, limit) in [
        (limits().judgments(500), Limit::Judgments(500)),
        (limits().steps(500), Limit::Steps(500)),
        (limits().depth(500), Limit::Depth(500)),
        (limits().memory(1 << 16), Limit::Memory(1 << 16)),
    ] {
        trips.set_limits(limits);
        let undecided = trips.counts_each(vec![u64::MAX]).holds().unwrap_err();
        assert_eq!((undecided.limit(), undecided.predicate()), (Some(limit), Some("counts")));
        assert!(trips.counts_each(vec![3]).holds()? && !trips.positive("0").holds()?);
    }
    Ok(())
}

#[test]
fn the_premises_of_one_query_share_one_allowance() -> Test {
    let limited = || trips(&[]).with_limits(Limits::default().steps(20_000));
    assert!(limited().counts_each(vec![400]).holds()?);
    let undecided = limited().counts_each((300..400).collect()).holds().unwrap_err();
    assert_eq!(undecided.limit(), Some(Limit::Steps(20_000)));
    Ok(())
}

#[test]
fn a_timeout_and_a_cancellation_reach_the_lowest_block() {
    let (mut trips, moment) = (trips(&[]), Duration::from_millis(1));
    trips.set_limits(Limits::default().timeout(moment));
    assert_eq!(trips.counts_each(vec![u64::MAX]).holds().unwrap_err().limit(), Some(Limit::Timeout(moment)));

    trips.set_limits(Limits::default().cancel_on(&trips.as_system().routes.graph.token));
    assert_eq!(trips.cancelled().holds().unwrap_err().limit(), Some(Limit::Cancelled));
}

#[test]
fn an_error_or_a_panic_in_the_lowest_block_comes_out() -> Test {
    let mut trips = trips(&[&[1], &[7], &[2]]);
    let undecided = trips.accepted("x").holds().unwrap_err();
    assert!(std::error::Error::source(&undecided).is_some_and(|error| error.is::<ParseIntError>()));
    assert!(catch_unwind(AssertUnwindSafe(|| trips.one_way(0, 2).holds())).is_err());
    assert!(trips.accepted("1").holds()? && trips.round_trip(2, 2).holds()?);
    Ok(())
}

corules! {
    struct Changes { old: Routes, new: Graph }

    extern round_trip(a: usize, b: usize) in self.old;
    extern reaches(from: usize) -> usize in self.new;

    inductive kept(a: usize, b: usize);
    rule still: kept(a, b) where round_trip(a, b), reaches(a) -> b;
}

#[test]
fn two_fields_with_one_type_of_block_have_tables_of_their_own() -> Test {
    let changes = |new| Changes { old: Routes { graph: Graph::new(&[&[1], &[0]]) }, new: Graph::new(new) }.solver();
    assert!(!changes(&[&[], &[]]).kept(0, 1).holds()?);

    let mut equal = changes(&[&[1], &[0]]);
    assert!(equal.round_trip(0, 1).holds()?);
    assert_eq!(equal.as_system().new.runs.get(), 0);
    assert!(equal.kept(0, 1).holds()? && equal.as_system().new.runs.get() > 0);
    Ok(())
}

#[test]
fn a_node_of_a_proof_is_verified_for_each_field_that_it_stands_in() -> Test {
    let here = |n| Derivation::new(Reaches::new(n, n), ReachesInd::Here);
    let step = |a, b| Derivation::new(Reaches::new(a, b), ReachesInd::Step(here(b)));
    let shared = step(0, 1);
    let round_trip = Derivation::new(RoundTrip::new(0, 1), RoundTripInd::BothWays(shared.clone(), step(1, 0)));
    let proof = Derivation::new(Kept::new(0, 1), KeptInd::Still(round_trip, shared));

    let changes = |old, new| Changes { old: Routes { graph: Graph::new(old) }, new: Graph::new(new) }.solver();
    let (ring, broken): (&[&[usize]], &[&[usize]]) = (&[&[1], &[0]], &[&[], &[0]]);
    assert!(changes(ring, ring).verify(&proof).is_ok());
    assert!(changes(ring, broken).verify(&proof).is_err() && changes(broken, ring).verify(&proof).is_err());
    Ok(())
}
