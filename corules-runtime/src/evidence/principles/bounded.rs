//! Bounded coinduction: a set that is bounded and consistent holds, and each member has a witness.

use super::Specification;
use super::audit::{Audit, Check, Outcome, admit_coinduction, verdict};
use crate::engine::{Answers, Id, Numbering, Status, Table};
use crate::evidence::extract::Extraction;
use crate::evidence::proof::{Predicate, Stored, Unfoldable, Witness};
use crate::evidence::{Prover, SolverState};
use crate::rules::System;

/// Checks the members at the inputs, and those that their rules lead to. Gives the witnesses of the former that are `J`s.
pub(crate) fn witnesses<S: System, J: Predicate<S> + Unfoldable>(
    solver: &mut SolverState<S>,
    specification: &Specification<'_, S>,
) -> Check<Vec<Witness<J>>, S> {
    specification.inputs.iter().map(S::predicate).chain([J::INFO]).try_for_each(admit_coinduction::<S>)?;
    verdict::<_, S>(solver.query(|mut prover| {
        if prover.lacks_values(J::INFO.group) {
            prover.keep_values();
        }
        let mut audit = Audit::new(prover, specification);
        let roots = prove_members(&mut audit, &specification.inputs, J::INFO.index)?;
        let Prover { engine, replays } = audit.prover;
        let mut extraction = Extraction::new(engine, replays);
        let indices: Vec<u32> = roots.into_iter().map(|root| extraction.want(root, Answers::Holding)).collect();
        let store = J::store(&extraction.run(None)?);
        Ok(indices.into_iter().map(|index| Witness::stored(&store, index)).collect())
    }))
}

/// Teaches the solver that the members hold, and gives its ids for those at the inputs that are of `predicate`.
fn prove_members<S: System>(audit: &mut Audit<'_, '_, S>, inputs: &[S::Goal], predicate: usize) -> Outcome<Vec<Id>, S> {
    let mut calls = Numbering::default();
    for input in inputs {
        let call = audit.consult(input.clone())?;
        enqueue(audit.table(call), &mut calls, call);
    }
    let (given, meter) = (calls.len(), audit.prover.engine.meter);

    let (mut proved, mut roots) = (Vec::new(), Vec::new());
    let mut next = 0;
    while next < calls.len() {
        let call = calls.id(next as u32);
        // Each input has the limits to itself. All that they lead to shares them once more, so that this ends.
        if next <= given {
            meter.renew();
        }
        meter.count_judgments(1);
        let (spent, table) = (meter.check_size().and_then(|()| meter.spend(1)), audit.table(call));
        spent.map_err(|undecided| table.blame(undecided, call))?;

        for member in table.holding(call).collect::<Vec<_>>() {
            let judgment = audit.bounded(member)?;
            proved.push(judgment);
            roots.extend((next < given && call.predicate() == predicate).then_some(judgment));
        }
        let group = |id| Table::<S>::predicate(id).group;
        for premise in audit.supports(call)?.iter().flat_map(|support| &support.parts).filter_map(|part| part.premise())
        {
            if group(premise) == group(call) {
                enqueue(audit.table(call), &mut calls, premise);
            }
        }
        next += 1;
    }

    // The members checked are bounded and consistent among themselves, so they hold, whatever else the closures say.
    let Prover { engine, .. } = &mut audit.prover;
    for id in proved {
        let call = engine.table.call_of(id);
        engine.table.learn_all(&[id, call], &[Status::PROVED; 2]);
    }
    engine.history.changes += 1;
    Ok(roots)
}

fn enqueue<S: System>(table: &mut Table<S>, calls: &mut Numbering, member: Id) {
    let call = table.call_of(member);
    if table.number(call).is_none() {
        table.give_number(call, calls);
    }
}
