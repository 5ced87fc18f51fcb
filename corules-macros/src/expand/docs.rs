//! The documentation of generated items.

use std::fmt::Write;

use proc_macro2::TokenStream;
use syn::Attribute;

use crate::analysis::{self, Implicit, Meaning, Predicate};
use crate::syntax::{Arm, Forall, Form, Premise, Rule, plain};

const FIGURE_WIDTH: usize = 88;

pub(super) fn doc(text: &str) -> TokenStream {
    // One attribute for each line, indented as `///` would be, so that they mix with the user's.
    let lines = text.lines().map(|line| format!(" {line}"));
    code!(#(#[doc = #lines])*)
}

pub(super) fn is_doc(attr: &&Attribute) -> bool {
    attr.path().is_ident("doc")
}

/// The user's doc comments, and then `text`.
pub(super) fn after_users(attrs: &[Attribute], text: &str) -> TokenStream {
    let (users, text) = (attrs.iter().filter(is_doc), doc(text));
    code!(#(#users)* #[doc = ""] #text)
}

/// The page of a predicate's judgment, with every rule as an inference figure.
pub(super) fn judgment(predicate: &Predicate, meaning: Meaning) -> TokenStream {
    let (name, kind) = (plain(&predicate.declaration.name), predicate.declaration.kind.keyword());
    let mut text = if predicate.declaration.is_fact() {
        format!("A fact `{name}`, which a solver stores: see `Solver::insert`.\n")
    } else {
        format!("A judgment of the {kind} predicate `{name}`.\n")
    };
    if meaning == Meaning::Mixed {
        text += &format!(
            "\nIt has the priority {} in a group of both kinds. On every infinite branch of a proof, the highest \
             priority that is met infinitely often is coinductive.\n",
            predicate.declaration.priority
        );
    }
    let written = predicate.rules.iter().filter(|rule| rule.implicit.is_none());
    let figures: Vec<String> = written.map(|rule| figure(&rule.syntax)).collect();
    if !figures.is_empty() {
        write!(text, "\n# Rules\n\n{}", fenced(&figures.join("\n"))).expect("a `String` takes any text");
    }
    after_users(&predicate.declaration.attrs, &text)
}

pub(super) fn variant(analysis::Rule { syntax: rule, implicit, .. }: &analysis::Rule) -> TokenStream {
    match implicit {
        Some(Implicit::Joined) => {
            return doc("By the join of the outputs of these derivations, which are all of the same call.");
        }
        Some(Implicit::Given) => return doc("It is among the solver's facts."),
        None => {}
    }
    after_users(&rule.attrs, &format!("By the {} `{}`.\n\n{}", rule.keyword, plain(&rule.name), fenced(&figure(rule))))
}

/// Premises over a line, which is double for a corule, over the conclusion.
fn figure(rule: &Rule) -> String {
    let width = |text: &str| text.chars().count();
    let (premises, conclusion) = (rule.premises.iter().map(premise).collect::<Vec<_>>(), rule.conclusion.text());
    let in_a_row = premises.join("    ");
    let mut lines = if premises.is_empty() || width(&in_a_row) > FIGURE_WIDTH { premises } else { vec![in_a_row] };
    let bar = lines.iter().chain([&conclusion]).map(|line| width(line)).max().unwrap_or_default();
    lines.push(format!("{} {}", if rule.is_corule { "═" } else { "─" }.repeat(bar), plain(&rule.name)));
    lines.push(format!("{}{conclusion}\n", " ".repeat((bar - width(&conclusion)) / 2)));
    lines.join("\n")
}

/// The whole of a premise, on one line.
pub(super) fn premise(premise: &Premise) -> String {
    match &premise.form {
        Form::Forall(Forall { body, gather, .. }) => {
            let yielded =
                gather.as_ref().map_or_else(String::new, |gather| format!(" yield {}", gather.snippet.text()));
            format!("{} {}{yielded}", premise.snippet.text(), braced(body.iter().map(self::premise)))
        }
        Form::Match { arms, .. } => {
            let arm = |arm: &Arm| match &arm.body[..] {
                [only] => format!("{} => {}", arm.snippet.text(), self::premise(only)),
                body => format!("{} => {}", arm.snippet.text(), braced(body.iter().map(self::premise))),
            };
            format!("{} {}", premise.snippet.text(), braced(arms.iter().map(arm)))
        }
        _ => premise.snippet.text(),
    }
}

fn braced(items: impl Iterator<Item = String>) -> String {
    let list = items.collect::<Vec<_>>().join(", ");
    if list.is_empty() { "{}".to_owned() } else { format!("{{ {list} }}") }
}

/// With a fence that is longer than any in `text`.
fn fenced(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}text\n{text}{fence}\n")
}
