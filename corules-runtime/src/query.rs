use std::fmt;
use std::marker::PhantomData;

use crate::engine::{Need, Status};
use crate::evidence::diagnosis::Diagnosis;
use crate::evidence::proof::{HasOutput, Predicate};
use crate::evidence::refutation::Refutation;
use crate::evidence::{SolverState, Verdict};
use crate::rules::{Call, System, Undecided};

/// A question to a solver: the predicate of the judgment `J`, with its inputs.
///
/// Amortised over a solver's queries, asking takes time linear in the rule instances reached; mixed groups and joins may
/// take more. It gives [`Undecided`] when it reaches one of the solver's [`Limits`](crate::Limits) first, or a rule's
/// expression passes one on with `?`.
#[must_use = "a query does nothing until it is asked: call `.holds()`, `.answers()` or `.prove()`"]
pub struct Query<'s, S: System, J> {
    solver: &'s mut SolverState<S>,
    goal: S::Goal,
    judgment: PhantomData<fn() -> J>,
}

pub fn query<S: System, J: Predicate<S>>(solver: &mut SolverState<S>, inputs: J::Inputs) -> Query<'_, S, J> {
    Query { solver, goal: J::call(inputs).into_goal(None), judgment: PhantomData }
}

/// The verdict on `query`, if it takes no search.
pub fn settled<S: System, J: Predicate<S>>(query: Query<'_, S, J>) -> Option<bool> {
    query.solver.query(|prover| {
        let id = prover.engine.table.intern_goal(query.goal);
        let status = prover.engine.table.status(id);
        Need::Truth.is_met(status).then(|| status.has(Status::HOLDS))
    })
}

#[expect(clippy::missing_errors_doc, reason = "the type's documentation says it once")]
impl<S: System, J: Predicate<S>> Query<'_, S, J> {
    /// Narrows the query to one output.
    pub fn is(self, output: J::Output) -> Self
    where
        J: HasOutput,
    {
        Query { goal: J::Call::from_goal(self.goal).0.into_goal(J::wrap(output)), ..self }
    }

    /// Whether the judgment holds; for a predicate with an output, whether it holds with some output.
    pub fn holds(self) -> Result<bool, Undecided> {
        let (call, output) = J::Call::from_goal(self.goal);
        self.solver.query(|mut prover| {
            let id = prover.engine.table.intern(call, output);
            prover.engine.holds(id)
        })
    }

    /// Each output with which the judgment holds, once. The same queries always give the same order.
    pub fn answers(self) -> Result<Vec<J::Output>, Undecided>
    where
        J: HasOutput,
    {
        let (call, output) = J::Call::from_goal(self.goal);
        self.solver.query(|prover| {
            let mut engine = prover.engine;
            let id = engine.table.intern(call, output);
            let id = engine.ask(id, Need::all_about(engine.table, id))?;
            Ok(engine.table.holding(id).map(|id| J::output(engine.table.output::<J::Call>(id).cloned())).collect())
        })
    }

    /// A proof that the judgment holds, or the reason why it does not. With several outputs, it proves the first.
    ///
    /// The evidence comes from running the rules of its judgments again. What [`holds`](Self::holds) decides, this
    /// proves: only a cancellation or the timeout, which starts afresh, stops that.
    ///
    /// The exception is a proof that may rest on a `#[join]`. The solver's first such proof solves again from empty
    /// tables, to keep the values on the way, and may reach any limit.
    pub fn prove(self) -> Result<Verdict<J::Proof, Refutation<S::Goal>>, Undecided> {
        self.solver.query(|mut prover| prover.prove::<J>(self.goal))
    }

    /// Every fault of the closest attempts, in the words of the rules' author. It is empty exactly if the query holds.
    ///
    /// It looks past failures at which [`holds`](Self::holds) stops, so it may be undecided where that is not.
    pub fn diagnose(self) -> Result<Diagnosis<S::Goal>, Undecided> {
        self.solver.query(|prover| prover.diagnose(self.goal))
    }
}

impl<S: System, J> fmt::Debug for Query<'_, S, J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Query({})", self.goal)
    }
}
