//! A call with very many items costs about as much as the items up to the one that decides it.

use corules::__private::{Activity, count};
use corules::prelude::*;

use crate::Test;
use crate::counter::Counter;

corules! {
    /// Of the items `0..width` of the shelf `None`, only the one at `odd` differs from the others.
    struct Shelf { width: u32, odd: u32, counter: Counter }

    inductive has_odd(item: Option<u32>);
    rule some: has_odd(None) where exists item in self.items(), has_odd(Some(item));
    rule odd: has_odd(Some(item)) where if item == self.odd;

    coinductive all_plain(item: Option<u32>);
    rule every: all_plain(None) where forall item in self.items() { all_plain(Some(item)) };
    rule plain: all_plain(Some(item)) where if item != self.odd, all_plain(None);

    /// The odd item closes a cycle.
    coinductive returns(item: Option<u32>);
    rule some: returns(None) where exists item in self.items(), returns(Some(item));
    rule back: returns(Some(item)) where if item == self.odd, returns(None);

    flexible bounded(item: Option<u32>);
    rule some: bounded(None) where exists item in self.items(), bounded(Some(item));
    rule back: bounded(Some(item)) where if item == self.odd, bounded(None);
    corule item: bounded(Some(_));

    #[priority(1)]
    coinductive often(item: u32);
    rule odd: often(item) where if item == self.odd, soon();
    inductive soon();
    rule some: soon() where exists item in self.items(), often(item);

    inductive find(item: Option<u32>) -> u32;
    rule some: find(None) -> found where exists item in self.items(), find(Some(item)) -> found;
    rule odd: find(Some(item)) -> item where if item == self.odd;

    inductive stocked();
    rule lemma: stocked() where has_odd(None);
    inductive bare();
    rule negated: bare() where !has_odd(None);
    inductive varied();
    rule negated: varied() where !all_plain(None);

    /// The inner loop is the wide one.
    inductive in_rows(item: Option<u32>);
    rule each: in_rows(None) where forall _ in 0..2 { exists item in self.items(), in_rows(Some(item)) };
    rule odd: in_rows(Some(item)) where if item == self.odd;

    /// The shelf is at the end of an aisle.
    inductive fetches(left: u32, item: Option<u32>);
    rule aisle: fetches(left @ 1.., None) where if self.counter.tick(true), fetches(left - 1, None);
    rule some: fetches(0, None) where exists item in self.items(), fetches(0, Some(item));
    rule odd: fetches(0, Some(item)) where if item == self.odd;

    coinductive inspects(left: u32, item: Option<u32>);
    rule aisle: inspects(left @ 1.., None) where if self.counter.tick(true), inspects(left - 1, None);
    rule every: inspects(0, None) where forall item in self.items() { inspects(0, Some(item)) };
    rule plain: inspects(0, Some(item)) where if item != self.odd;

    /// Binary trees of 8191 nodes, where each 64th leaf is a shelf. Its items all lead to node zero, which holds.
    coinductive stores(node: u32);
    rule fork: stores(node @ 1..4096) where stores(2 * node), stores(2 * node + 1);
    rule every: stores(node @ 4096..) where forall _ in self.items_at(node) { stores(0) };
    rule zero: stores(0);

    coinductive sells(node: u32);
    rule fork: sells(node @ 1..4096) where sells(2 * node), sells(2 * node + 1);
    rule some: sells(node @ 4096..) where sells(0), exists _ in self.items_at(node), sells(1);
    rule zero: sells(0);
}

impl Shelf {
    fn items(&self) -> impl Iterator<Item = u32> {
        (0..self.width).filter(|_| self.counter.tick(true))
    }

    fn items_at(&self, leaf: u32) -> std::ops::Range<u32> {
        0..if leaf % 64 == 63 { self.width } else { 1 }
    }
}

type Ask = fn(&mut ShelfSolver) -> Result<bool, Undecided>;

