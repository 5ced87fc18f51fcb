//! `syn` sees through the invisible brackets of a `$pattern` from a user's macro, so `x @ $either` would lose its shape.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

/// Puts real parentheses round each fragment that has a `|`.
pub(super) fn bracket_alternatives(tokens: TokenStream) -> TokenStream {
    let bracket = |token| match token {
        TokenTree::Group(group) if has_alternatives(&group) => {
            let inner = bracket_alternatives(group.stream());
            let (delimiter, span) = match group.delimiter() {
                Delimiter::None => (Delimiter::Parenthesis, Span::mixed_site().located_at(group.span())),
                delimiter => (delimiter, group.span()),
            };
            let mut bracketed = Group::new(delimiter, inner);
            bracketed.set_span(span);
            bracketed.into()
        }
        token => token,
    };
    tokens.into_iter().map(bracket).collect()
}

fn has_alternatives(group: &Group) -> bool {
    group.stream().into_iter().any(|token| match token {
        TokenTree::Punct(punct) => punct.as_char() == '|' && group.delimiter() == Delimiter::None,
        TokenTree::Group(inner) => has_alternatives(&inner),
        _ => false,
    })
}
