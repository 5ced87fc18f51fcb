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

/// Where the path of a refutation leads.
pub(super) enum Root {
    /// The nearest goal that fails for a reason of its own.
    Leaf(u32),
    /// There is none, and this goal is on a cycle of inductive goals.
    Cycle(u32),
}

impl Web {
    /// With pure rules there always is a root.
    pub(super) fn explore<S: System>(
        &mut self,
        system: &S,
        groups: &mut [Group<S>],
        meter: &Meter<'_>,
        query: Ref,
    ) -> Result<Option<Root>, Undecided> {
        self.reach(groups, query, 0);
        let (mut trace, mut analysis) = (Trace::default(), Analysis::default());
        let (mut round, mut spans) = (Vec::new(), Vec::new());
        let may_have_leaf = groups[query.group as usize].has_dead_end || S::GROUPS[query.group as usize].has_outputs;
        let (mut cycle, mut look_at) = (None, 0);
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
                    return Ok(Some(Root::Leaf(node)));
                }
                self.ends.push(self.premises.len() as u32);
            }

            // Looking at doubling sizes finds a cycle near the query.
            if cycle.is_none() && (self.premises.len() >= look_at || self.ends.len() == self.goals.len()) {
                (cycle, look_at) = (self.inductive_cycle::<S>(), 2 * self.premises.len());
            }
            if cycle.is_some() && !may_have_leaf {
                break;
            }
        }
        Ok(cycle.map(Root::Cycle))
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

    /// Empty if the goal is not explored.
    fn premises_of(&self, node: u32) -> &[u32] {
        let Some(&end) = self.ends.get(node as usize) else { return &[] };
        let start = node.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.premises[start as usize..end as usize]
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

    /// The nearest goal of some cycle of explored inductive goals. Other cycles are no reason for a failure.
    fn inductive_cycle<S: System>(&self) -> Option<u32> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            Due,
            OnPath,
            Done,
        }
        let is_inductive = |goal: &Ref| S::GROUPS[goal.group as usize].kind == Kind::Inductive;
        let mut visits: Vec<Visit> =
            self.goals.iter().map(|goal| if is_inductive(goal) { Visit::Due } else { Visit::Done }).collect();
        // Depth first: each goal of the path, with the premises that it has yet to try.
        let mut path: Vec<(u32, &[u32])> = Vec::new();
        let mut starts = 0..self.ends.len() as u32;
        loop {
            let next = match path.last_mut() {
                None => starts.next()?,
                Some((node, untried)) => match untried.split_off_first() {
                    Some(&premise) => premise,
                    None => {
                        visits[*node as usize] = Visit::Done;
                        path.pop();
                        continue;
                    }
                },
            };
            match visits[next as usize] {
                Visit::Due => {
                    visits[next as usize] = Visit::OnPath;
                    path.push((next, self.premises_of(next)));
                }
                Visit::OnPath => return path.iter().map(|&(node, _)| node).skip_while(|&node| node != next).min(),
                Visit::Done => {}
            }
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
