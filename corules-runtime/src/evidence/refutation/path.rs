use std::sync::Arc;

use super::analysis::{Culprits, has_other_value, is_bounded};
use super::attempts::{Attempts, Deferred, Dossier, Dossiers, List, Subject};
use super::web::shortest_chain;
use super::{Attempt, Cause, Failure, Obstacle, Refutation};
use crate::engine::{Answers, Engine, Id, Ledger, Table, Weight};
use crate::evidence::replay::{Instances, Replays, Stage, Wanted};
use crate::rules::{System, Undecided};

/// How many other outputs a failure lists.
const INSTEAD: usize = 16;

/// Explains `query`, which is settled as failed. The goals of its path are replayed once more, to say what stops each rule.
pub(crate) fn explain<S: System>(
    engine: &mut Engine<'_, S>,
    replays: &mut Replays,
    query: Id,
) -> Result<Refutation<S::Goal>, Undecided> {
    let stage = &mut Stage::settled(engine.reborrow());
    let (chain, cycle_start) = shortest_chain(stage, replays, query)?;
    let (mut culprits, mut dossiers) = (Culprits::default(), Dossiers::default());
    let mut path = Vec::with_capacity(chain.len());
    for (place, &goal) in chain.iter().enumerate() {
        let next = chain.get(place + 1).copied().or(cycle_start.map(|start| chain[start]));
        let is_bounded = is_bounded(stage.table(), goal);
        stage.is_about_bound = is_bounded == Some(false);
        replays.replay(stage, &[goal], Wanted::AllInDetail, |table, goal, instances| {
            let call = table.call_of(goal);
            let followed = next.and_then(|next| Some((culprits.find(instances, (call, goal), next)?, next)));
            let subject = subject::<S>(instances, goal, is_bounded == Some(false), followed.map(|(event, _)| event));
            let attempts = match followed {
                Some((event, premise)) if instances.is_shared() => {
                    let new = || Arc::new(Dossier::new(instances.trace, |id| table.goal(id)));
                    let dossier = Arc::clone(dossiers.entry(call).or_insert_with(new));
                    Attempts::Deferred(Box::new(Deferred::new(dossier, subject, event, table.goal(premise))))
                }
                _ => Attempts::Listed(List::new(instances.trace, &subject, &|id| table.goal(id))),
            };
            path.push(Failure { goal: table.goal(goal), is_bounded, attempts, instead: instead(table, goal) });
            Ok(true)
        })?;
    }
    let root = &path[path.len() - 1];
    let cause = match cycle_start {
        Some(start) => Cause::CircularSupport { start },
        None if has_other_value(engine.table, chain[chain.len() - 1]) => Cause::OtherOutput,
        None => cause_at(root),
    };
    let message = engine.system.message(root.goal()).filter(|_| root.closest().and_then(Attempt::message).is_none());
    let weight = |goal| engine.table.priority(engine.system, goal).into();
    let decisive = cycle_start.and_then(|start| heaviest(&chain, start, &weight));
    Ok(Refutation { path, cause, decisive, message })
}

/// The first place from `start` on with the highest weight.
fn heaviest(chain: &[Id], start: usize, weight: &dyn Fn(Id) -> Weight) -> Option<usize> {
    (start..chain.len()).rev().max_by_key(|&place| weight(chain[place]))
}

/// What stops each rule from concluding `goal`, given its instances in detail.
pub(crate) fn failure<S: System>(table: &Table<S>, instances: &Instances<'_>, goal: Id) -> Failure<S::Goal> {
    let list = List::new(instances.trace, &subject::<S>(instances, goal, false, None), &|id| table.goal(id));
    Failure {
        goal: table.goal(goal),
        is_bounded: None,
        attempts: Attempts::Listed(list),
        instead: instead(table, goal),
    }
}

fn subject<S: System>(instances: &Instances<'_>, goal: Id, about_bound: bool, followed: Option<u32>) -> Subject {
    Subject { goal, rules: Table::<S>::predicate(goal).rules, span: instances.span.clone(), about_bound, followed }
}

fn instead<S: System>(table: &Table<S>, goal: Id) -> Vec<S::Goal> {
    other_outputs(table, goal).into_iter().map(|id| table.goal(id)).collect()
}

fn other_outputs(ledger: &Ledger, goal: Id) -> Vec<Id> {
    let count = if goal.is_call() { 0 } else { INSTEAD };
    ledger.answers(ledger.call_of(goal), Answers::Holding).take(count).collect()
}

fn cause_at<G>(root: &Failure<G>) -> Cause {
    let any = |is: fn(&Obstacle<G>) -> bool| root.attempts().iter().any(|attempt| is(&attempt.obstacle));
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
