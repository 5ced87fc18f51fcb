//! A breadth-first search among failed judgments, for the nearest cause of a failure.

use super::analysis::{Culprits, has_other_value, is_bounded};
use crate::engine::{Engine, Id, Numbering, Status, Table, Weight, vicious_cycle};
use crate::evidence::replay::{ROUND, Replays, Stage, Wanted, impure};
use crate::rules::{Kind, Limit, Outcome, Undecided};

/// Failed judgments, each a premise of the one before, and the place where a cycle starts if they end in one.
type Chain = (Vec<Id>, Option<usize>);

/// A shortest chain of failed premises from `query` to a goal that fails for a reason of its own. If there is none, the
/// chain ends in a cycle whose highest priority is inductive, and comes with the place where that starts.
pub(super) fn shortest_chain(stage: &Stage<'_>, replays: &mut Replays, query: Id) -> Outcome<Chain> {
    let (goals, parents, premises, ends) = Default::default();
    let mut failures = Failures { table: stage.engine.table, goals, parents, premises, ends };
    failures.reach(query, 0);
    // With pure rules there always is a root.
    failures.explore(stage, replays)?.ok_or_else(|| stage.engine.blame(impure(), query))
}

/// Failed judgments in order of their distance from the query, and the failed premises of each.
struct Failures<'a> {
    table: &'a Table,
    goals: Numbering,
    parents: Vec<u32>,
    premises: Vec<u32>,
    /// Where the premises of each explored goal end.
    ends: Vec<u32>,
}

impl Drop for Failures<'_> {
    fn drop(&mut self) {
        self.goals.release(self.table);
    }
}

impl Failures<'_> {
    fn explore(&mut self, stage: &Stage<'_>, replays: &mut Replays) -> Outcome<Option<Chain>> {
        let table = self.table;
        let (mut culprits, mut round) = (Culprits::default(), Vec::new());
        let (mut leaf, mut cycle, mut look_at) = (None, None, 0);
        while self.ends.len() < self.goals.len() {
            if self.premises.len() > 1 << 30 {
                return Err(Undecided::at(Limit::Capacity));
            }
            // Once there is a cycle, only a better cause is of interest.
            self.next_round(cycle.is_some(), &mut round);
            if round.is_empty() {
                self.ends.push(self.premises.len() as u32);
                continue;
            }
            replays.replay(stage, &round, Wanted::All, |goal, instances| {
                let (node, before) = (self.ends.len() as u32, self.premises.len());
                if is_bounded(table, goal) != Some(false) && !has_other_value(table, goal) {
                    // Where not every cycle will do, every premise counts.
                    let afresh = table.group(goal).kind == Kind::Mixed;
                    for (_, premise) in culprits.of(instances, (table.call_of(goal), goal), afresh) {
                        let premise = self.reach(premise, node);
                        self.premises.push(premise);
                    }
                }
                leaf = (self.premises.len() == before).then_some(node);
                self.ends.push(self.premises.len() as u32);
                Ok(leaf.is_none())
            })?;
            if let Some(leaf) = leaf {
                return Ok(Some((self.chain_to(leaf), None)));
            }
            // Looking at doubling sizes finds a cycle near the query.
            if cycle.is_none() && (self.premises.len() >= look_at || self.ends.len() == self.goals.len()) {
                (cycle, look_at) = (self.cycle(stage.engine)?, 2 * self.premises.len());
            }
        }
        Ok(cycle.map(|cycle| self.chain_around(&cycle)))
    }

    /// The next goals to explore, which are of one group. It ends before one that is spared.
    fn next_round(&self, spares_circular: bool, round: &mut Vec<Id>) {
        let first = self.goals.id(self.ends.len() as u32);
        let is_spared = |goal: Id| spares_circular && self.table.status(goal).has(Status::CIRCULAR);
        let is_next = |&goal: &Id| self.table.share_group(goal, first) && !is_spared(goal);
        round.clear();
        round.extend(self.goals.ids_from(self.ends.len()).take(ROUND).take_while(is_next));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reach(&mut self, goal: Id, from: u32) -> u32 {
        self.goals.number(self.table, goal).unwrap_or_else(|| {
            self.parents.push(from);
            self.goals.push(self.table, goal)
        })
    }

    /// Empty if the goal is not explored.
    fn premises_of(&self, node: u32) -> &[u32] {
        let Some(&end) = self.ends.get(node as usize) else { return &[] };
        let start = node.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.premises[start as usize..end as usize]
    }

    /// The nearest goal of `cycle` comes first.
    fn chain_around(&self, cycle: &[u32]) -> Chain {
        self.goals.ids_from(0).for_each(|goal| self.table.learn(goal, Status::CIRCULAR));
        let mut chain = self.chain_to(cycle[0]);
        let start = chain.len() - 1;
        chain.extend(cycle[1..].iter().map(|&node| self.goals.id(node)));
        (chain, Some(start))
    }

    fn chain_to(&self, node: u32) -> Vec<Id> {
        let ancestors = std::iter::successors(Some(node), |&n| (n != 0).then(|| self.parents[n as usize]));
        let mut chain: Vec<Id> = ancestors.map(|node| self.goals.id(node)).collect();
        chain.reverse();
        chain
    }

    /// Among the explored goals, a cycle that is a reason for their failure.
    fn cycle(&self, engine: &Engine<'_>) -> Outcome<Option<Vec<u32>>> {
        let weights: Vec<Weight> = self.goals.ids_from(0).map(|goal| engine.priority(goal).into()).collect();
        vicious_cycle(&weights, &|node| self.premises_of(node), &engine.meter)
    }
}
