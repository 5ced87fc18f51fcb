//! The formats of derivations and witnesses, which are the same once the type of the judgment is erased.

use std::fmt::{self, Display};

use super::{dot, html, latex, proof_text};
use crate::evidence::proof::{Derivable, Derivation, Erase, Unfoldable, Witness};

macro_rules! formats {
    ($proof:ident<J: $judgment:ident>) => {
        impl<J: $judgment> $proof<J> {
            /// The whole proof as a Graphviz graph, with an arrow from each conclusion to its premises.
            ///
            /// A shared sub-proof is drawn once, and a corule step has a double border. A dashed arrow closes a cycle.
            /// A dotted one leads to the bound of a witness, which is grey. Long values are cut, as by `Display`, and
            /// so is a lazy witness after 100 steps.
            #[must_use]
            pub fn to_dot(&self) -> String {
                dot::of_proof(&self.erase())
            }

            /// The whole proof as a web page that needs no network: a tree to open and search, with each step's rule.
            ///
            /// A shared sub-proof is shown once. Links lead to it from elsewhere, close cycles, and lead to bounds.
            /// Long values are cut, as by `Display`, and so is a lazy witness after 1,000 steps.
            #[must_use]
            pub fn to_html(&self) -> String {
                html::of_proof(&self.erase())
            }

            /// The whole proof and then its bounds as LaTeX proof trees, for a document that has `\usepackage{ebproof}`.
            ///
            /// A corule has a double line. A sub-proof that is shared, or that would not fit on the page, is a named
            /// tree of its own, and a cycle is a reference to one. Long values are cut, as by `Display`, and so is a
            /// lazy witness after 100 steps. A character that pdflatex lacks is given as its code point.
            #[must_use]
            pub fn to_latex(&self) -> String {
                latex::fragment(&self.erase())
            }

            to_latex_document!();
        }

        /// An indented tree, with a shared sub-proof once and a cycle as a back-reference, and then the bounds. A long
        /// one is elided in the middle, unless the format is `{:#}`.
        ///
        /// A lazy witness may never repeat, so it is cut after 1,000 steps, or 10,000 with `{:#}`. A precision, as in
        /// `{:.5}`, sets another number.
        impl<J: $judgment> Display for $proof<J> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                proof_text::display(f, &self.erase())
            }
        }

        debug_as_display!($proof<J: $judgment>);
    };
}

formats!(Derivation<J: Derivable>);
formats!(Witness<J: Unfoldable>);
