//! Lowers a `TEXT` to an expression that leaves every variable as it is.
//!
//! Its value is a `String`, unless the text `is_typed` and no string literal.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, LitStr};

use super::expression::{Expression, Rewriter, Use};
use super::scope::Scope;
use crate::errors::Errors;
use crate::position::relocated;
use crate::syntax::{Declaration, format_string};

/// A text of a declaration.
pub struct Wording {
    /// What it calls the inputs, and then the output if there is one.
    pub variables: Vec<Ident>,
    pub text: Expression,
}

pub(super) fn of_declaration(
    declaration: &Declaration,
    (text, is_typed): (Option<&Expr>, bool),
    mut scope: Scope,
    runtime: &TokenStream,
    errors: &mut Errors,
) -> Option<Wording> {
    let (text, before) = (text.filter(|_| !declaration.is_broken)?, errors.count());
    let output = declaration.output.as_ref().map(|_| Ident::new("output", first_span(text)));
    let variables: Vec<Ident> = declaration.inputs.iter().map(|input| input.name.clone()).chain(output).collect();
    variables.iter().for_each(|variable| scope.bind(variable, false));
    let text = lower(text, is_typed, &mut scope, runtime, errors);
    (errors.count() == before).then_some(Wording { variables, text })
}

pub(super) fn lower(
    text: &Expr,
    is_typed: bool,
    scope: &mut Scope,
    runtime: &TokenStream,
    errors: &mut Errors,
) -> Expression {
    // Errors about the value go by the span of the whole.
    let whole = |tokens| {
        let mut group = Group::new(Delimiter::None, tokens);
        group.set_span(first_span(text));
        Expr::Verbatim(group.into_token_stream())
    };
    let (clones, arguments) = match format_string(text) {
        Some(literal) => {
            let is_misused = |name: &Ident| !scope.is_bound(name) && scope.misuse(name).is_some();
            if let Some(name) = captures(literal).into_iter().find(is_misused) {
                let message = format!(
                    "`{name}` is not bound here: a text sees only what is bound before its premise\n\
                     move the text to a premise that comes after the one that binds `{name}`"
                );
                errors.at(literal, message);
            }
            (TokenStream::new(), literal.to_token_stream())
        }
        None if is_typed && !is_formatted(text) => {
            let Expression { clones, expr } =
                scope.without_moves(|scope| Rewriter::for_text(scope, runtime, errors).run(text, Use::Value));
            return Expression { clones, expr: whole(expr.into_token_stream()) };
        }
        None => {
            let Expression { clones, expr } =
                scope.without_moves(|scope| Rewriter::for_text(scope, runtime, errors).run(text, Use::Borrowed));
            (clones, code!("{}", #expr))
        }
    };
    let span = Span::mixed_site().located_at(text.span());
    let format = relocated(code!(#runtime::__private::format), span);
    Expression { clones, expr: whole(quote_spanned!(span=> #format(::core::format_args!(#arguments)))) }
}

/// Whether it is a string literal with format arguments.
fn is_formatted(text: &Expr) -> bool {
    matches!(text, Expr::Macro(call) if call.mac.path.segments.last().is_some_and(|last| last.ident == "format_args"))
}

/// The names between braces.
fn captures(literal: &LitStr) -> Vec<Ident> {
    let text = literal.value().replace("{{", "");
    text.split('{').skip(1).filter_map(|rest| syn::parse_str(rest.split([':', '}']).next()?).ok()).collect()
}

/// A name with this span is one that the text can see.
fn first_span(text: &Expr) -> Span {
    match text {
        Expr::Group(group) => first_span(&group.expr),
        _ => text.to_token_stream().into_iter().next().map_or_else(Span::call_site, |token| token.span()),
    }
}
