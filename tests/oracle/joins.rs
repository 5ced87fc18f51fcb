//! Random monotone systems over sets of bits, against naive iteration. The same rules run with their outputs joined,
//! kept apart, and coinductive, which covers `yield` and `answers` in each.

use std::collections::BTreeSet;

use corules::__private::{Activity, count};
use corules::prelude::*;
use fastrand::Rng;

use crate::session::seeds;
use crate::tuning::{Coverage, randomly_tuned};

const ALL_BITS: u8 = 0b111;

/// One way to give `set(n)` an output.
#[derive(Clone, Debug)]
enum Gives {
    Constant(u8),
    Turned(usize, u8),
    Common(usize, usize),
    /// A flag before the set, or after it.
    Guarded(usize, usize),
    Checked(usize, usize),
    /// The second set, once the first has these bits.
    Unlocked(usize, u8, usize),
    /// For each bit of the first set, the set so far after the second.
    Indexed(usize, usize),
    /// What is common to one choice from each list.
    Chosen(Vec<Vec<usize>>),
    /// The same, where a choice is a flag and gives its own bits, and with one more set.
    Flagged(Vec<Vec<(usize, u8)>>, usize),
    /// The same as `Chosen`, where a choice needs the flags of its list, or else that of the node after it.
    Backed(Vec<Vec<usize>>),
    /// The union of some sets, and another one turned.
    United(Vec<usize>, usize),
}

/// One way for `flag(n)` to hold.
#[derive(Clone, Debug)]
enum Raises {
    Always,
    Has(usize, u8),
    Defined(usize),
    Both(usize, usize),
    /// Each is a set with some bits, or a flag.
    Every(Vec<(usize, Option<u8>)>),
}

#[derive(Debug)]
struct Node {
    gives: Vec<Gives>,
    raises: Vec<Raises>,
}

fn turn(bits: u8) -> u8 {
    (bits << 1 | bits >> 2) & ALL_BITS
}

fn members(bits: u8) -> impl Iterator<Item = usize> {
    (0..3).filter(move |bit| bits >> bit & 1 == 1)
}

fn common(sets: &[u8]) -> u8 {
    sets.iter().fold(ALL_BITS, |common, set| common & set)
}

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Joined,
    Apart,
    Coinductive,
}

#[derive(Clone, PartialEq)]
struct Model {
    sets: Vec<BTreeSet<u8>>,
    flags: Vec<bool>,
}

impl Model {
    fn new(nodes: &[Node], reading: Reading) -> Self {
        let is_full = reading == Reading::Coinductive;
        let set = BTreeSet::from_iter((0..=ALL_BITS).filter(|_| is_full));
        let mut model = Model { sets: vec![set; nodes.len()], flags: vec![is_full; nodes.len()] };
        loop {
            let outputs = |node: &Node| {
                let all = node.gives.iter().flat_map(|gives| model.outputs(gives));
                if reading == Reading::Joined { all.reduce(|a, b| a | b).into_iter().collect() } else { all.collect() }
            };
            let flags = nodes.iter().map(|node| node.raises.iter().any(|raises| model.holds(raises))).collect();
            let next = Model { sets: nodes.iter().map(outputs).collect(), flags };
            if next == model {
                return model;
            }
            model = next;
        }
    }

