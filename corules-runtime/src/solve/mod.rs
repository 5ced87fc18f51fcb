//! The checker: decides a judgment by a search in its group, which asks earlier groups as it goes.
//!
//! `ask` and a search's sink call each other, to a depth of the number of groups at most.

mod debt;
mod model;
mod outbox;
mod search;
mod sink;
mod state;
mod streams;
mod turns;

pub(crate) use model::Need;

use crate::budget::{Meter, Undecided};
use crate::contract::{System, Want};
use crate::fixpoint::Node;
use crate::table::{Answers, Id, Table};

/// What a solver keeps for one group.
pub(crate) struct Group<S: System> {
    pub(crate) table: Table<S>,
    /// Whether any search met a call with no rule instance, or a premise of an earlier group that may have stopped one.
    /// If not, an inductive group without outputs can fail only for circular support.
    pub(crate) has_dead_end: bool,
    /// These two are kept only for their buffers.
    model: Option<Box<model::Model>>,
    calls: Vec<(Node, S::Call)>,
    debt: debt::Debt,
}

impl<S: System> Default for Group<S> {
    fn default() -> Self {
        Group {
            table: Table::default(),
            has_dead_end: false,
            model: None,
            calls: Vec::new(),
            debt: debt::Debt::default(),
        }
    }
}

/// Meets `need` for a judgment, by a search unless its table knows enough. Gives that table, and the judgment's id.
#[inline]
pub(crate) fn ask<'g, S: System>(
    system: &S,
    groups: &'g mut [Group<S>],
    meter: &Meter<'_>,
    call: S::Call,
    output: Option<S::Output>,
    need: Need,
) -> Result<(&'g Table<S>, Id), Undecided> {
    let group = S::predicate(&call).group;
    let table = &mut groups[group].table;
    let call = table.intern_call(call);
    let id = table.intern_answer(call, output);
    if !need.is_met(table.status(id)) {
        search::search(system, &mut groups[..=group], meter, id, need)?;
    }
    Ok((&groups[group].table, id))
}

/// A judgment of `call` that holds and is wanted.
pub(crate) fn find<S: System>(
    system: &S,
    groups: &mut [Group<S>],
    meter: &Meter<'_>,
    call: S::Call,
    want: Want<'_, S::Output>,
) -> Result<Option<Id>, Undecided> {
    let (output, filter) = want.into_parts();
    let need = if filter.is_some() { Need::Answers } else { Need::Truth };
    let (table, id) = ask(system, groups, meter, call, output, need)?;
    first_match(table, meter, id, filter)
}

/// The first judgment that `id` stands for that is known to hold and passes `filter`.
pub(crate) fn first_match<S: System>(
    table: &Table<S>,
    meter: &Meter<'_>,
    id: Id,
    filter: Option<&dyn Fn(S::Output) -> bool>,
) -> Result<Option<Id>, Undecided> {
    for judgment in table.judgments(id, Answers::Holding) {
        meter.spend(1)?;
        if filter.zip(table.output(judgment)).is_none_or(|(filter, output)| filter(output.clone())) {
            return Ok(Some(judgment));
        }
    }
    Ok(None)
}