/// Each with its verdict if the odd item is on the shelf. Without it, the verdict is the opposite.
const QUERIES: [(&str, bool, Ask); 11] = [
    ("exists", true, |solver| solver.has_odd(None).holds()),
    ("forall", false, |solver| solver.all_plain(None).holds()),
    ("a cycle", true, |solver| solver.returns(None).holds()),
    ("flexible", true, |solver| solver.bounded(None).holds()),
    ("mixed", true, |solver| solver.soon().holds()),
    ("an output", true, |solver| solver.find(None).holds()),
    ("an earlier group", true, |solver| solver.stocked().holds()),
    ("a negated exists", false, |solver| solver.bare().holds()),
    ("a negated forall", true, |solver| solver.varied().holds()),
    ("an exists in a forall", true, |solver| solver.in_rows(None).holds()),
    ("an empty diagnosis", true, |solver| Ok(solver.has_odd(None).diagnose()?.is_empty())),
];

const WIDE: u32 = 1_000_000;

fn shelf(width: u32, odd: u32) -> ShelfSolver {
    Shelf { width, odd, counter: Counter::default() }.solver()
}

/// The evaluations, and the engine's own work.
#[track_caller]
fn cost(mut solver: ShelfSolver, (what, expected, ask): (&str, bool, Ask)) -> [u64; 2] {
    assert_eq!(ask(&mut solver), Ok(expected), "{what}");
    [solver.as_system().counter.count(), count(&mut solver, Activity::Work)]
}

#[test]
fn the_items_far_behind_the_decisive_one_cost_nothing() {
    for query @ (what, ..) in QUERIES {
        for odd in [0, 5, 1000] {
            let [narrow, wide] = [WIDE / 10, WIDE].map(|width| cost(shelf(width, odd), query));
            assert_eq!(narrow, wide, "{what}, at item {odd}");
            let left_to_right = u64::from(odd + 1) * if what == "an exists in a forall" { 2 } else { 1 };
            assert!(wide[0] < 1000 + 100 * left_to_right, "{what}, at item {odd}: {} evaluations", wide[0]);
        }
    }
}

#[test]
fn a_call_that_needs_all_its_items_is_decided_in_linear_work() {
    for (what, expected, ask) in QUERIES {
        for has_odd in [true, false] {
            let query = (what, expected == has_odd, ask);
            let [small, large] = [500, 4000].map(|width| cost(shelf(width, width - u32::from(has_odd)), query));
            assert!((0..2).all(|i| large[i] <= 16 * small[i]), "{what}, {has_odd}: from {small:?} to {large:?}");
        }
    }
}

#[test]
fn a_wide_call_late_in_a_large_search_is_cut_short_too() {
    const AISLE: u32 = 30_000;
    let queries: [(&str, bool, Ask); 2] = [
        ("exists", true, |solver| solver.fetches(AISLE, None).holds()),
        ("forall", false, |solver| solver.inspects(AISLE, None).holds()),
    ];
    for query @ (what, ..) in queries {
        let [evaluations, _] = cost(shelf(10 * WIDE, 0), query);
        assert!(evaluations < 100 * u64::from(AISLE), "{what}: {evaluations} evaluations");
    }
}

#[test]
fn a_wide_call_may_be_cut_short_in_a_round_whose_look_ups_are_batched() {
    let asks: [Ask; 2] = [|solver| solver.stores(1).holds(), |solver| solver.sells(1).holds()];
    for ask in asks {
        let mut solver = shelf(200, 0);
        assert_eq!(ask(&mut solver), Ok(true));
        assert!(count(&mut solver, Activity::Batch) > 0);
    }
}

#[test]
fn a_call_that_was_cut_short_still_gives_all_its_answers_and_its_evidence() -> Test {
    for odd in [0, 127, 128, 129, 2999] {
        let mut solver = shelf(3000, odd);
        for (what, expected, ask) in QUERIES {
            assert_eq!(ask(&mut solver), Ok(expected), "{what}, at item {odd}");
        }
        assert_eq!(solver.find(None).answers()?, [odd]);
        let derivation = solver.in_rows(None).prove()?.into_result()?;
        solver.verify(&derivation)?;
        let witness = solver.bounded(None).prove()?.into_result()?;
        solver.verify(&witness)?;
        let mixed = solver.soon().prove()?.into_result()?;
        solver.verify(&mixed)?;
        assert!(!solver.inspects(0, None).prove()?.holds());
        assert_eq!(solver.inspects(0, None).diagnose()?.len(), 1);
    }
    Ok(())
}
