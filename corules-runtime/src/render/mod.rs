//! Proofs and refutations as text, DOT, LaTeX and HTML.
//!
//! A proof of any predicate is first laid out as a flat [`outline`], which each format then writes in one loop. The
//! sentences about a refutation are in [`wording`]. Users' text reaches a format only through [`mod@line`]. HTML
//! is written from a [`page`], which any evidence can be turned into.

/// Implements `Debug` for a type.
macro_rules! debug_as_display {
    ($name:ident $(<$($parameter:ident $(: $bound:path)?),+>)?) => {
        /// The short form of `Display`, whatever the format. It is what `unwrap` and a `main` that returns an error print.
        impl $(<$($parameter $(: $bound)?),+>)? std::fmt::Debug for $name $(<$($parameter),+>)? {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{self}")
            }
        }
    };
}

/// The method that goes with a type's `to_latex`.
macro_rules! to_latex_document {
    () => {
        /// [`to_latex`](Self::to_latex) within a document that pdflatex compiles.
        #[must_use]
        pub fn to_latex_document(&self) -> String {
            $crate::render::latex::document(&self.to_latex())
        }
    };
}

mod counterexample_text;
mod diagnosis_text;
mod dot;
mod elision;
mod graph;
mod html;
mod indent;
mod latex;
mod line;
mod outline;
mod page;
mod proof;
mod proof_text;
mod refutation_text;
mod shown;
mod variant;
mod wording;

pub use shown::{Evidence, Shown};
pub use variant::debug_rule;
