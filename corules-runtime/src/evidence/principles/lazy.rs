//! Bounded coinduction for data that never repeats: each step is checked when it is unfolded.

use std::sync::{Arc, Mutex, PoisonError};

use super::Specification;
use super::audit::{Audit, Outcome, Stop, admit_coinduction};
use crate::engine::{Answers, Numbering, Status, Table};
use crate::evidence::extract::Extraction;
use crate::evidence::proof::{Invalid, Predicate, Store, StoreOf, Stored, Unfoldable, Witness};
use crate::evidence::replay::Part;
use crate::evidence::{Prover, SolverState};
use crate::rules::{Call, System};

type Context<S> = Arc<Mutex<(SolverState<S>, Specification<'static, S>)>>;
type FindJudgment<'a, S> = dyn Fn(&Table<S>) -> <S as System>::Goal + 'a;

pub(crate) fn witness<S, J>(
    solver: SolverState<S>,
    specification: Specification<'static, S>,
    judgment: &J,
) -> Result<Witness<J>, Invalid>
where
    S: System<Goal: Send, Values: Send> + Send + 'static,
    J: Predicate<S> + Unfoldable + 'static,
{
    let context = Arc::new(Mutex::new((solver, specification)));
    let (store, index) = unfold::<S, J>(&context, &|_| {
        let (call, output) = judgment.parts();
        call.into_goal(output)
    })?;
    Ok(Witness::stored(&store, index))
}

/// A store with the step of one judgment of `J`'s group, and the bounds of that judgment and of its premises.
fn unfold<S, J>(context: &Context<S>, judgment: &FindJudgment<'_, S>) -> Result<(StoreOf<J>, u32), Invalid>
where
    S: System<Goal: Send, Values: Send> + Send + 'static,
    J: Predicate<S> + Unfoldable + 'static,
{
    // A solver survives a panic in a rule, so a poisoned lock is no concern.
    let (solver, specification) = &mut *context.lock().unwrap_or_else(PoisonError::into_inner);
    let Step { store, index, columns } = solver.query(|mut prover| {
        if prover.lacks_values(J::INFO.group) {
            prover.keep_values();
        }
        let goal = judgment(prover.engine.table);
        let problem = match step::<S, J>(Audit::new(prover, specification), goal.clone()) {
            Ok(Some(step)) => return Ok(step),
            Ok(None) => Ok("it is outside the specification".to_owned()),
            Err(Stop::Counterexample(counterexample)) => Ok(counterexample.to_string()),
            Err(Stop::Undecided(undecided)) => Err(undecided),
        };
        Err(Invalid::new(&goal, problem))
    })?;
    let context = Arc::clone(context);
    store.extender.get_or_init(|| {
        Box::new(move |predicate, index| unfold::<S, J>(&context, &|table| table.goal(columns[predicate].id(index))))
    });
    Ok((store, index))
}

struct Step<C> {
    store: Arc<Store<C>>,
    index: u32,
    /// The solver's id of each judgment in the store. They are all pinned.
    columns: Vec<Numbering>,
}

/// Gives nothing if the judgment is no member.
fn step<S: System, J: Predicate<S>>(
    mut audit: Audit<'_, '_, S>,
    goal: S::Goal,
) -> Outcome<Option<Step<J::Columns>>, S> {
    admit_coinduction::<S>(J::INFO)?;
    let member = audit.consult(goal)?;
    if !audit.table(member).status(member).has(Status::HOLDS) {
        return Ok(None);
    }
    let root = audit.bounded(member)?;
    let mut support = audit.supports(member)?.swap_remove(0);
    for part in &mut support.parts {
        let Part::Premise(premise) = part else { continue };
        *premise = if Table::<S>::predicate(*premise).group == J::INFO.group {
            audit.bounded(*premise)?
        } else {
            let lemma = audit.table(member).goal(*premise);
            audit.pinned(lemma)
        };
    }

    let Prover { engine, replays } = audit.prover;
    let mut extraction = Extraction::new(engine, replays);
    let index = extraction.want(root, Answers::Holding);
    let harvest = extraction.run(Some((root, support.rule, &support.parts)))?;
    Ok(Some(Step { store: J::store(&harvest), index, columns: harvest.columns }))
}
