use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::analysis::is_bounded;
use super::{Analysis, Cause, Failure, Obstacle, Refutation};
use crate::budget::{Meter, Undecided};
use crate::contract::System;
use crate::extract::impure;
use crate::info::Kind;
use crate::replay::{Ref, Stage, Trace};
use crate::solve::Group;
use crate::table::{Status, Table};

/// How many judgments are replayed together, so that their look-ups overlap.
const ROUND: usize = 64;

/// Explains `query`, which is settled as failed, by a breadth-first search among the failed judgments.
pub(crate) fn explain<S: System>(
    system: &S,
    groups: &mut [Group<S>],
    meter: &Meter<'_>,
    query: Ref,
) -> Result<Refutation<S::Goal>, Undecided> {
    groups.iter_mut().for_each(|group| group.table.unmark());
    let mut web = Web::default();
    let root = web.explore(system, groups, meter, query)?;
    groups.iter_mut().for_each(|group| group.table.unmark());

    let (chain, cycle_start) = root.map_or_else(|| web.lasso(), |root| (web.chain_to(root), None));
    let chain: Vec<Ref> = chain.into_iter().map(|node| web.goals[node as usize]).collect();
    drop(web);
    if cycle_start.is_some_and(|start| S::GROUPS[chain[start].group as usize].kind != Kind::Inductive) {
        return Err(groups[query.group as usize].table.blame(impure(), query.id));
    }

    meter.open_account(u64::MAX);
    let path = describe(system, groups, meter, &chain, cycle_start.map(|start| chain[start]))?;
    let cause = cycle_start.map_or_else(|| cause_at(&path[path.len() - 1]), |start| Cause::CircularSupport { start });
    Ok(Refutation { path, cause })
}

/// Failed judgments in order of their distance from the query, and the failed premises of each.
#[derive(Default)]
struct Web {
    goals: Vec<Ref>,
    parents: Vec<u32>,
    premises: Vec<u32>,
    /// Where the premises of each explored goal end.
    ends: Vec<u32>,
}

impl Web {
    /// Gives the nearest goal that fails for a reason of its own, if there is one.
    fn explore<S: System>(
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

    #[inline]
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

    fn chain_to(&self, node: u32) -> Vec<u32> {
        let mut chain: Vec<u32> =
            std::iter::successors(Some(node), |&n| (n != 0).then(|| self.parents[n as usize])).collect();
        chain.reverse();
        chain
    }

    /// A chain from the query whose last goal needs an earlier one, and the place of that one. Every goal has a premise.
    fn lasso(&self) -> (Vec<u32>, Option<usize>) {
        let nearest = |node| self.premises_of(node).iter().copied().min().expect("every goal has a premise");
        let mut seen = vec![false; self.goals.len()];
        let mut node = 0;
        while !std::mem::replace(&mut seen[node as usize], true) {
            node = nearest(node);
        }
        let around = std::iter::successors(Some(node), |&n| Some(nearest(n)).filter(|&next| next != node));
        let entry = around.min().unwrap_or(node);

        // The shortest way from that cycle's nearest goal back to the chain that leads to it.
        let mut chain = self.chain_to(entry);
        let places: HashMap<u32, usize, RandomState> = chain.iter().copied().zip(0..).collect();
        seen.fill(false);
        chain.iter().for_each(|&node| seen[node as usize] = true);
        let mut on_chain = seen.clone();
        on_chain.truncate(entry as usize + 1);
        let mut queue = vec![(entry, 0u32)];
        for next in 0.. {
            for &premise in self.premises_of(queue[next as usize].0) {
                if on_chain.get(premise as usize) == Some(&true) {
                    let back = std::iter::successors(Some(next), |&at| Some(queue[at as usize].1));
                    let start = chain.len();
                    chain.extend(back.take_while(|&at| at != 0).map(|at| queue[at as usize].0));
                    chain[start..].reverse();
                    return (chain, Some(places[&premise]));
                }
                if !std::mem::replace(&mut seen[premise as usize], true) {
                    queue.push((premise, next));
                }
            }
        }
        unreachable!("the entry is on a cycle")
    }
}

/// Replays the goals of `chain` once more, to say what stops each rule. The last goal needs `back`, if any.
fn describe<S: System>(
    system: &S,
    groups: &mut [Group<S>],
    meter: &Meter<'_>,
    chain: &[Ref],
    back: Option<Ref>,
) -> Result<Vec<Failure<S::Goal>>, Undecided> {
    let (mut trace, mut analysis, mut spans) = (Trace::default(), Analysis::default(), Vec::new());
    let mut path = Vec::with_capacity(chain.len());
    for (place, &Ref { group, id }) in chain.iter().enumerate() {
        trace.clear();
        spans.clear();
        Stage::settled(system, groups, group as usize, meter).replay(&[id], true, &mut trace, &mut spans)?;
        let (earlier, table) = (&groups[..group as usize], &groups[group as usize].table);
        let status: Status = table.status(id);
        let is_bounded = is_bounded::<S>(group, status);
        analysis.analyse(&trace, spans[0].clone(), id, is_bounded == Some(false));
        let (next, mut followed) = (chain.get(place + 1).copied().or(back), None);
        analysis.for_each_culprit(&trace, group, |event, premise| {
            followed = followed.or((Some(premise) == next).then_some(event));
        });
        path.push(Failure { is_bounded, ..analysis.failure(&trace, (earlier, table), id, followed) });
    }
    Ok(path)
}

fn cause_at<G>(root: &Failure<G>) -> Cause {
    let any = |is: fn(&Obstacle<G>) -> bool| root.attempts.iter().any(|attempt| is(&attempt.obstacle));
    if root.is_bounded == Some(false)
        && any(|o| matches!(o, Obstacle::PremiseFails(_) | Obstacle::OtherOutput(_) | Obstacle::OutputMismatch(_)))
    {
        Cause::OutsideBound
    } else if any(|o| matches!(o, Obstacle::NegatedPremiseHolds(_))) {
        Cause::NegatedPremiseHolds
    } else if any(|o| matches!(o, Obstacle::ConditionFailed | Obstacle::NoItem | Obstacle::OutputMismatch(_))) {
        Cause::ConditionFailed
    } else if any(|o| matches!(o, Obstacle::OtherOutput(_))) {
        Cause::OtherOutput
    } else {
        Cause::NoRuleMatches
    }
}
