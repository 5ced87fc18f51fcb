//! On random rules with `match`, `at` and `else`, a diagnosis has exactly the faults that its definition gives.

use std::collections::BTreeSet;

use corules::prelude::*;
use fastrand::Rng;

use crate::tuning::randomly_tuned;

#[derive(Clone, Copy, Debug)]
enum Item {
    Step(usize),
    Silent(usize),
    Covered(usize),
    /// One of two nodes, under one message.
    Either([usize; 2]),
    Worded(bool),
    Guard(bool),
    Lemma(bool),
    Unless(bool),
}

/// One way for a node to hold: every item does, and then `last`.
#[derive(Debug)]
struct Way {
    items: Vec<Item>,
    last: bool,
}

corules! {
    struct Nodes<'a> { ways: &'a [Vec<Way>] }

    inductive truth(value: bool) else "false";
    rule it: truth(true);

    coinductive fine(n: usize) else "{n} guard";
    rule any: fine(n) where
        exists way in &self.ways[n],
        forall (i, &item) in way.items.iter().enumerate() {
            match item {
                Item::Step(m) => fine(m) at ".",
                Item::Silent(m) => fine(m),
                Item::Covered(m) => fine(m) else "{n} item {i}",
                Item::Either(pair) => { exists m in pair else "{n} item {i}", fine(m) }
                Item::Worded(value) => if value else "{n} item {i}",
                Item::Guard(value) => if value,
                Item::Lemma(value) => truth(value) at ".",
                Item::Unless(value) => !truth(!value) else "{n} item {i}",
            }
        },
        if way.last else "{n} last";
}

fn holds(item: Item, fine: &[bool]) -> bool {
    match item {
        Item::Step(m) | Item::Silent(m) | Item::Covered(m) => fine[m],
        Item::Either(pair) => pair.iter().any(|&m| fine[m]),
        Item::Worded(value) | Item::Guard(value) | Item::Lemma(value) | Item::Unless(value) => value,
    }
}

fn greatest_fixed_point(ways: &[Vec<Way>]) -> Vec<bool> {
    ways.iter().fold(vec![true; ways.len()], |fine, _| {
        let way_holds = |way: &Way| way.last && way.items.iter().all(|&item| holds(item, &fine));
        ways.iter().map(|ways| ways.iter().any(way_holds)).collect()
    })
}

fn is_stopped(way: &Way) -> bool {
    way.items.iter().any(|item| matches!(item, Item::Guard(false)))
}

/// The way in which most holds, unless there is a tie.
fn closest<'w>(ways: &'w [Way], fine: &[bool]) -> Option<&'w Way> {
    let count = |way: &Way| {
        // An item that holds counts with its `match` and its premise, and an `exists` counts by having an item.
        let of_item = |&item: &Item| 3 * usize::from(holds(item, fine)) + usize::from(matches!(item, Item::Either(_)));
        let all = way.items.iter().all(|&item| holds(item, fine));
        way.items.iter().map(of_item).sum::<usize>() + usize::from(all) + usize::from(way.last && !is_stopped(way))
    };
    let best = ways.iter().max_by_key(|way| count(way))?;
    (ways.iter().filter(|way| count(way) == count(best)).count() == 1).then_some(best)
}

/// The lines of the diagnosis of a node that fails, unless it meets a tie.
fn by_definition(ways: &[Vec<Way>], fine: &[bool], query: usize) -> Option<Vec<String>> {
    let (mut lines, mut entered, mut waiting) = (Vec::new(), BTreeSet::new(), BTreeSet::from([(0, query)]));
    while let Some((steps, n)) = waiting.pop_first() {
        if !entered.insert(n) {
            continue;
        }
        let mut report = |steps, message: String| lines.push(format!("{}: {message}", ".".repeat(steps)));
        let way = closest(&ways[n], fine)?;
        for (i, &item) in way.items.iter().enumerate().filter(|&(_, &item)| !holds(item, fine)) {
            match item {
                Item::Step(m) => waiting.extend([(steps + 1, m)]),
                Item::Silent(m) => waiting.extend([(steps, m)]),
                Item::Guard(_) => report(steps, format!("{n} guard")),
                Item::Lemma(_) => report(steps + 1, "false".to_owned()),
                _ => report(steps, format!("{n} item {i}")),
            }
        }
        if !way.last && !is_stopped(way) {
            report(steps, format!("{n} last"));
        }
    }
    lines.sort();
    Some(lines)
}

fn random_way(rng: &mut Rng, len: usize) -> Way {
    let item = |rng: &mut Rng| match (rng.u8(..11), rng.usize(..len), rng.u8(..3) > 0) {
        (0..3, m, _) => Item::Step(m),
        (3..5, m, _) => Item::Silent(m),
        (5, m, _) => Item::Covered(m),
        (6, m, _) => Item::Either([m, rng.usize(..len)]),
        (7, _, value) => Item::Worded(value),
        (8, _, value) => Item::Guard(value),
        (9, _, value) => Item::Lemma(value),
        (_, _, value) => Item::Unless(value),
    };
    Way { items: (0..rng.usize(..6)).map(|_| item(rng)).collect(), last: rng.u8(..4) > 0 }
}

#[test]
fn every_fault_of_the_closest_attempts_comes_once_by_a_shortest_trail() -> Result<(), Undecided> {
    let mut with_several = 0;
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let len = rng.usize(1..10);
        let ways: Vec<Vec<Way>> =
            (0..len).map(|_| (0..rng.usize(1..3)).map(|_| random_way(rng, len)).collect()).collect();
        let (fine, mut solver) = (greatest_fixed_point(&ways), Nodes { ways: &ways }.solver());
        solver.set_limits(randomly_tuned(rng));
        for query in 0..len {
            let diagnosis = solver.fine(query).diagnose()?;
            assert_eq!(diagnosis.is_empty(), fine[query], "seed {seed}, node {query}");
            if let Verdict::Holds(proof) = solver.fine(query).prove()? {
                solver.verify(&proof).unwrap();
            } else if let Some(expected) = by_definition(&ways, &fine, query) {
                let mut lines: Vec<_> = diagnosis.iter().map(|f| format!("{}: {}", f.trail(), f.message())).collect();
                lines.sort();
                assert_eq!(lines, expected, "seed {seed}, node {query} of {ways:?}");
                with_several += usize::from(lines.len() > 2);
            }
        }
    }
    assert!(with_several > 200, "only {with_several} diagnoses had several faults");
    Ok(())
}
