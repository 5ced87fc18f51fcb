use std::fmt;
use std::marker::PhantomData;

use crate::budget::{Meter, Undecided};
use crate::contract::System;
use crate::engine::Engine;
use crate::explain::{Refutation, explain};
use crate::extract::Extraction;
use crate::proof::{HasOutput, Predicate, Stored};
use crate::replay::Ref;
use crate::solve::{Need, ask};
use crate::table::{Answers, Status};
use crate::verdict::Verdict;

/// A question to a solver: the predicate of the judgment `J`, with its inputs.
///
/// Every method that asks takes time linear in the rule instances that it reaches and that no earlier query has
/// settled. It gives [`Undecided`] when it reaches one of the solver's [`Limits`](crate::Limits) first, or a rule's
/// expression passes one on with `?`.
#[must_use = "a query does nothing until it is asked: call `.holds()`, `.answers()` or `.prove()`"]
pub struct Query<'s, S: System, J> {
    engine: &'s mut Engine<S>,
    call: S::Call,
    output: Option<S::Output>,
    judgment: PhantomData<fn() -> J>,
}

pub fn query<S: System, J: Predicate<S>>(engine: &mut Engine<S>, inputs: J::Inputs) -> Query<'_, S, J> {
    Query { engine, call: J::call(inputs), output: None, judgment: PhantomData }
}

#[expect(clippy::missing_errors_doc, reason = "the type's documentation says it once")]
impl<S: System, J: Predicate<S>> Query<'_, S, J> {
    /// Narrows the query to one output.
    pub fn is(self, output: J::Output) -> Self
    where
        J: HasOutput,
    {
        self.narrowed(J::wrap(output))
    }

    pub(crate) fn narrowed(self, output: Option<S::Output>) -> Self {
        Query { output, ..self }
    }

    /// Whether the judgment holds; for a predicate with an output, whether it holds with some output.
    pub fn holds(self) -> Result<bool, Undecided> {
        self.engine.holds(self.call, self.output)
    }

    /// Each output with which the judgment holds, once. The same queries always give the same order.
    pub fn answers(self) -> Result<Vec<J::Output>, Undecided>
    where
        J: HasOutput,
    {
        Ok(self.engine.answers(self.call, self.output)?.into_iter().map(J::output).collect())
    }

    /// A proof that the judgment holds, or the reason why it does not. With several outputs, it proves the first.
    ///
    /// The evidence comes from running the rules of its judgments again, on each call, and for that the limits count
    /// afresh.
    pub fn prove(self) -> Result<Verdict<J::Proof, Refutation<S::Goal>>, Undecided> {
        let Engine { system, groups, limits } = self.engine;
        let meter = &Meter::new(limits);
        let (table, id) = ask(system, groups, meter, self.call, self.output, Need::Truth)?;
        let root = Ref { group: J::INFO.group as u32, id };
        meter.open_account(u64::MAX);
        if !table.status(id).has(Status::HOLDS) {
            return explain(system, groups, meter, root).map(Verdict::Fails);
        }
        let mut extraction = Extraction::new(groups);
        let index = extraction.want(root, Answers::Holding);
        extraction.run(system, meter, None)?;
        Ok(Verdict::Holds(Stored::stored(&J::store(&extraction.finish()), index)))
    }
}

impl<S: System, J> fmt::Debug for Query<'_, S, J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Query({})", S::goal(self.call.clone(), self.output.clone()))
    }
}

// Not generic in the judgment, so that these are compiled once for a system.
impl<S: System> Engine<S> {
    pub(crate) fn holds(&mut self, call: S::Call, output: Option<S::Output>) -> Result<bool, Undecided> {
        let meter = &Meter::new(&self.limits);
        let (table, id) = ask(&self.system, &mut self.groups, meter, call, output, Need::Truth)?;
        Ok(table.status(id).has(Status::HOLDS))
    }

    pub(crate) fn answers(
        &mut self,
        call: S::Call,
        output: Option<S::Output>,
    ) -> Result<Vec<Option<S::Output>>, Undecided> {
        let need = if output.is_none() && S::predicate(&call).has_output { Need::Answers } else { Need::Truth };
        let (table, id) = ask(&self.system, &mut self.groups, &Meter::new(&self.limits), call, output, need)?;
        Ok(table.judgments(id, Answers::Holding).map(|id| table.output(id).cloned()).collect())
    }
}
