//! An expression that is half typed, such as `self.` or `n ==`.
//!
//! With a stand-in for what is missing, it still becomes code, in which an editor can complete it.
//! The stand-in is the one error, and points at the gap.

use proc_macro2::{Group, Ident, Spacing, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Expr};

/// No type has such a member, so rustc says that, and lists those that there are.
const MISSING_NAME: &str = "__missing_name";

/// Parses `tokens` again, with one gap filled, after `parser` has given `mistake`. If no gap helps, that stands.
pub(super) fn retry<T>(
    parser: impl Fn(ParseStream<'_>) -> syn::Result<T>,
    tokens: TokenStream,
    mistake: syn::Error,
) -> syn::Result<T> {
    completions(tokens, &mistake).into_iter().find_map(|completion| (&parser).parse2(completion).ok()).ok_or(mistake)
}

/// The expression in `#[name(EXPR)]`.
pub(super) fn argument(attr: &Attribute) -> syn::Result<Expr> {
    attr.parse_args().or_else(|mistake| retry(Expr::parse, attr.meta.require_list()?.tokens.clone(), mistake))
}

/// Each way to fill one gap in `tokens`. A missing operand becomes `mistake`.
fn completions(tokens: TokenStream, mistake: &syn::Error) -> Vec<TokenStream> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut found = Vec::new();
    for (place, token) in tokens.iter().enumerate() {
        let (before, after) = (&tokens[..place], &tokens[place + 1..]);
        let replacements = match token {
            TokenTree::Group(group) => {
                let enclose = |inner| {
                    let mut completed = Group::new(group.delimiter(), inner);
                    completed.set_span(group.span());
                    code!(#completed)
                };
                completions(group.stream(), mistake).into_iter().map(enclose).collect()
            }
            _ if after.first().is_some_and(|next| !may_have_gap(token, next)) => Vec::new(),
            _ => Vec::from_iter(stand_in(before.last(), token, mistake).map(|stand_in| code!(#token #stand_in))),
        };
        found.extend(replacements.into_iter().map(|replacement| code!(#(#before)* #replacement #(#after)*)));
    }
    found
}

/// What could come after `token`, if that cannot end an expression.
fn stand_in(previous: Option<&TokenTree>, token: &TokenTree, mistake: &syn::Error) -> Option<TokenStream> {
    let joined = match previous {
        Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint => Some(punct.as_char()),
        _ => None,
    };
    let name = Ident::new(MISSING_NAME, token.span());
    match token {
        TokenTree::Punct(punct) => match (joined, punct.as_char()) {
            // What follows an arrow may be a pattern or a premise.
            (Some('.'), '.') | (Some('-' | '='), '>') => None,
            (_, '.') | (Some(':'), ':') => Some(code!(#name)),
            (_, operator) => "+-*/%^&|<>=!".contains(operator).then(|| mistake.to_compile_error()),
        },
        TokenTree::Ident(word) if word == "if" || word == "in" => Some(mistake.to_compile_error()),
        _ => None,
    }
}

/// Whether an operand may be missing between these two. None is inside an operator such as `&&`.
fn may_have_gap(token: &TokenTree, next: &TokenTree) -> bool {
    match (token, next) {
        (TokenTree::Punct(first), TokenTree::Punct(second)) => {
            first.spacing() == Spacing::Alone || ",;?".contains(second.as_char())
        }
        (_, TokenTree::Ident(word)) => ["as", "else", "where"].iter().any(|keyword| word == keyword),
        (_, TokenTree::Literal(_)) => false,
        (_, TokenTree::Punct(_) | TokenTree::Group(_)) => true,
    }
}
