//! Bounded coinduction for data that never repeats: each step is checked when it is unfolded.

use std::sync::{Arc, Mutex, PoisonError};

use super::Specification;
use super::audit::{Audit, Stop, admit_coinduction};
use super::check::audit;
use crate::engine::{Answers, Id};
use crate::evidence::extract::Extraction;
use crate::evidence::imports::Route;
use crate::evidence::proof::{Extracted, Harvest, Invalid, Predicate, StoreOf, Stored, Unfoldable, Witness};
use crate::evidence::{Imports, Module};
use crate::evidence::{SolverState, Verdict};
use crate::rules::Call;

type Context<S> = Arc<Mutex<(SolverState<S>, Specification<'static, S>)>>;

pub(crate) fn witness<S, J>(
    solver: SolverState<S>,
    specification: Specification<'static, S>,
    judgment: &J,
) -> Result<Witness<J>, Invalid>
where
    S: Module<Goal: Send, Values: Send> + Send + 'static,
    J: Predicate<S> + Unfoldable + 'static,
{
    let (call, output) = judgment.parts();
    let (store, index) =
        unfold::<S, J>(&Arc::new(Mutex::new((solver, specification))), &J::Route::wrap(call.into_goal(output)))?;
    Ok(Witness::stored(&store, index))
}

/// A store with the step of one judgment of `J`'s group, and the bounds of that judgment and of its premises.
fn unfold<S, J>(context: &Context<S>, goal: &S::Goal) -> Result<(StoreOf<J>, u32), Invalid>
where
    S: Module<Goal: Send, Values: Send> + Send + 'static,
    J: Predicate<S> + Unfoldable + 'static,
{
    // A solver survives a panic in a rule, so a poisoned lock is no concern.
    let (solver, specification) = &mut *context.lock().unwrap_or_else(PoisonError::into_inner);
    let checked = audit(solver, specification, |block, audit| {
        let engine = audit.prover.engine;
        let Some((proof, index)) = step(audit, S::Imports::intern(block, engine, goal.clone()))? else {
            return Ok(None);
        };
        // Ids do not outlast the query, so a later step finds its judgment by its goal.
        let goals =
            proof.columns.iter().map(|ids| Vec::from_iter(ids.iter().map(|&id| S::Imports::goal(block, engine, id))));
        Ok(Some((J::part(&S::stores(&Harvest::new(block, engine, &proof))), index, Mutex::new(Vec::from_iter(goals)))))
    });
    let (store, index, goals) = match checked {
        Ok(Verdict::Holds(Some(step))) => step,
        Ok(Verdict::Holds(None)) => return Err(Invalid::new(goal, Ok("it is outside the specification".to_owned()))),
        Ok(Verdict::Fails(counterexample)) => return Err(Invalid::new(goal, Ok(counterexample.to_string()))),
        Err(undecided) => return Err(Invalid::new(goal, Err(undecided))),
    };
    let context = Arc::clone(context);
    _ = store.extender.set(Box::new(move |predicate, index| {
        let goal = goals.lock().unwrap_or_else(PoisonError::into_inner)[predicate][index as usize].clone();
        unfold::<S, J>(&context, &goal)
    }));
    Ok((store, index))
}

/// The proof with the step of `member`, and its index there. Gives nothing if it is no member.
fn step(audit: &mut Audit<'_>, member: Id) -> Result<Option<(Extracted, u32)>, Stop> {
    let table = audit.prover.engine.table;
    admit_coinduction(table, table.predicate(member))?;

    if audit.members(member)?.is_empty() {
        return Ok(None);
    }
    audit.bounded(member)?;
    let support = audit.supports(member)?.swap_remove(0);
    let mut premises =
        support.parts.iter().filter_map(|part| part.premise()).filter(|&premise| table.share_group(premise, member));
    premises.try_for_each(|premise| audit.bounded(premise))?;
    let mut extraction = Extraction::new(&mut audit.prover);
    let index = extraction.want(member, Answers::Holding);
    Ok(Some((extraction.run(Some((member, support.rule, &support.parts)))?, index)))
}
