use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::Token;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};

/// Parses items separated by commas. An item that fails is skipped up to the next comma, and given as its error.
pub(super) fn list<T>(
    input: ParseStream<'_>,
    missing_comma: &str,
    mut item: impl FnMut(ParseStream<'_>) -> syn::Result<T>,
) -> Vec<syn::Result<T>> {
    let mut items = Vec::new();
    while !input.is_empty() {
        let attempt = input.fork();
        let parsed = item(&attempt);
        if parsed.is_ok() {
            input.advance_to(&attempt);
        }
        let has_junk = parsed.is_ok() && !input.is_empty() && !input.peek(Token![,]);
        items.push(parsed);
        if has_junk {
            items.push(Err(input.error(missing_comma)));
        }
        while !input.peek(Token![,]) && input.parse::<TokenTree>().is_ok() {}
        input.parse::<Token![,]>().ok();
    }
    items
}

/// Parses `tokens`. Where they end too soon, the error points at `end`, and not at the whole block.
pub(super) fn parse_until<T>(
    end: Span,
    tokens: TokenStream,
    parser: impl FnOnce(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<T> {
    let mut group = Group::new(Delimiter::Parenthesis, tokens);
    group.set_span(end);
    let within = |input: ParseStream<'_>| {
        let content;
        syn::parenthesized!(content in input);
        parser(&content)
    };
    within.parse2(TokenTree::from(group).into())
}

/// An error at the next token or, at the end of the item, at `previous`.
pub(super) fn error_near(input: ParseStream<'_>, previous: impl quote::ToTokens, message: &str) -> syn::Error {
    if input.is_empty() { syn::Error::new_spanned(previous, message) } else { input.error(message) }
}
