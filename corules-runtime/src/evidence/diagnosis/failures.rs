//! The failed judgments that a diagnosis has looked at, each with its attempts from the closest on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ways::{self, Flaw, Node, Way};
use crate::engine::Id;
use crate::evidence::replay::{Inquiry, Replays, Stage, Trace, impure};
use crate::rules::{HashMap, Outcome, Uses};

/// How many premises deep it looks to break a tie.
const LEVELS: usize = 4;

/// What a node or a flaw takes, with its share of the diagnosis.
const BYTES: usize = 256;

/// For each level below an attempt, how much holds in the closest attempt at its first failed premise.
type Depths = [u32; LEVELS];

/// A failed judgment, or a choice within one of its rules.
pub(super) struct Entry {
    /// None for a choice.
    pub(super) goal: Option<Id>,
    /// By how much holds, from the most on. A judgment has none if no rule matches it.
    pub(super) ways: Vec<Way>,
    /// Before this place, ties are broken.
    ranked: usize,
    /// What is known of [`best_below`](Failures::best_below), by the levels that were looked at, less one.
    depths: [Option<Depths>; LEVELS],
    /// Whether a limit has cut its replay short, so that it may lack flaws or ways.
    pub(super) is_cut: bool,
    /// Kept only if some of its premises may warn.
    pub(super) trace: Option<Box<Trace>>,
}

/// Puts the ways with the greatest keys first, and keeps ties in order. `sort_by_key` would add 14 KiB to a binary.
fn sort(ways: &mut [Way], keys: Vec<Depths>) {
    let mut heap = BinaryHeap::from_iter(keys.into_iter().zip((0..).map(Reverse::<usize>)));
    let mut unsorted = Vec::from_iter(ways.iter_mut().map(std::mem::take));
    for (way, (_, Reverse(place))) in ways.iter_mut().zip(std::iter::from_fn(|| heap.pop())) {
        std::mem::swap(way, &mut unsorted[place]);
    }
}

fn add(entries: &mut Vec<Entry>, goal: Option<Id>, mut ways: Vec<Way>) -> Node {
    if ways.len() > 1 {
        let keys = ways.iter().map(|way| [way.held; LEVELS]).collect();
        sort(&mut ways, keys);
    }
    entries.push(Entry { goal, ways, ranked: 0, depths: [None; LEVELS], is_cut: false, trace: None });
    entries.len() - 1
}

pub(super) struct Failures<'a> {
    pub(super) stage: Stage<'a>,
    pub(super) inquiry: &'a Inquiry,
    pub(super) replays: &'a mut Replays,
    pub(super) entries: Vec<Entry>,
    /// A `Numbering` would not do, since the searches between replays number the same judgments.
    nodes: HashMap<Id, Node>,
}

impl<'a> Failures<'a> {
    pub(super) fn new(stage: Stage<'a>, inquiry: &'a Inquiry, replays: &'a mut Replays) -> Self {
        let (entries, nodes) = Default::default();
        Failures { stage: stage.thorough(inquiry), inquiry, replays, entries, nodes }
    }

    /// The node of a failed judgment, which is replayed the first time.
    pub(super) fn node(&mut self, goal: Id) -> Outcome<Node> {
        if let Some(&node) = self.nodes.get(&goal) {
            return Ok(node);
        }
        let before = self.entries.len();
        let mut node = self.read(goal, false)?;
        // The texts of items are dear, and only for the words that stand in for a message.
        let flaws = |entries: &[Entry]| {
            entries[before..].iter().flat_map(|entry| &entry.ways).map(|way| way.flaws.len()).sum::<usize>()
        };
        let names_items = self.entries[before..]
            .iter()
            .flat_map(|entry| &entry.ways)
            .flat_map(|way| &way.flaws)
            .any(Flaw::names_items);
        if names_items && !self.entries[node].is_cut {
            self.entries.truncate(before);
            node = self.read(goal, true)?;
        }
        self.nodes.insert(goal, node);

        let engine = self.stage.engine;
        engine.meter.count_bytes((BYTES * (1 + flaws(&self.entries))) as i64);
        if let Err(undecided) = engine.meter.check_size() {
            self.inquiry.bear(engine, engine.blame(undecided, goal))?;
        }
        Ok(node)
    }

    fn read(&mut self, goal: Id, shows_items: bool) -> Outcome<Node> {
        self.stage.shows_items = shows_items;
        let engine = self.stage.engine;
        let (trace, is_whole) = self.replays.replay_thoroughly(&self.stage, goal)?;
        let mut ways =
            ways::read(trace, goal, engine.table.predicate(goal).rules, &mut |ways| add(&mut self.entries, None, ways));
        if is_whole && ways.iter().any(|way| way.flaws.is_empty()) {
            return Err(engine.blame(impure(), goal));
        }
        ways.retain(|way| !way.flaws.is_empty());
        let node = add(&mut self.entries, Some(goal), ways);
        self.entries[node].is_cut = !is_whole;
        if engine.table.rests_on(goal, Uses::WARNINGS) {
            engine.meter.count_bytes(trace.bytes() as i64);
            self.entries[node].trace = Some(Box::new(trace.clone()));
        }
        Ok(node)
    }

    /// Puts the way with this rank in its place. Ranks must be asked for in order.
    pub(super) fn rank(&mut self, node: Node, rank: usize) -> Outcome {
        if rank < self.entries[node].ranked {
            return Ok(());
        }
        let tie = rank..rank + self.tied(node, rank);
        if tie.len() > 1 {
            let depths: Vec<Depths> = tie.clone().map(|way| self.below(node, way, LEVELS)).collect::<Result<_, _>>()?;
            sort(&mut self.entries[node].ways[tie.clone()], depths);
        }
        self.entries[node].ranked = tie.end;
        Ok(())
    }

    /// In how many ways as much holds as in the one with this rank, from that one on.
    fn tied(&self, node: Node, rank: usize) -> usize {
        let ways = &self.entries[node].ways[rank..];
        ways.iter().take_while(|way| way.held == ways[0].held).count()
    }

    /// Recurses as deep as `levels` rules are long.
    fn below(&mut self, node: Node, way: usize, levels: usize) -> Outcome<Depths> {
        let premise = match &self.entries[node].ways[way].flaws[0] {
            &Flaw::Choice(choice) => return self.best_below(choice, levels),
            Flaw::Stop(stop) => match stop.failed_premise() {
                Some(premise) => self.node(premise)?,
                None => return Ok(Depths::default()),
            },
        };
        let [first, second, third, _] = self.best_below(premise, levels - 1)?;
        Ok([self.entries[premise].ways.first().map_or(0, |closest| closest.held), first, second, third])
    }

    /// The best that is [`below`](Self::below) one of the ways in which most holds.
    fn best_below(&mut self, node: Node, levels: usize) -> Outcome<Depths> {
        let mut best = Depths::default();
        if levels == 0 {
            return Ok(best);
        }
        if let Some(known) = self.entries[node].depths[levels - 1] {
            return Ok(known);
        }
        for way in 0..self.tied(node, 0) {
            best = best.max(self.below(node, way, levels)?);
        }
        self.entries[node].depths[levels - 1] = Some(best);
        Ok(best)
    }
}
