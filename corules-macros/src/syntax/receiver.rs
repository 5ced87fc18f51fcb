//! A rule's `self` may come from any macro, and only a `self` of the same origin can stand for it.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

/// Makes every `self` resolve as the first one does, and notes that one's span.
pub(super) fn unify_self(tokens: TokenStream, first: &mut Option<Span>) -> TokenStream {
    let unify = |token| match token {
        TokenTree::Ident(name) if name == "self" => {
            Ident::new("self", name.span().resolved_at(*first.get_or_insert(name.span()))).into()
        }
        TokenTree::Group(group) if has_self(group.stream()) => {
            let mut unified = Group::new(group.delimiter(), unify_self(group.stream(), first));
            unified.set_span(group.span());
            unified.into()
        }
        token => token,
    };
    tokens.into_iter().map(unify).collect()
}

fn has_self(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => name == "self",
        TokenTree::Group(group) => has_self(group.stream()),
        _ => false,
    })
}
