//! Bounded coinduction: a set that is bounded and consistent holds, and each member has a witness.

use super::audit::{Audit, Outcome};
use crate::contract::System;
use crate::extract::Extraction;
use crate::proof::{Predicate, Stored, Unfoldable, Witness};
use crate::replay::{Part, Ref};
use crate::table::{Answers, Status};

/// Checks the members at `inputs`, and those that their rules lead to. Gives the witnesses of the former that are `J`s.
pub(super) fn witnesses<S: System, J: Predicate<S> + Unfoldable>(
    mut audit: Audit<'_, '_, S>,
    inputs: &[S::Call],
) -> Outcome<Vec<Witness<J>>, S> {
    let mut calls = Vec::new();
    for input in inputs {
        let call = audit.consult(input.clone())?;
        enqueue(&mut audit, &mut calls, call);
    }
    let given = calls.len();

    let (mut proved, mut roots) = (Vec::new(), Vec::new());
    let mut next = 0;
    while let Some(&call) = calls.get(next) {
        // Each input has the limits to itself. All that they lead to shares one more account, so that this ends.
        if next <= given {
            audit.meter.open_account(u64::MAX);
        }
        audit.meter.count_judgment();
        let spent = audit.meter.check_judgments().and_then(|()| audit.meter.spend(1));
        let table = &audit.members[call.group as usize];
        spent.map_err(|undecided| table.blame(undecided, call.id))?;

        let is_root = next < given && table.predicate(call.id).index == J::INFO.index;
        for id in table.judgments(call.id, Answers::Holding).collect::<Vec<_>>() {
            let judgment = audit.bounded(Ref { id, ..call })?;
            proved.push(judgment);
            roots.extend(is_root.then_some(judgment));
        }
        for part in audit.consistent_at(call)?.into_iter().flat_map(|support| support.parts) {
            if let Part::Premise(premise) = part
                && premise.group == call.group
            {
                let id = audit.members[call.group as usize].call_of(premise.id);
                enqueue(&mut audit, &mut calls, Ref { id, ..call });
            }
        }
        next += 1;
    }

    // The members checked are bounded and consistent among themselves, so they hold, whatever else the closures say.
    for Ref { group, id } in proved {
        let table = &mut audit.groups[group as usize].table;
        table.learn(id, Status::PROVED);
        table.learn(table.call_of(id), Status::PROVED);
    }
    let mut extraction = Extraction::new(audit.groups);
    let indices: Vec<u32> = roots.into_iter().map(|root| extraction.want(root, Answers::Holding)).collect();
    audit.meter.open_account(u64::MAX);
    extraction.run(audit.system, &audit.meter, None)?;
    let store = J::store(&extraction.finish());
    Ok(indices.into_iter().map(|index| Witness::stored(&store, index)).collect())
}

fn enqueue<S: System>(audit: &mut Audit<'_, '_, S>, calls: &mut Vec<Ref>, call: Ref) {
    let table = &mut audit.members[call.group as usize];
    if table.record(call.id).mark().is_none() {
        table.mark_as(call.id, 0);
        calls.push(call);
    }
}
