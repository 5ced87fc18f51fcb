use super::analysis::is_bounded;
use super::web::{Root, Web};
use super::{Analysis, Cause, Failure, Obstacle, Refutation};
use crate::budget::{Meter, Undecided};
use crate::contract::System;
use crate::extract::impure;
use crate::replay::{Ref, Stage, Trace};
use crate::solve::Group;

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

    let (chain, cycle_start) = match root {
        Some(Root::Leaf(leaf)) => (web.chain_to(leaf), None),
        Some(Root::Cycle(entry)) => {
            let (chain, start) = web.lasso(entry);
            (chain, Some(start))
        }
        None => return Err(groups[query.group as usize].table.blame(impure(), query.id)),
    };
    let chain = web.into_goals(&chain);

    meter.open_account(u64::MAX);
    let path = describe(system, groups, meter, &chain, cycle_start.map(|start| chain[start]))?;
    let cause = cycle_start.map_or_else(|| cause_at(&path[path.len() - 1]), |start| Cause::CircularSupport { start });
    Ok(Refutation { path, cause })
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
        let status = table.status(id);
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
