//! Lowers a `TEXT` to an expression for a `String`, which leaves every variable as it is.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::{Expr, Lit, LitStr};

use super::expression::{Expression, Rewriter, Use};
use super::scope::Scope;
use crate::errors::Errors;
use crate::syntax::Declaration;

/// A text of a declaration.
pub struct Wording {
    /// What it calls the inputs, and then the output if there is one.
    pub variables: Vec<Ident>,
    pub text: Expression,
}

pub(super) fn of_declaration(
    declaration: &Declaration,
    text: Option<&Expr>,
    mut scope: Scope,
    runtime: &TokenStream,
    errors: &mut Errors,
) -> Option<Wording> {
    let (text, before) = (text.filter(|_| !declaration.is_broken)?, errors.count());
    let output = declaration.output.as_ref().map(|_| Ident::new("output", first_span(text)));
    let variables: Vec<Ident> = declaration.inputs.iter().map(|input| input.name.clone()).chain(output).collect();
    variables.iter().for_each(|variable| scope.bind(variable, false));
    let text = lower(text, &mut scope, runtime, errors);
    (errors.count() == before).then_some(Wording { variables, text })
}

pub(super) fn lower(text: &Expr, scope: &mut Scope, runtime: &TokenStream, errors: &mut Errors) -> Expression {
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
        None => {
            let Expression { clones, expr } =
                scope.without_moves(|scope| Rewriter::for_text(scope, runtime, errors).run(text, Use::Borrowed));
            (clones, code!("{}", #expr))
        }
    };
    Expression { clones, expr: Expr::Verbatim(code!(#runtime::__private::format(::core::format_args!(#arguments)))) }
}

fn format_string(text: &Expr) -> Option<&LitStr> {
    match text {
        Expr::Group(group) => format_string(&group.expr),
        Expr::Lit(syn::ExprLit { lit: Lit::Str(literal), .. }) => Some(literal),
        _ => None,
    }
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
