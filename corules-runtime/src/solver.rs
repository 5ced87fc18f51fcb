use crate::engine::Limits;
use crate::evidence::Module;
use crate::evidence::SolverState;
use crate::evidence::proof::{FactJudgment, Invalid, Predicate, Unfoldable, Witness};
use crate::evidence::verify::{Proof, verify};
use crate::render::{Evidence, Shown};
use crate::rules::Change;

/// What every solver can do beside asking its predicates. The macro implements this; do not do so yourself.
///
/// These are trait methods, so that a predicate may have the same name as one of them. Rust prefers the predicate
/// wherever both take `&mut self`, as every method added later will.
pub trait Solver: Sized {
    /// The struct at the top of the `corules!` block.
    type System: Module;

    #[doc(hidden)]
    fn __state(&self) -> &SolverState<Self::System>;
    #[doc(hidden)]
    fn __state_mut(&mut self) -> &mut SolverState<Self::System>;
    #[doc(hidden)]
    fn __into_state(self) -> SolverState<Self::System>;

    /// This solver, with other limits for each query from now on. It keeps what it has settled.
    #[must_use]
    fn with_limits(mut self, limits: Limits) -> Self {
        self.set_limits(limits);
        self
    }

    /// The same as [`with_limits`](Self::with_limits), in place.
    fn set_limits(&mut self, limits: Limits) {
        self.__state_mut().limits = limits;
    }

    /// The value that the solver was made from. To change it, see [`edit`](Self::edit) and [`grow`](Self::grow).
    fn as_system(&self) -> &Self::System {
        &self.__state().system
    }

    /// Changes the value that the solver was made from, and gives what `change` returns.
    ///
    /// The solver forgets all that it has settled, also if `change` panics. It keeps its limits and its facts.
    fn edit<T>(&mut self, change: impl FnOnce(&mut Self::System) -> T) -> T {
        let state = self.__state_mut();
        state.forget();
        change(&mut state.system)
    }

    /// Like [`edit`](Self::edit), but the solver keeps what it has settled.
    ///
    /// The caller promises that the rules give the same instances for every judgment reached so far, as they do when an
    /// arena only gains entries. Otherwise later verdicts may be wrong.
    fn grow<T>(&mut self, change: impl FnOnce(&mut Self::System) -> T) -> T {
        change(&mut self.__state_mut().system)
    }

    /// Adds a judgment of a `fact`, and gives whether it is new.
    ///
    /// The solver keeps all that does not rest on it. The rest runs again when it is next needed, as far as its premises
    /// then have other answers.
    fn insert<J: FactJudgment + Predicate<Self::System>>(&mut self, judgment: J) -> bool {
        self.__state_mut().change(Change::Insert, judgment)
    }

    /// Removes a judgment of a `fact`, and gives whether it was there. See [`insert`](Self::insert).
    fn remove<J: FactJudgment + Predicate<Self::System>>(&mut self, judgment: &J) -> bool {
        self.__state_mut().change(Change::Remove, judgment.clone())
    }

    /// Makes a judgment of a `fact` the only one with its inputs, and gives whether that changed anything. See
    /// [`insert`](Self::insert).
    fn set<J: FactJudgment + Predicate<Self::System>>(&mut self, judgment: J) -> bool {
        self.__state_mut().change(Change::Set, judgment)
    }

    /// Drops the tables, and gives back the value that the solver was made from.
    fn into_system(self) -> Self::System {
        self.__into_state().system
    }

    /// A proof, a refutation or a verdict with each judgment in its predicate's `#[notation]`, to print or export.
    fn show(&mut self, evidence: &impl Evidence<Self::System>) -> Shown {
        evidence.__show(self.as_system())
    }

    /// Checks a derivation or a witness, by replaying each node against its rule.
    ///
    /// It trusts nothing that the solver has settled, except that it asks the solver for negated premises, for
    /// `answers`, and whether a joined value is final. A fact must be one that the solver has now.
    ///
    /// A derivation is checked once for each node, and a witness once for each distinct judgment, with its bound. In a
    /// mixed group, no cycle's highest priority may be inductive.
    ///
    /// # Errors
    ///
    /// At the first node that its rule does not justify. Also when checking reaches a limit, as it does for a witness
    /// that never repeats: see [`verify_to_depth`](Self::verify_to_depth).
    fn verify(&mut self, proof: &impl Proof<Self::System>) -> Result<(), Invalid> {
        self.__state_mut().prove(|block, prover| verify(block, &prover, proof.__claim(), usize::MAX))
    }

    /// Checks the first `depth` steps along every branch of a witness, with their bounds, their other finite premises
    /// and the cycles that close within them. It says nothing of the rest.
    ///
    /// # Errors
    ///
    /// As for [`verify`](Self::verify).
    fn verify_to_depth<J: Unfoldable>(&mut self, witness: &Witness<J>, depth: usize) -> Result<(), Invalid>
    where
        Witness<J>: Proof<Self::System>,
    {
        self.__state_mut().prove(|block, prover| verify(block, &prover, witness.__claim(), depth))
    }
}
