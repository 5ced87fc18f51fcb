//! Proofs as Rust values.
//!
//! A solver's proof is a flat store of judgments and rule choices that its nodes share. Typed nodes are made from it on
//! demand, so a cyclic proof has no cycle of pointers, and leaks nothing.

mod deferred;
mod derivation;
mod distinct;
mod erased;
mod invalid;
mod judgment;
mod store;
mod subproofs;
mod witness;

pub(crate) use derivation::DerivationNode;
pub use derivation::{Derivation, Shared};
pub(crate) use distinct::Distinct;
pub use erased::{AnyProof, Erase, Inference, RuleEnum};
pub(crate) use erased::{Field, Identity, ProofNode};
pub use invalid::Invalid;
pub use judgment::{
    Bound, CoinductiveJudgment, Declared, Derivable, FactJudgment, FlexibleJudgment, HasOutput, Judgment, Predicate,
    Unfoldable,
};
pub(crate) use store::{Extracted, Offsets, Skeleton, StoreOf};
pub use store::{Harvest, Reader, Store, Stored};
pub use subproofs::{Subproof, Subproofs};
pub use witness::Witness;
pub(crate) use witness::WitnessNode;
