//! Where the types that an `extern` declares meet those of its judgment, so that a mismatch is one error.

use std::convert::identity;

use crate::evidence::proof::{HasOutput, Judgment};

/// Converts between the inputs `I` and the output `O` of a declaration and those of `J`, which are the same.
pub struct Signature<J: Judgment, I, O> {
    pub inputs: fn(I) -> J::Inputs,
    pub given: fn(O) -> J::Output,
    pub found: fn(J::Output) -> O,
}

/// `I` and `O` are declared. The other two are the judgment's own, for the message.
#[diagnostic::on_unimplemented(
    message = "the predicate of `{Self}` takes `{Inputs}` and gives `{Output}`",
    label = "declared here to take `{I}` and give `{O}`",
    note = "copy the inputs and the output from its declaration; `()` stands for none"
)]
pub trait HasSignature<I, O, Inputs, Output>: Judgment {
    const SIGNATURE: Signature<Self, I, O>;
}

#[diagnostic::do_not_recommend]
impl<J: Judgment<Inputs = I, Output = O>, I, O> HasSignature<I, O, I, O> for J {
    const SIGNATURE: Signature<J, I, O> = Signature { inputs: identity, given: identity, found: identity };
}

#[diagnostic::on_unimplemented(
    message = "the predicate of `{Self}` has no output",
    label = "declared here with one",
    note = "remove `-> ()`"
)]
pub trait DeclaresOutput {}

#[diagnostic::do_not_recommend]
impl<J: HasOutput> DeclaresOutput for J {}

impl<J: Judgment, I, O> Signature<J, I, O> {
    pub fn plain() -> Self
    where
        J: HasSignature<I, O, <J as Judgment>::Inputs, <J as Judgment>::Output>,
    {
        J::SIGNATURE
    }

    /// For the output `()`, which is also what a judgment without one has.
    pub fn with_unit() -> Self
    where
        J: HasSignature<I, O, <J as Judgment>::Inputs, <J as Judgment>::Output> + DeclaresOutput,
    {
        J::SIGNATURE
    }
}
