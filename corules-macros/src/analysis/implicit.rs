//! The rules that nobody writes: that of a join, and that of a fact. They have a variant in proofs, and no code.

use heck::ToUpperCamelCase;
use syn::Ident;

use super::{Field, Predicate, Rule};
use crate::errors::Errors;
use crate::syntax::{self, Snippet};

#[derive(Clone, Copy)]
pub enum Implicit {
    /// It derives a join from its parts, and comes last.
    Joined,
    Given,
}

pub(super) fn add_rule(index: usize, predicate: &mut Predicate, errors: &mut Errors) {
    let declaration = &predicate.declaration;
    let (implicit, name, conclusion, fields) = match &declaration.join {
        Some(join) => (Implicit::Joined, "joined", &join.snippet, vec![Field::List(vec![Field::Premise(index)])]),
        None if declaration.is_fact() => (Implicit::Given, "given", &declaration.snippet, Vec::new()),
        None => return,
    };
    if let Some(rule) = predicate.rules.iter().find(|rule| rule.variant == "Joined") {
        return errors
            .at(&rule.syntax.name, "the variant `Joined` is that of the join itself\ngive this rule another name");
    }

    let word = |word: &str| Ident::new(word, conclusion.span());
    let syntax = syntax::Rule {
        attrs: Vec::new(),
        keyword: word("rule"),
        is_corule: false,
        name: word(name),
        predicate: declaration.name.clone(),
        inputs: Vec::new(),
        output: None,
        conclusion: Snippet::clone(conclusion),
        premises: Vec::new(),
        receiver: None,
        is_broken: false,
    };
    let variant = word(&name.to_upper_camel_case());
    predicate.rules.push(Rule { syntax, variant, fields, body: None, implicit: Some(implicit) });
}
