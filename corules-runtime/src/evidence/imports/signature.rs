//! Where the types that an `extern` declares meet those of its judgment, so that a mismatch is one error.

use std::convert::identity;

use crate::evidence::proof::{HasOutput, Judgment};

/// Converts between the inputs `I` and the output `O` of a declaration and those of `J`, which are the same.
pub struct Signature<J: Judgment, I, O> {
    pub inputs: fn(I) -> J::Inputs,
    pub given: fn(O) -> J::Output,
    pub found: fn(J::Output) -> O,
}

#[diagnostic::on_unimplemented(
    message = "the predicate of `{Self}` does not have the inputs `{I}` and the output `{O}`",
    label = "declared otherwise in its own block",
    note = "copy the inputs and the output from its declaration"
)]
pub trait HasSignature<I, O>: Judgment {
    const SIGNATURE: Signature<Self, I, O>;
}

#[diagnostic::do_not_recommend]
impl<J: Judgment> HasSignature<J::Inputs, J::Output> for J {
    const SIGNATURE: Signature<J, J::Inputs, J::Output> =
        Signature { inputs: identity, given: identity, found: identity };
}

impl<J: Judgment, I, O> Signature<J, I, O> {
    pub fn plain() -> Self
    where
        J: HasSignature<I, O>,
    {
        J::SIGNATURE
    }

    /// For the output `()`, which is also what a judgment without one has.
    pub fn with_unit() -> Self
    where
        J: HasSignature<I, O> + HasOutput,
    {
        J::SIGNATURE
    }
}
