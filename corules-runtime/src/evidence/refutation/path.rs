use std::sync::Arc;

use super::analysis::{Culprits, has_other_value, is_bounded};
use super::attempts::{Attempts, List, SharedTrace, SharedTraces, Subject};
use super::chain::shortest_chain;
use super::{Attempt, Cause, Failure, Obstacle, Refutation};
use crate::engine::{Answers, Id, Weight};
use crate::evidence::Prover;
use crate::evidence::replay::{Instances, Stage, Wanted};
use crate::rules::Outcome;

/// How many other outputs a failure lists.
const INSTEAD: usize = 16;

/// Explains `query`, which is settled as failed. The goals of its path are replayed once more, to say what stops each rule.
pub(crate) fn explain(prover: &mut Prover<'_>, query: Id) -> Outcome<Refutation<Id>> {
    let (mut stage, Prover { engine, replays, .. }) = (prover.stage(), prover);
    let table = engine.table;
    let (chain, cycle_start) = shortest_chain(&stage, replays, query)?;
    let (mut culprits, mut traces) = (Culprits::default(), SharedTraces::default());
    let mut path = Vec::with_capacity(chain.len());
    for (place, &goal) in chain.iter().enumerate() {
        let next = chain.get(place + 1).copied().or(cycle_start.map(|start| chain[start]));
        let is_bounded = is_bounded(table, goal);
        stage.is_about_bound = is_bounded == Some(false);
        replays.replay(&stage, &[goal], Wanted::AllInDetail, |goal, instances| {
            let call = table.call_of(goal);
            let followed = next.and_then(|next| Some((culprits.find(instances, (call, goal), next)?, next)));
            let mut subject = Subject::new(table, goal, instances.span.clone());
            (subject.about_bound, subject.followed) = (stage.is_about_bound, followed.map(|(event, _)| event));
            let attempts = match followed {
                Some((event, premise)) if instances.is_shared() => {
                    let new = || Arc::new(SharedTrace::new(instances.trace, |id| id));
                    let shared = Arc::clone(traces.entry(call).or_insert_with(new));
                    Attempts::deferred(shared, subject, event, premise)
                }
                _ => Attempts::listed(List::new(instances.trace, &subject)),
            };
            let is_fact = table.predicate(goal).is_fact;
            path.push(Failure { goal, is_bounded, is_fact, attempts, instead: instead(&stage, goal) });
            Ok(true)
        })?;
    }
    let root = &path[path.len() - 1];
    let cause = match cycle_start {
        Some(start) => Cause::CircularSupport { start },
        None if has_other_value(engine.table, chain[chain.len() - 1]) => Cause::OtherOutput,
        None => cause_at(root),
    };
    let message = stage.message(root.goal).filter(|_| root.closest().and_then(Attempt::message).is_none());
    let message = message.map(|text| text.to_string());
    let heaviest = |start| (start..chain.len()).rev().max_by_key(|&place| Weight::from(engine.priority(chain[place])));
    Ok(Refutation { decisive: cycle_start.and_then(heaviest), path, cause, message })
}

/// What stops each rule from concluding `goal`, given its instances in detail.
pub(crate) fn failure(stage: &Stage<'_>, instances: &Instances<'_>, goal: Id) -> Failure<Id> {
    let list = List::new(instances.trace, &Subject::new(stage.engine.table, goal, instances.span.clone()));
    Failure { goal, is_bounded: None, is_fact: false, attempts: Attempts::listed(list), instead: instead(stage, goal) }
}

fn instead(stage: &Stage<'_>, goal: Id) -> Vec<Id> {
    let after = |seen| stage.answer_after(stage.engine.table.call_of(goal), Answers::Holding, seen);
    std::iter::successors(after(None), |&id| after(Some(id))).take(if goal.is_call() { 0 } else { INSTEAD }).collect()
}

fn cause_at(root: &Failure<Id>) -> Cause {
    let any = |is: fn(&Obstacle<Id>) -> bool| root.attempts().iter().any(|attempt| is(&attempt.obstacle));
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
