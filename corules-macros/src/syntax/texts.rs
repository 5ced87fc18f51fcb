//! The author's words for a failure: `at TEXT`, `else TEXT` and `#[notation(TEXT)]`.

use proc_macro2::{Spacing, TokenTree};
use quote::ToTokens;
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::{Attribute, Expr, Ident, Lit, LitStr, Token};

use super::{Form, Reading, Texts, unfinished};
use crate::errors::Errors;

/// Parses what follows a premise of this form.
pub(super) fn of_premise(input: ParseStream<'_>, form: &Form) -> syn::Result<Texts<Expr>> {
    let mut step = None;
    if is_at(input.cursor()) {
        let keyword: Ident = input.parse()?;
        let misplaced = match form {
            Form::Call(call) if call.reading == Reading::Positive => None,
            Form::Forall(_) | Form::Match { .. } => Some("move it to a predicate premise inside the braces"),
            _ => Some("to word the failure of this premise, write `else TEXT`"),
        };
        if let Some(fix) = misplaced {
            let message = format!("`at` is a step on the way into a judgment, so it follows only `p(…)`\n{fix}");
            return Err(syn::Error::new_spanned(keyword, message));
        }
        step = Some(text(input, &keyword)?);
    }
    if input.peek(Token![else]) && matches!(form, Form::Forall(_) | Form::Match { .. }) {
        return Err(input.error("a `forall` or a `match` takes no `else`\nmove it to a premise inside the braces"));
    }
    let message = message(input)?;
    if input.peek(Token![else]) || is_at(input.cursor()) {
        return Err(input.error("a premise has at most one `at` and then one `else`\nwrite `p(x) at TEXT else TEXT`"));
    }
    Ok(Texts { step, message })
}

/// Parses `else TEXT`, if that is next.
pub(super) fn message(input: ParseStream<'_>) -> syn::Result<Option<Expr>> {
    input.parse::<Option<Token![else]>>()?.map(|keyword| text(input, &keyword)).transpose()
}

/// Parses `#[notation(TEXT)]`.
pub(super) fn notation(attr: &Attribute, errors: &mut Errors) -> Option<Expr> {
    let message = "expected one text\nwrite `#[notation(\"{a} <: {b}\")]`, or use `format!(…)` inside";
    unfinished::argument(attr).map_err(|_| errors.at(attr, message)).ok()
}

/// Rejects `1.. at TEXT` and `1.. else TEXT` in the next premise, where Rust would take the word for the range's end.
pub(super) fn reject_open_range(input: ParseStream<'_>) -> syn::Result<()> {
    let mut cursor = input.cursor();
    while let Some((token, next)) = cursor.token_tree() {
        match (token, next.punct()) {
            (TokenTree::Punct(comma), _) if comma.as_char() == ',' => break,
            (TokenTree::Punct(first), Some((second, after)))
                if (first.as_char(), first.spacing(), second.as_char()) == ('.', Spacing::Joint, '.')
                    && starts_text(after) =>
            {
                let message = "an open range needs parentheses before `at` or `else`\nwrite, for instance, `(1..)`";
                return Err(syn::Error::new_spanned(quote::quote!(#first #second), message));
            }
            _ => cursor = next,
        }
    }
    Ok(())
}

/// A variable may be called `at`, but no literal or name follows one.
fn starts_text(cursor: Cursor<'_>) -> bool {
    let Some((word, after)) = cursor.ident() else { return false };
    let is_operator = |next: &Ident| ["as", "at", "else", "if", "in"].iter().any(|operator| next == operator);
    word == "else"
        || (word == "at" && (after.literal().is_some() || after.ident().is_some_and(|(next, _)| !is_operator(&next))))
}

pub(super) fn is_at(cursor: Cursor<'_>) -> bool {
    cursor.ident().is_some_and(|(word, _)| word == "at")
}

fn text(input: ParseStream<'_>, keyword: &impl ToTokens) -> syn::Result<Expr> {
    if input.is_empty() || input.peek(Token![,]) || input.peek(Token![else]) {
        let word = keyword.to_token_stream();
        let message =
            format!("expected a text after `{word}`\nwrite `{word} \"… {{variable}} …\"`, or any `Display` value");
        return Err(syn::Error::new_spanned(keyword, message));
    }
    input.parse()
}

/// The text, if it is a string literal.
pub fn format_string(text: &Expr) -> Option<&LitStr> {
    match text {
        Expr::Group(group) => format_string(&group.expr),
        Expr::Lit(syn::ExprLit { lit: Lit::Str(literal), .. }) => Some(literal),
        _ => None,
    }
}
