//! Proofs, refutations, diagnoses and the proof principles. All are read off one replay of a call's rules, so a search
//! records nothing for them.

pub(crate) mod diagnosis;
mod extract;
pub(crate) mod imports;
pub(crate) mod principles;
pub(crate) mod proof;
mod prover;
pub(crate) mod refutation;
mod replay;
mod state;
mod verdict;
pub(crate) mod verify;

pub use imports::{Imports, Module};
pub(crate) use prover::Prover;
pub use state::SolverState;
pub use verdict::Verdict;
