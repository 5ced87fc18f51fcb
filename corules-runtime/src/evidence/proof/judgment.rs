use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::sync::Arc;

use super::{AnyProof, Derivation, Erase, Reader, RuleEnum, Shared, Store, Stored};
use crate::evidence::Module;
use crate::evidence::imports::{Owner, Route};
use crate::rules::{Call, Key, PredicateInfo, Uses, ValuesOf};

/// A predicate applied to its inputs and, if it has one, its output. The macro implements this; do not do so yourself.
///
/// It displays as `max_elem([(1, 2)…]) -> 2`. Long values are cut, unless the format is `{:#}`.
pub trait Judgment: Clone + Eq + Hash + Debug + Display {
    /// The predicate's one input, or the tuple of its inputs.
    type Inputs;
    /// The predicate's output, or `()`.
    type Output;
    /// What `prove()` gives: a [`Derivation`] for an `inductive` predicate, a [`Witness`](crate::Witness) otherwise.
    type Proof: Clone + Debug + Display + Stored<Judgment = Self>;

    #[doc(hidden)]
    const INFO: &'static PredicateInfo;
    /// The judgments of a proof, for this group and through it for the groups that it rests on.
    #[doc(hidden)]
    type Columns;

    #[doc(hidden)]
    fn __column(columns: &Self::Columns) -> &[Self];
}

/// A judgment of a predicate with an output.
#[diagnostic::on_unimplemented(
    message = "the predicate of `{Self}` has no output",
    label = "needs a predicate declared with `-> Type`",
    note = "to ask whether it holds, call `.holds()`"
)]
pub trait HasOutput: Judgment {}

/// A judgment of a `fact`, which a solver stores: see [`Solver::insert`](crate::Solver::insert).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a judgment of a `fact`, so a solver cannot store it",
    label = "its predicate has rules",
    note = "declare a `fact` for what you store, and add a rule that concludes this predicate from it"
)]
pub trait FactJudgment: Derivable {}

/// A judgment that has finite derivations: one of an `inductive` or a `flexible` predicate.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a judgment of an `inductive` or `flexible` predicate, so it has no `Derivation`",
    note = "the proofs of a `coinductive` predicate are `Witness`es"
)]
pub trait Derivable: Judgment {
    /// The enum with a variant for each rule and corule.
    type Ind: RuleEnum;

    #[doc(hidden)]
    fn __read_ind(reader: &mut Reader<'_, Self::Columns>) -> Self::Ind;
    #[doc(hidden)]
    fn __shared(columns: &Self::Columns) -> &Shared<Self>;
}

/// A judgment that has possibly infinite proofs: one of a `coinductive` or a `flexible` predicate.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a judgment of a `coinductive` or `flexible` predicate, so it has no `Witness`",
    note = "the proofs of an `inductive` predicate are `Derivation`s"
)]
pub trait Unfoldable: Judgment {
    /// The enum with a variant for each rule.
    type Step: RuleEnum;

    #[doc(hidden)]
    type Bound: Bound<Self>;

    #[doc(hidden)]
    fn __read_step(reader: &mut Reader<'_, Self::Columns>) -> Self::Step;
}

/// A judgment of a `coinductive` predicate.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a judgment of a `coinductive` predicate",
    label = "a witness of a `flexible` predicate needs a bound",
    note = "write `Witness::bounded(derivation, || step)`"
)]
pub trait CoinductiveJudgment: Unfoldable<Bound = ()> {}

/// A judgment of a `flexible` predicate.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a judgment of a `flexible` predicate, so its witnesses have no bound",
    label = "only corules give a bound",
    note = "a witness of a `coinductive` predicate has `.unfold()`, and is built by `Witness::lazy(judgment, || step)`"
)]
pub trait FlexibleJudgment: Derivable + Unfoldable<Bound = Derivation<Self>> {}

/// What a witness carries beside its step: a derivation if it is flexible, and nothing otherwise.
pub trait Bound<J: Judgment>: Clone {
    fn load(store: &Arc<Store<J::Columns>>, index: u32) -> Self;

    fn erased<'a>(&self) -> Option<AnyProof<'a>>
    where
        J: 'a,
    {
        None
    }
}

impl<J: Judgment> Bound<J> for () {
    fn load(_: &Arc<Store<J::Columns>>, _: u32) {}
}

impl<J: Derivable> Bound<J> for Derivation<J> {
    fn load(store: &Arc<Store<J::Columns>>, index: u32) -> Self {
        Self::stored(store, index)
    }

    fn erased<'a>(&self) -> Option<AnyProof<'a>>
    where
        J: 'a,
    {
        Some(self.erase())
    }
}

/// Ties a judgment type to the block that declares it.
pub trait Declared<S: Module>: Judgment {
    type Call: Call<S>;

    fn call(inputs: Self::Inputs) -> Self::Call;
    fn inputs(call: Self::Call) -> Self::Inputs;
    fn wrap(output: Self::Output) -> Option<Wrapped<S, Self>>;

    /// Panics on `None` if the predicate has an output.
    fn output(wrapped: Option<Wrapped<S, Self>>) -> Self::Output;

    fn join(inputs: Self::Inputs, output: Self::Output) -> Self;
    fn split(self) -> (Self::Inputs, Self::Output);
    fn store(stores: &S::Stores) -> Arc<Store<Self::Columns>>;

    fn parts(&self) -> (Self::Call, Option<Wrapped<S, Self>>) {
        let (inputs, output) = self.clone().split();
        (Self::call(inputs), Self::wrap(output))
    }
}

/// The output of a `J`, as a table stores it.
type Wrapped<S, J> = <<J as Declared<S>>::Call as Key>::Output;

/// A judgment that the block `S` declares, or imports.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a judgment of `{S}`",
    note = "a solver works only with the predicates of its own `corules!` block, and those that it declares `extern`"
)]
pub trait Predicate<S: Module>: Declared<Owner<S, Self>> {
    type Route: Route<S>;

    /// Its index in a solver of `S`.
    const INDEX: usize = Self::Route::FIRST + Self::INFO.index;
    const RESTS_ON: Uses = <Self::Call as Call<Owner<S, Self>>>::RESTS_ON;

    fn values<'a>(all: &'a S::Values) -> &'a ValuesOf<Self::Call>
    where
        Self: 'a,
        S: 'a,
    {
        Self::Call::values(Self::Route::values(all))
    }

    /// Its part of a proof.
    fn part(stores: &S::Stores) -> Arc<Store<Self::Columns>> {
        Self::store(Self::Route::stores(stores))
    }
}
