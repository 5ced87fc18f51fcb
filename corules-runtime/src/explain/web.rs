use super::Analysis;
use super::analysis::is_bounded;
use crate::budget::{Meter, Undecided};
use crate::contract::System;
use crate::info::Kind;
use crate::replay::{ROUND, Ref, Stage, Trace};
use crate::solve::Group;
use crate::table::Table;

/// Failed judgments in order of their distance from the query, and the failed premises of each.
#[derive(Default)]
pub(super) struct Web {
    goals: Vec<Ref>,
    parents: Vec<u32>,
    premises: Vec<u32>,
    /// Where the premises of each explored goal end.
    ends: Vec<u32>,
}

impl Web {
    /// Gives the nearest goal that fails for a reason of its own, if there is one.
    pub(super) fn explore<S: System>(
        &mut self,
        system: &S,
        groups: &mut [Group<S>],
        meter: &Meter<'_>,
        query: Ref,
    ) -> Result<Option<u32>, Undecided> {
        self.reach(groups, query, 0);
        let (mut trace, mut analysis) = (Trace::default(), Analysis::default());
        let (mut round, mut spans) = (Vec::new(), Vec::new());
        while let Some(&Ref { group, id }) = self.goals.get(self.ends.len()) {
            Table::<S>::check_marks(self.goals.len().max(self.premises.len() / 16))?;
            let waiting = self.goals[self.ends.len()..].iter();
            round.clear();
            round.extend(waiting.take(ROUND).take_while(|goal| goal.group == group).map(|goal| goal.id));
            meter.spend(round.len() as u64).map_err(|undecided| groups[group as usize].table.blame(undecided, id))?;
            trace.clear();
            spans.clear();
            Stage::settled(system, groups, group as usize, meter).replay(&round, false, &mut trace, &mut spans)?;

            for (&id, span) in round.iter().zip(spans.drain(..)) {
                let (node, before) = (self.ends.len() as u32, self.premises.len());
                if is_bounded::<S>(group, groups[group as usize].table.status(id)) != Some(false) {
                    analysis.analyse(&trace, span, id, false);
                    analysis.for_each_culprit(&trace, group, |_, premise| {
                        let premise = self.reach(groups, premise, node);
                        self.premises.push(premise);
                    });
                }
                if self.premises.len() == before {
                    return Ok(Some(node));
                }
                self.ends.push(self.premises.len() as u32);
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn reach<S: System>(&mut self, groups: &mut [Group<S>], goal: Ref, from: u32) -> u32 {
        let table = &mut groups[goal.group as usize].table;
        table.record(goal.id).mark().unwrap_or_else(|| {
            let node = self.goals.len() as u32;
            table.mark_as(goal.id, node);
            self.goals.push(goal);
            self.parents.push(from);
            node
        })
    }

    fn premises_of(&self, node: u32) -> &[u32] {
        let start = node.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.premises[start as usize..self.ends[node as usize] as usize]
    }

    pub(super) fn chain_to(&self, node: u32) -> Vec<u32> {
        let mut chain: Vec<u32> =
            std::iter::successors(Some(node), |&n| (n != 0).then(|| self.parents[n as usize])).collect();
        chain.reverse();
        chain
    }

    pub(super) fn into_goals(self, nodes: &[u32]) -> Vec<Ref> {
        nodes.iter().map(|&node| self.goals[node as usize]).collect()
    }

    /// The nearest goal of some cycle of inductive goals, in a web where every goal has a premise.
    ///
    /// Other cycles are no reason for a failure, so theirs is in an earlier group. With pure rules there always is one.
    pub(super) fn inductive_cycle<S: System>(&self) -> Option<u32> {
        let nearest = |node| self.premises_of(node).iter().copied().min().expect("every goal has a premise");
        let mut seen = vec![false; self.goals.len()];
        let mut node = 0;
        loop {
            while !std::mem::replace(&mut seen[node as usize], true) {
                node = nearest(node);
            }
            let group = self.goals[node as usize].group;
            if S::GROUPS[group as usize].kind == Kind::Inductive {
                return std::iter::successors(Some(node), |&at| Some(nearest(at)).filter(|&next| next != node)).min();
            }
            node = self.goals.iter().position(|goal| goal.group < group)? as u32;
        }
    }

    /// The chain to `entry`, which is on a cycle, and then the shortest way back to that chain, with the place where
    /// it comes back.
    pub(super) fn lasso(&self, entry: u32) -> (Vec<u32>, usize) {
        let mut chain = self.chain_to(entry);
        let mut seen = vec![false; self.goals.len()];
        let mut queue = vec![(entry, 0u32)];
        for next in 0.. {
            for &premise in self.premises_of(queue[next as usize].0) {
                // Goals are numbered by distance, so the chain is sorted.
                if let Ok(place) = chain.binary_search(&premise) {
                    let back = std::iter::successors(Some(next), |&at| Some(queue[at as usize].1));
                    let start = chain.len();
                    chain.extend(back.take_while(|&at| at != 0).map(|at| queue[at as usize].0));
                    chain[start..].reverse();
                    return (chain, place);
                }
                if !std::mem::replace(&mut seen[premise as usize], true) {
                    queue.push((premise, next));
                }
            }
        }
        unreachable!("the entry is on a cycle")
    }
}
