//! Bounded coinduction: a set that is bounded and consistent holds, and each member has a witness.

use super::Specification;
use super::audit::{Audit, Stop, admit_coinduction};
use super::check::{Check, audit};
use crate::engine::{Answers, Id, Status};
use crate::evidence::SolverState;
use crate::evidence::extract::Extraction;
use crate::evidence::proof::{Harvest, Predicate, Stored, Unfoldable, Witness};
use crate::evidence::{Imports, Module};
use crate::rules::HashSet;

/// Checks the members at the inputs, and those that their rules lead to. Gives the witnesses of the former that are `J`s.
pub(crate) fn witnesses<S: Module, J: Predicate<S> + Unfoldable>(
    solver: &mut SolverState<S>,
    specification: &Specification<'_, S>,
) -> Check<Vec<Witness<J>>, S> {
    audit(solver, specification, |block, audit| {
        let engine = audit.prover.engine;

        let inputs =
            Vec::from_iter(specification.inputs.iter().map(|input| S::Imports::intern(block, engine, input.clone())));
        let mut predicates = inputs.iter().map(|input| input.predicate()).chain([J::INDEX]);
        predicates.try_for_each(|predicate| admit_coinduction(engine.table, &engine.table.predicates[predicate]))?;
        let roots = prove_members(audit, inputs, J::INDEX)?;
        let mut extraction = Extraction::new(&mut audit.prover);
        let indices = Vec::from_iter(roots.into_iter().map(|root| extraction.want(root, Answers::Holding)));
        let store = J::part(&S::stores(&Harvest::new(block, engine, &extraction.run(None)?)));
        Ok(indices.into_iter().map(|index| Witness::stored(&store, index)).collect())
    })
}

/// Teaches the solver that the members hold, and gives those at the inputs that are of `predicate`.
fn prove_members(audit: &mut Audit<'_>, mut calls: Vec<Id>, predicate: usize) -> Result<Vec<Id>, Stop> {
    let (engine, mut met) = (audit.prover.engine, HashSet::<Id>::default());
    let (table, meter) = (engine.table, &engine.meter);
    calls.retain(|&call| met.insert(call));
    let (given, mut proved, mut roots, mut next) = (calls.len(), Vec::new(), Vec::new(), 0);
    while let Some(&call) = calls.get(next) {
        // Each input has the limits to itself. All that they lead to shares them once more, so that this ends.
        if next <= given {
            meter.renew();
        }
        meter.count_judgments(1);
        meter.check_size().and_then(|()| meter.spend(1)).map_err(|undecided| engine.blame(undecided, call))?;
        for member in audit.members(call)? {
            audit.bounded(member)?;
            proved.push(member);
            roots.extend((next < given && call.predicate() == predicate).then_some(member));
        }
        let premises =
            audit.supports(call)?.into_iter().flat_map(|support| support.parts).filter_map(|part| part.premise());
        let callees =
            premises.filter(|&premise| table.share_group(premise, call)).map(|premise| table.call_of(premise));
        calls.extend(callees.filter(|&callee| met.insert(callee)));
        next += 1;
    }
    // The members checked are bounded and consistent among themselves, so they hold, whatever else the closures say.
    proved.iter().for_each(|&id| table.note_untraced(table.call_of(id)));
    proved.into_iter().flat_map(|id| [id, table.call_of(id)]).for_each(|id| table.learn(id, Status::PROVED));
    engine.history.changes.update(|changes| changes + 1);
    Ok(roots)
}
