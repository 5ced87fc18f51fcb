use std::fmt;

use crate::engine::{Block, Id, Store, Table};
use crate::evidence::Module;
use crate::evidence::Prover;
use crate::evidence::imports::Route;
use crate::evidence::proof::{HasOutput, Judgment, Predicate};
use crate::rules::{Call, Undecided};

/// What predicates are meant to say, as Rust closures, together with the inputs to check them on.
///
/// Give one clause for each predicate that you check, and for each one that is mutually recursive with it. A premise
/// from an earlier group keeps the meaning that its rules give it. See [`Principles`](crate::Principles).
#[must_use]
pub struct Specification<'a, S: Module> {
    /// By predicate.
    clauses: Vec<Option<Clause<'a, S>>>,
    pub(super) inputs: Vec<S::Goal>,
}

/// Gives the members of a call.
type Members<'a, S> = Box<dyn Fn(&Block<'_, S>, &Store<'_>, Id) -> Vec<Id> + Send + 'a>;

pub(super) struct Clause<'a, S: Module> {
    name: &'static str,
    pub(super) members: Members<'a, S>,
    pub(super) show_proof: fn(&Block<'_, S>, &mut Prover<'_>, Id) -> Result<String, Undecided>,
}

impl<'a, S: Module> Specification<'a, S> {
    /// A specification with no clause.
    pub fn new() -> Self {
        Specification { clauses: (0..S::SIZE.predicate).map(|_| None).collect(), inputs: Vec::new() }
    }

    /// Says when the predicate of `J` should hold, and on which `inputs` to check that.
    ///
    /// An input is a tuple, unless the predicate has just one. The closure is also asked about premises, so it must be
    /// right beyond `inputs`. A second clause for one predicate replaces the closure, and adds its inputs.
    pub fn holds_when<J: Predicate<S> + Judgment<Output = ()>>(
        self,
        inputs: impl IntoIterator<Item = J::Inputs>,
        holds: impl Fn(J::Inputs) -> bool + Send + 'a,
    ) -> Self {
        self.clause::<J>(inputs, move |inputs| if holds(inputs) { vec![()] } else { Vec::new() })
    }

    /// Says which outputs the predicate of `J` should have, and on which `inputs` to check that.
    ///
    /// Otherwise it is like [`holds_when`](Self::holds_when).
    pub fn outputs<J: Predicate<S> + HasOutput>(
        self,
        inputs: impl IntoIterator<Item = J::Inputs>,
        outputs: impl Fn(J::Inputs) -> Vec<J::Output> + Send + 'a,
    ) -> Self {
        self.clause::<J>(inputs, outputs)
    }

    fn clause<J: Predicate<S>>(
        mut self,
        inputs: impl IntoIterator<Item = J::Inputs>,
        outputs: impl Fn(J::Inputs) -> Vec<J::Output> + Send + 'a,
    ) -> Self {
        self.inputs.extend(inputs.into_iter().map(|inputs| J::Route::wrap(J::call(inputs).into_goal(None))));
        self.clauses[J::INDEX] = Some(Clause {
            name: J::INFO.name,
            members: Box::new(move |block, store, call| {
                let values = J::values(block.values);
                let outputs = outputs(J::inputs(store.call(values, call)));
                outputs
                    .into_iter()
                    .map(|output| store.intern_answer::<J::Call>(values, call, J::wrap(output)))
                    .collect()
            }),
            show_proof: |block, prover, id| Ok(prover.prove::<S, J>(block, id)?.to_string()),
        });
        self
    }

    pub(super) fn clause_of(&self, table: &Table, id: Id) -> Result<&Clause<'a, S>, Undecided> {
        let missing = || format!("the specification needs a clause for `{}`", table.predicate(id).name);
        self.clauses[id.predicate()].as_ref().ok_or_else(|| Undecided::other(missing()))
    }
}

impl<S: Module> Default for Specification<'_, S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Module> fmt::Debug for Specification<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Specification")
            .field("predicates", &self.clauses.iter().flatten().map(|clause| clause.name).collect::<Vec<_>>())
            .field("inputs", &self.inputs.len())
            .finish()
    }
}
