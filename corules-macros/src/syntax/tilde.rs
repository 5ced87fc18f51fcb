//! `syn` has no `~`, so `~PAT` is parsed as the binding `MARKER @ PAT`.

use proc_macro2::{Group, Ident, Punct, Spacing, TokenStream, TokenTree};

const MARKER: &str = "__corules_tilde";

pub fn is_tilde(name: &Ident) -> bool {
    name == MARKER
}

/// Leaves the arguments of users' macros alone.
pub(super) fn rewrite(tokens: TokenStream) -> TokenStream {
    let mut rewritten: Vec<TokenTree> = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Punct(tilde) if tilde.as_char() == '~' => {
                let mut at = Punct::new('@', Spacing::Alone);
                at.set_span(tilde.span());
                rewritten.extend([Ident::new(MARKER, tilde.span()).into(), TokenTree::from(at)]);
            }
            TokenTree::Group(group) if !ends_in_macro_name(&rewritten) && has_tilde(group.stream()) => {
                let mut inner = Group::new(group.delimiter(), rewrite(group.stream()));
                inner.set_span(group.span());
                rewritten.push(inner.into());
            }
            token => rewritten.push(token),
        }
    }
    rewritten.into_iter().collect()
}

fn has_tilde(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Punct(punct) => punct.as_char() == '~',
        TokenTree::Group(group) => has_tilde(group.stream()),
        _ => false,
    })
}

fn ends_in_macro_name(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., TokenTree::Ident(name), TokenTree::Punct(bang)]
        if bang.as_char() == '!' && name != "where" && name != "if")
}
