//! Names in plain tokens, where syntax is unknown or does not matter.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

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

/// The names in a type or a bound, without the `Item` of `Iterator<Item = T>`.
pub(super) fn type_names(tokens: TokenStream) -> Vec<String> {
    fn without_assigned(tokens: TokenStream) -> TokenStream {
        let mut kept = Vec::new();
        for token in tokens {
            match token {
                TokenTree::Punct(punct) if punct.as_char() == '=' => {
                    kept.pop_if(|last| matches!(last, TokenTree::Ident(_)));
                }
                TokenTree::Group(group) => {
                    kept.push(Group::new(group.delimiter(), without_assigned(group.stream())).into())
                }
                token => kept.push(token),
            }
        }
        kept.into_iter().collect()
    }
    names(without_assigned(tokens)).into_iter().map(|(name, _)| name).collect()
}

/// Every name that may be a variable, with those that a format string may capture.
pub(super) fn mentions(tokens: TokenStream) -> Vec<String> {
    names(tokens.clone()).into_iter().map(|(name, _)| name).chain(format_words(tokens)).collect()
}

fn format_words(tokens: TokenStream) -> Vec<String> {
    let mut found = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) => found.extend(format_words(group.stream())),
            TokenTree::Literal(literal) => {
                let text = literal.to_string();
                let placeholders = text.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
                let words = placeholders.flat_map(|inside| inside.split(|c: char| !c.is_alphanumeric() && c != '_'));
                found.extend(words.map(str::to_owned));
            }
            _ => {}
        }
    }
    found
}
