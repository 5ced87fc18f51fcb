use std::fmt;
use std::marker::PhantomData;

use crate::engine::{Block, Engine, Id, Need};
use crate::evidence::Module;
use crate::evidence::diagnosis::{Diagnosis, diagnose};
use crate::evidence::imports::Route;
use crate::evidence::proof::{HasOutput, Predicate};
use crate::evidence::refutation::Refutation;
use crate::evidence::{SolverState, Verdict};
use crate::rules::{Call, Premise, Undecided, Uses};

/// A question to a solver: the predicate of the judgment `J`, with its inputs.
///
/// Amortised over a solver's queries, asking takes time linear in the rule instances reached; mixed groups and joins may
/// take more. It gives [`Undecided`] when it reaches one of the solver's [`Limits`](crate::Limits) first, or a rule's
/// expression passes one on with `?`.
#[must_use = "a query does nothing until it is asked: call `.holds()`, `.answers()` or `.prove()`"]
pub struct Query<'s, S: Module, J> {
    solver: &'s mut SolverState<S>,
    goal: S::Goal,
    judgment: PhantomData<fn() -> J>,
}

pub fn query<S: Module, J: Predicate<S>>(solver: &mut SolverState<S>, inputs: J::Inputs) -> Query<'_, S, J> {
    Query { solver, goal: J::Route::wrap(J::call(inputs).into_goal(None)), judgment: PhantomData }
}

/// The verdict on `query`, if it takes no search.
pub fn settled<S: Module, J: Predicate<S>>(query: Query<'_, S, J>) -> Option<bool> {
    query.solver.query(|block, engine, _| engine.table.status(intern::<S, J>(block, engine, query.goal)).truth())
}

#[inline]
fn intern<S: Module, J: Predicate<S>>(block: &Block<'_, S>, engine: &Engine<'_>, goal: S::Goal) -> Id {
    let (call, output) = J::Call::from_goal(J::Route::unwrap(goal));
    engine.intern(Premise { values: J::values(block.values), site: 0, call, output })
}

#[expect(clippy::missing_errors_doc, reason = "the type's documentation says it once")]
impl<S: Module, J: Predicate<S>> Query<'_, S, J> {
    /// Narrows the query to one output.
    pub fn is(self, output: J::Output) -> Self
    where
        J: HasOutput,
    {
        let (call, _) = J::Call::from_goal(J::Route::unwrap(self.goal));
        Query { goal: J::Route::wrap(call.into_goal(J::wrap(output))), ..self }
    }

    /// Whether the judgment holds; for a predicate with an output, whether it holds with some output.
    pub fn holds(self) -> Result<bool, Undecided> {
        self.solver.query(|block, engine, _| {
            let id = intern::<S, J>(block, engine, self.goal);
            if const { J::RESTS_ON.has(Uses::NEGATION) } {
                engine.holds(id)
            } else {
                Ok(engine.truth(id)? == Some(true))
            }
        })
    }

    /// Each output with which the judgment holds, once. The same queries always give the same order.
    pub fn answers(self) -> Result<Vec<J::Output>, Undecided>
    where
        J: HasOutput,
    {
        self.solver.query(|block, engine, _| {
            let (id, mut seen, mut outputs) = (intern::<S, J>(block, engine, self.goal), None, Vec::new());
            if const { J::RESTS_ON.has(Uses::NEGATION) } {
                engine.settle_all(id)?;
            } else {
                engine.ask(id, Need::all_about(engine.table, id))?;
            }
            while let Some(answer) = engine.table.holding_after(id, seen) {
                outputs.push(J::output(engine.output::<J::Call>(J::values(block.values), answer)));
                seen = Some(answer);
            }
            Ok(outputs)
        })
    }

    /// A proof that the judgment holds, or the reason why it does not. With several outputs, it proves the first.
    ///
    /// The evidence comes from running the rules of its judgments again. What [`holds`](Self::holds) decides, this
    /// proves: only a cancellation or the timeout, which starts afresh, stops that.
    ///
    /// The exception is a proof that rests on a `#[join]`. The joined calls that it rests on are solved once more, to
    /// keep the values on the way, and that may reach any limit.
    pub fn prove(self) -> Result<Verdict<J::Proof, Refutation<S::Goal>>, Undecided> {
        self.solver
            .prove(|block, mut prover| prover.prove::<S, J>(block, intern::<S, J>(block, prover.engine, self.goal)))
    }

    /// Every fault of the closest attempts, in the words of the rules' author. It is empty exactly if the query holds.
    ///
    /// It looks past failures at which [`holds`](Self::holds) stops. A part that it cannot decide within the limits is
    /// [one fault](crate::Fault::undecided). Only a timeout, a cancellation or an error from `?` makes it undecided where
    /// `holds` is not.
    #[expect(clippy::type_complexity, reason = "an alias would hide the type from rustdoc")]
    pub fn diagnose(self) -> Result<Diagnosis<S::Goal, S::Fault, S::Segment>, Undecided> {
        self.solver.prove(|block, prover| diagnose(block, intern::<S, J>(block, prover.engine, self.goal), prover))
    }
}

impl<S: Module, J> fmt::Debug for Query<'_, S, J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Query({})", self.goal)
    }
}
