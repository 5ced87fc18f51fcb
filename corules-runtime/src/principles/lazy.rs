//! Bounded coinduction for data that never repeats: each step is checked when it is unfolded.

use std::sync::{Arc, Mutex, PoisonError};

use super::Specification;
use super::audit::{Audit, Outcome, Stop};
use crate::budget::Meter;
use crate::contract::System;
use crate::engine::Engine;
use crate::extract::Extraction;
use crate::proof::{Invalid, Predicate, Store, StoreOf, Stored, Unfoldable, Witness};
use crate::replay::{Mode, Part, Ref};
use crate::table::{Answers, Id, Status};

type Context<S> = Arc<Mutex<(Engine<S>, Specification<'static, S>)>>;
type FindJudgment<'a, S> = dyn Fn(&Engine<S>) -> (<S as System>::Call, Option<<S as System>::Output>) + 'a;

pub(super) fn witness<S, J>(
    engine: Engine<S>,
    specification: Specification<'static, S>,
    judgment: &J,
) -> Result<Witness<J>, Invalid>
where
    S: System<Call: Send, Output: Send> + Send + 'static,
    J: Predicate<S> + Unfoldable + 'static,
{
    let context = Arc::new(Mutex::new((engine, specification)));
    let (store, index) = unfold::<S, J>(&context, &|_| judgment.parts())?;
    Ok(Witness::stored(&store, index))
}

/// A store with the step of one judgment of `J`'s group, and the bounds of that judgment and of its premises.
fn unfold<S, J>(context: &Context<S>, judgment: &FindJudgment<'_, S>) -> Result<(StoreOf<J>, u32), Invalid>
where
    S: System<Call: Send, Output: Send> + Send + 'static,
    J: Predicate<S> + Unfoldable + 'static,
{
    // A solver survives a panic in a rule, so a poisoned lock is no concern.
    let (engine, specification) = &mut *context.lock().unwrap_or_else(PoisonError::into_inner);
    let (call, output) = judgment(engine);
    let goal = S::goal(call.clone(), output.clone());
    let audit = Audit::new(&engine.system, &mut engine.groups, Meter::new(&engine.limits), specification);
    let Step { store, index, ids } = match step::<S, J>(audit, call, output) {
        Ok(Some(step)) => step,
        Ok(None) => return Err(Invalid::new(&goal, Ok("it is outside the specification".to_owned()))),
        Err(Stop::Counterexample(counterexample)) => return Err(Invalid::new(&goal, Ok(counterexample.to_string()))),
        Err(Stop::Undecided(undecided)) => return Err(Invalid::new(&goal, Err(undecided))),
    };
    let context = Arc::clone(context);
    store.extender.get_or_init(|| {
        Box::new(move |predicate, index| {
            unfold::<S, J>(&context, &|engine| {
                let (table, id) = (&engine.groups[J::INFO.group].table, ids[predicate][index as usize]);
                (table.call(id).clone(), table.output(id).cloned())
            })
        })
    });
    Ok((store, index))
}

struct Step<C> {
    store: Arc<Store<C>>,
    index: u32,
    /// The solver's id of each judgment in the store.
    ids: Vec<Vec<Id>>,
}

/// Gives nothing if the judgment is no member.
fn step<S: System, J: Predicate<S>>(
    mut audit: Audit<'_, '_, S>,
    call: S::Call,
    output: Option<S::Output>,
) -> Outcome<Option<Step<J::Columns>>, S> {
    let (group, predicate) = (J::INFO.group, S::predicate(&call).index);
    let call = audit.consult(call)?;
    let member = Ref { id: audit.members[group].intern_answer(call.id, output), ..call };
    if !audit.members[group].status(member.id).has(Status::HOLDS) {
        return Ok(None);
    }
    let root = audit.bounded(member)?;
    let mut support = audit.consistent_at(member)?.swap_remove(0);
    for part in &mut support.parts {
        if let Part::Premise(premise) = part
            && premise.group == member.group
        {
            *premise = audit.bounded(*premise)?;
        }
    }

    let mut extraction = Extraction::new(audit.groups);
    let index = extraction.want(root, Answers::Holding);
    let offset = extraction.encode(group, support.rule, &support.parts, Mode::Step);
    extraction.run(audit.system, &audit.meter, Some(group))?;
    extraction.set_step(predicate, index, offset);
    let harvest = extraction.finish();
    Ok(Some(Step { store: J::store(&harvest), index, ids: harvest.ids }))
}