    fn outputs(&self, gives: &Gives) -> Vec<u8> {
        let of = |n: usize| Vec::from_iter(self.sets[n % self.sets.len()].iter().copied());
        let pairs = |left: Vec<u8>, right: Vec<u8>, merge: fn(u8, u8) -> u8| -> Vec<u8> {
            left.iter().flat_map(|&a| right.iter().map(move |&b| merge(a, b))).collect()
        };
        let meet = |left, right| pairs(left, right, |a, b| a & b);
        match *gives {
            Gives::Constant(bits) => vec![bits],
            Gives::Turned(m, mask) => of(m).into_iter().map(|a| turn(a) & mask).collect(),
            Gives::Common(m, k) => meet(of(m), of(k)),
            Gives::Guarded(f, m) | Gives::Checked(m, f) => of(m).into_iter().filter(|_| self.flags[f]).collect(),
            Gives::Unlocked(m, bits, k) => of(k).into_iter().filter(|_| self.has(m, bits)).collect(),
            Gives::Indexed(m, k) => of(m).into_iter().flat_map(members).flat_map(|bit| of(k + bit)).collect(),
            Gives::Chosen(ref lists) => {
                lists.iter().map(|list| list.iter().flat_map(|&m| of(m)).collect()).fold(vec![ALL_BITS], meet)
            }
            Gives::Flagged(ref lists, k) => {
                let raised = |list: &Vec<(usize, u8)>| list.iter().filter(|c| self.flags[c.0]).map(|c| c.1).collect();
                lists.iter().map(raised).fold(of(k), meet)
            }
            Gives::Backed(ref lists) => {
                let backed = |list: &Vec<usize>| {
                    let is_backed =
                        |&&m: &&usize| list.iter().all(|&f| self.flags[f] || self.flags[(m + 1) % self.flags.len()]);
                    list.iter().filter(is_backed).flat_map(|&m| of(m)).collect()
                };
                lists.iter().map(backed).fold(vec![ALL_BITS], meet)
            }
            Gives::United(ref list, k) => {
                let last = of(k).into_iter().map(turn).collect();
                list.iter().fold(last, |union, &m| pairs(union, of(m), |a, b| a | b))
            }
        }
    }

    fn has(&self, n: usize, bits: u8) -> bool {
        self.sets[n].iter().any(|set| set & bits == bits)
    }

    fn holds(&self, raises: &Raises) -> bool {
        match *raises {
            Raises::Always => true,
            Raises::Has(m, bits) => self.has(m, bits),
            Raises::Defined(m) => self.has(m, 0),
            Raises::Both(f, g) => self.flags[f] && self.flags[g],
            Raises::Every(ref items) => items.iter().all(|&(n, bits)| bits.map_or(self.flags[n], |b| self.has(n, b))),
        }
    }

    /// The outputs of `only_here(n)`.
    fn only_here(&self, n: usize) -> Vec<u8> {
        let others = &self.sets[n / 2];
        self.sets[n].difference(others).copied().filter(|_| !self.flags[n]).collect()
    }
}

fn random_nodes(rng: &mut Rng, len: usize) -> Vec<Node> {
    fn list<T>(rng: &mut Rng, limit: usize, mut item: impl FnMut(&mut Rng) -> T) -> Vec<T> {
        (0..rng.usize(..limit)).map(|_| item(rng)).collect()
    }
    let node = |n: usize, rng: &mut Rng| {
        // Mostly near, so that a query needs only a part of a large system.
        let near = |rng: &mut Rng| {
            if rng.u8(..40) == 0 { rng.usize(..len) } else { (n + rng.usize(..9)).saturating_sub(3) % len }
        };
        let gives = |rng: &mut Rng| match (rng.u8(..14), near(rng), near(rng), rng.u8(..=ALL_BITS)) {
            (0..3, ..) => Gives::Constant(1 << rng.u8(..4) & ALL_BITS),
            (3..5, m, _, bits) => Gives::Turned(m, bits),
            (5, m, k, _) => Gives::Common(m, k),
            (6, m, k, _) => Gives::Guarded(m, k),
            (7, m, k, _) => Gives::Checked(m, k),
            (8, m, k, bits) => Gives::Unlocked(m, bits, k),
            (9, m, k, _) => Gives::Indexed(m, k),
            (10, ..) => Gives::Chosen(list(rng, 3, |rng| vec![near(rng), near(rng)])),
            (11, k, ..) => Gives::Flagged(list(rng, 3, |rng| list(rng, 4, |rng| (near(rng), rng.u8(..=ALL_BITS)))), k),
            (12, ..) => Gives::Backed(list(rng, 3, |rng| vec![near(rng), near(rng)])),
            (_, k, ..) => Gives::United(list(rng, 3, near), k),
        };
        let raises = |rng: &mut Rng| match (rng.u8(..8), near(rng), rng.u8(..=ALL_BITS)) {
            (0, ..) => Raises::Always,
            (1..4, m, bits) => Raises::Has(m, bits),
            (4, m, _) => Raises::Defined(m),
            (5, f, _) => Raises::Both(f, near(rng)),
            _ => Raises::Every(list(rng, 4, |rng| (near(rng), rng.bool().then(|| rng.u8(..4))))),
        };
        Node { gives: list(rng, 5, gives), raises: list(rng, 3, raises) }
    };
    (0..len).map(|n| node(n, rng)).collect()
}

