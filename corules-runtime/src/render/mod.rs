//! Proofs and refutations as text, DOT, LaTeX and HTML.
//!
//! A proof of any predicate is first laid out as a flat [`outline`], which each format then writes in one loop. The
//! sentences about a refutation are in [`wording`]. Users' text reaches a format only through [`mod@line`]. HTML
//! is written from a [`page`], which any evidence can be turned into.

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
mod proof_text;
mod refutation_text;
mod shown;
mod variant;
mod wording;

pub use shown::{Evidence, Shown};
pub use variant::debug_rule;
