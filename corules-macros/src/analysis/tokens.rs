//! Names in plain tokens, where syntax is unknown or does not matter.

use proc_macro2::{Ident, TokenStream, TokenTree};

use crate::syntax::plain;

/// Every identifier that is not a field, a method or the tail of a path. A lifetime keeps its `'`.
pub(super) fn names(tokens: TokenStream) -> Vec<(String, Ident)> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let punct = |place: Option<usize>| match place.map(|place| &tokens[place]) {
        Some(TokenTree::Punct(punct)) => Some(punct.as_char()),
        _ => None,
    };
    let mut found = Vec::new();
    for (place, token) in tokens.iter().enumerate() {
        let is_joint =
            |place: usize| matches!(&tokens[place], TokenTree::Punct(p) if p.spacing() == proc_macro2::Spacing::Joint);
        match (token, punct(place.checked_sub(2)), punct(place.checked_sub(1))) {
            (TokenTree::Group(group), ..) => found.extend(names(group.stream())),
            (TokenTree::Ident(name), _, Some('\'')) => found.push((format!("'{name}"), name.clone())),
            (TokenTree::Ident(_), Some(':'), Some(':')) if is_joint(place - 2) => {}
            (TokenTree::Ident(_), before, Some('.')) if before != Some('.') => {}
            (TokenTree::Ident(name), ..) => found.push((plain(name), name.clone())),
            _ => {}
        }
    }
    found
}

/// Every name that may be a variable, with the words of string literals, which a format string may capture.
pub(super) fn mentions(tokens: TokenStream) -> Vec<String> {
    let mut found = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Ident(name) => found.push(plain(&name)),
            TokenTree::Group(group) => found.extend(mentions(group.stream())),
            TokenTree::Literal(literal) => {
                let text = literal.to_string();
                if text.contains('{') {
                    found.extend(text.split(|c: char| !c.is_alphanumeric() && c != '_').map(str::to_owned));
                }
            }
            TokenTree::Punct(_) => {}
        }
    }
    found
}