/// Names the seed of a case that panics.
struct Reminder(u64);

impl Drop for Reminder {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("to repeat this case: CORULES_SEED={}", self.0);
        }
    }
}

/// Checks a query's verdict in one of the ways to ask it, with its evidence.
macro_rules! check {
    ($rng:expr, $solver:ident . $query:ident ($n:expr) $(. is ($output:expr))?, $expected:expr) => {
        match $rng.u8(..4) {
            0 => assert_eq!($solver.$query($n)$(.is($output))?.holds()?, $expected),
            1 => assert_eq!($solver.$query($n)$(.is($output))?.diagnose()?.is_empty(), $expected),
            _ => match $solver.$query($n)$(.is($output))?.prove()? {
                Verdict::Holds(proof) => {
                    assert!($expected, "{proof}");
                    let mut fresh = Rules { nodes: $solver.as_system().nodes }.solver();
                    fresh.verify(&proof).unwrap_or_else(|error| panic!("{error}\n{proof}"));
                }
                Verdict::Fails(why) => assert!(!$expected && !why.to_string().is_empty(), "{why}"),
            },
        }
    };
}

macro_rules! subject {
    ($module:ident, $reading:ident, [$($path:ident),*], [$(#[$join:meta])? $kind:ident] $($corules:tt)*) => {
        mod $module {
            use super::*;

            corules! {
                struct Rules<'a> { nodes: &'a [Node] }

                $(#[$join])?
                $kind set(n: usize) -> u8;
                rule constant: set(n) -> bits where exists &Gives::Constant(bits) in &self.nodes[n].gives;
                rule turned: set(n) -> turn(a) & mask where
                    exists &Gives::Turned(m, mask) in &self.nodes[n].gives, set(m) -> a;
                rule common: set(n) -> a & b where
                    exists &Gives::Common(m, k) in &self.nodes[n].gives, set(m) -> a, set(k) -> b;
                rule guarded: set(n) -> a where exists &Gives::Guarded(f, m) in &self.nodes[n].gives, flag(f), set(m) -> a;
                rule checked: set(n) -> a where exists &Gives::Checked(m, f) in &self.nodes[n].gives, set(m) -> a, flag(f);
                rule unlocked: set(n) -> b where
                    exists &Gives::Unlocked(m, bits, k) in &self.nodes[n].gives,
                    set(m) -> a, if a & bits == bits, set(k) -> b;
                rule indexed: set(n) -> b where
                    exists &Gives::Indexed(m, k) in &self.nodes[n].gives,
                    set(m) -> a, exists bit in members(a), set((k + bit) % self.nodes.len()) -> b;
                rule chosen: set(n) -> common(&all) where
                    exists Gives::Chosen(lists) in &self.nodes[n].gives,
                    let all = forall list in lists { exists &m in list, set(m) -> a } yield a;
                rule flagged: set(n) -> common(&all) & b where
                    exists Gives::Flagged(lists, k) in &self.nodes[n].gives,
                    let all = forall list in lists { exists &(f, bits) in list, flag(f) } yield bits,
                    set(*k) -> b;
                rule backed: set(n) -> common(&all) where
                    exists Gives::Backed(lists) in &self.nodes[n].gives,
                    let all = forall list in lists {
                        exists &m in list,
                        forall &f in list { exists g in [f, (m + 1) % self.nodes.len()], flag(g) },
                        set(m) -> a
                    } yield a;
                rule united: set(n) -> all.iter().fold(turn(b), |union, a| union | a) where
                    exists Gives::United(list, k) in &self.nodes[n].gives,
                    let all: Vec<u8> = forall &m in list { set(m) -> a } yield a,
                    set(*k) -> b;

                $kind flag(n: usize);
                rule always: flag(n) where exists Raises::Always in &self.nodes[n].raises;
                rule has: flag(n) where
                    exists &Raises::Has(m, bits) in &self.nodes[n].raises, set(m) -> a, if a & bits == bits;
                rule defined: flag(n) where exists &Raises::Defined(m) in &self.nodes[n].raises, set(m);
                rule both: flag(n) where exists &Raises::Both(f, g) in &self.nodes[n].raises, flag(f), flag(g);
                rule every: flag(n) where
                    exists Raises::Every(items) in &self.nodes[n].raises,
                    forall &(m, wanted) in items {
                        match wanted {
                            Some(bits) => { set(m) -> a, if a & bits == bits }
                            None => flag(m),
                        }
                    };
                $($corules)*

                #[join(|a, b| a | b)]
                inductive total(n: usize) -> u8;
                rule own: total(n) -> a where set(n) -> a;
                rule half: total(n @ 1..) -> a where total(n / 2) -> a;

                inductive only_here(n: usize) -> u8;
                rule unflagged: only_here(n) -> a where !flag(n), set(n) -> a, !set(n / 2) -> a;

                inductive listed(n: usize) -> Vec<u8>;
                rule all: listed(n) -> all where let all = answers set(n);
            }

            fn ask(solver: &mut RulesSolver<'_>, model: &Model, rng: &mut Rng) -> Result<(), Undecided> {
                let (n, bits) = (rng.usize(..model.sets.len()), rng.u8(..=ALL_BITS));
                let outputs = Vec::from_iter(model.sets[n].iter().copied());
                let likely = rng.choice(&outputs).copied().unwrap_or(bits);
                match rng.u8(..9) {
                    0 => assert_eq!(BTreeSet::from_iter(solver.set(n).answers()?), model.sets[n]),
                    1 => check!(rng, solver.set(n), !outputs.is_empty()),
                    2 => check!(rng, solver.set(n).is(bits), outputs.contains(&bits)),
                    3 => check!(rng, solver.set(n).is(likely), outputs.contains(&likely)),
                    4 | 5 => check!(rng, solver.flag(n), model.flags[n]),
                    6 => check!(rng, solver.only_here(n).is(likely), model.only_here(n).contains(&likely)),
                    7 => check!(rng, solver.listed(n).is(outputs.clone()), true),
                    _ => {
                        let halves = std::iter::successors(Some(n), |&n| (n > 0).then_some(n / 2));
                        let total = halves.flat_map(|n| &model.sets[n]).copied().reduce(|a, b| a | b);
                        check!(rng, solver.total(n).is(total.unwrap_or(bits)), total.is_some());
                    }
                }
                Ok(())
            }

            #[test]
            fn agrees_with_iteration_in_any_order_and_after_limits() {
                let (mut stopped, mut coverage) = (0, Coverage::of(&[$(Activity::$path),*]));
                for seed in seeds(120) {
                    let rng = &mut Rng::with_seed(seed);
                    let len = if seed % 30 == 29 { rng.usize(100..400) } else { rng.usize(1..12) };
                    let nodes = random_nodes(rng, len);
                    let (model, mut solver) = (Model::new(&nodes, Reading::$reading), Rules { nodes: &nodes }.solver());
                    let _reminder = Reminder(seed);
                    let ample = randomly_tuned(rng);
                    solver.set_limits(ample.clone());
                    for _ in 0..8 {
                        if rng.u8(..4) == 0 {
                            solver.set_limits(ample.clone().steps(rng.u64(..200 * len as u64)));
                            stopped += ask(&mut solver, &model, rng).is_err_and(|error| error.limit().is_some()) as u64;
                            solver.set_limits(ample.clone());
                        }
                        ask(&mut solver, &model, rng).unwrap();
                    }
                    coverage.add(|path| count(&mut solver, path));
                }
                coverage.assert_each_in(3);
                assert!(stopped >= 12, "only {stopped} queries were stopped");
            }
        }
    };
}

subject!(
    joined,
    Joined,
    [],
    [
        #[join(|a, b| a | b)]
        inductive
    ]
);
subject!(apart, Apart, [Widening, Probe], [inductive]);
subject!(coinductive, Coinductive, [Widening, Probe], [flexible]
    corule any: set(_) -> bits where exists bits in 0..=ALL_BITS;
    corule any: flag(_);
);
