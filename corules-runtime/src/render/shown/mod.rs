//! Evidence whose judgments are in their notation. That needs the block's struct, so it is a copy with texts for values.

mod copy;

use std::fmt::{self, Display};
use std::sync::Arc;

use super::{dot, html, latex, proof_text};
use crate::evidence::Module;
use crate::evidence::Verdict;
use crate::evidence::proof::{Derivable, Derivation, Erase, Unfoldable, Witness};
use crate::evidence::refutation::Refutation;
use crate::evidence::verify::Proof;

use copy::{ProofCopy, in_notation};

/// A proof or a refutation with each judgment in its `#[notation]`, from [`show`](crate::Solver::show).
///
/// It owns its data, and prints and exports as the original does. A lazy witness ends after 10,000 steps.
#[derive(Clone)]
#[must_use]
pub struct Shown(Content);

#[derive(Clone)]
enum Content {
    Proof(Arc<ProofCopy>),
    Refutation(Refutation<String>),
}

impl Shown {
    /// As a Graphviz graph, like [`Witness::to_dot`] or [`Refutation::to_dot`].
    #[must_use]
    pub fn to_dot(&self) -> String {
        match &self.0 {
            Content::Proof(proof) => dot::of_proof(&**proof),
            Content::Refutation(refutation) => refutation.to_dot(),
        }
    }

    /// As a web page, like [`Witness::to_html`] or [`Refutation::to_html`].
    #[must_use]
    pub fn to_html(&self) -> String {
        match &self.0 {
            Content::Proof(proof) => html::of_proof(&**proof),
            Content::Refutation(refutation) => refutation.to_html(),
        }
    }

    /// As LaTeX, like [`Witness::to_latex`] or [`Refutation::to_latex`].
    #[must_use]
    pub fn to_latex(&self) -> String {
        match &self.0 {
            Content::Proof(proof) => latex::fragment(&**proof),
            Content::Refutation(refutation) => refutation.to_latex(),
        }
    }

    to_latex_document!();
}

impl Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Content::Proof(proof) => proof_text::display(f, &**proof),
            Content::Refutation(refutation) => Display::fmt(refutation, f),
        }
    }
}

debug_as_display!(Shown);

/// What [`show`](crate::Solver::show) takes: a proof, a refutation or a [`Verdict`] about the system `S`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a proof or a refutation about `{S}`",
    note = "`show` takes what `prove()` gives; a diagnosis is in the notation already"
)]
pub trait Evidence<S: Module> {
    #[doc(hidden)]
    fn __show(&self, system: &S) -> Shown;
}

impl<S: Module, J: Derivable> Evidence<S> for Derivation<J>
where
    Self: Proof<S>,
{
    fn __show(&self, system: &S) -> Shown {
        Shown(Content::Proof(Arc::new(ProofCopy::new(system, &self.erase(), self.__claim()))))
    }
}

impl<S: Module, J: Unfoldable> Evidence<S> for Witness<J>
where
    Self: Proof<S>,
{
    fn __show(&self, system: &S) -> Shown {
        Shown(Content::Proof(Arc::new(ProofCopy::new(system, &self.erase(), self.__claim()))))
    }
}

impl<S: Module> Evidence<S> for Refutation<S::Goal> {
    fn __show(&self, system: &S) -> Shown {
        Shown(Content::Refutation(self.map(|goal| in_notation(system, goal))))
    }
}

impl<S: Module, P: Evidence<S>, R: Evidence<S>> Evidence<S> for Verdict<P, R> {
    fn __show(&self, system: &S) -> Shown {
        match self {
            Verdict::Holds(proof) => proof.__show(system),
            Verdict::Fails(refutation) => refutation.__show(system),
        }
    }
}
