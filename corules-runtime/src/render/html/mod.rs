//! A [`Page`] as one HTML file.
//!
//! The markup, the style and the scripts are the same in every file. Users' text is only in the [`data`], from which
//! the scripts make text nodes for the lines that are in view.

mod data;

use std::fmt::Display;

use super::graph::{Drawable, PRINTED_STEPS};
use super::outline::Outline;
use super::page::Page;
use crate::evidence::diagnosis::Diagnosis;
use crate::evidence::refutation::Refutation;

const BEFORE_DATA: &str = concat!(
    include_str!("head.html"),
    "<style>\n",
    include_str!("style.css"),
    "</style>\n",
    include_str!("body.html"),
    r#"<script id="data" type="application/json">"#,
);

const AFTER_DATA: &str = concat!(
    "</script>\n<script type=\"module\">\n",
    include_str!("trail.js"),
    include_str!("outline.js"),
    include_str!("elements.js"),
    include_str!("tree.js"),
    include_str!("keys.js"),
    include_str!("clicks.js"),
    include_str!("history.js"),
    include_str!("copy.js"),
    include_str!("search.js"),
    include_str!("details.js"),
    include_str!("causes.js"),
    include_str!("list.js"),
    include_str!("main.js"),
    "</script>\n",
);

impl Page {
    pub(super) fn to_html(&self) -> String {
        format!("{BEFORE_DATA}{}{AFTER_DATA}", data::Data(self))
    }
}

pub(super) fn of_proof(proof: &dyn Drawable) -> String {
    Page::of_proof(&Outline::new(proof, PRINTED_STEPS)).to_html()
}

impl<G: Display> Refutation<G> {
    /// The whole refutation as a web page that needs no network: the root cause, and then a tree to open and search,
    /// of each failed judgment and each attempt at it.
    ///
    /// Long values are cut, as by `Display`.
    #[must_use]
    pub fn to_html(&self) -> String {
        Page::of_refutation(self).to_html()
    }
}

impl<G: Display, T, U> Diagnosis<G, T, U> {
    /// The whole diagnosis as a web page that needs no network: the lines of [`in_order`](Self::in_order) and of
    /// [`warnings`](Self::warnings), and then a tree to open and search, of the judgments that lead to them.
    #[must_use]
    pub fn to_html(&self) -> String {
        Page::of_diagnosis(self).to_html()
    }
}
