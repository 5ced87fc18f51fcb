//! Where a token stands in the user's source.
//!
//! This asks the compiler, since Cargo would turn on `span-locations` of proc-macro2 for every macro in a user's build.
//! Unit tests have no compiler to ask, so there all tokens stand in one place.

use proc_macro2::{Span, TokenStream, TokenTree};

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    column: usize,
}

impl Position {
    pub fn start(span: Span) -> Self {
        in_compiler(span).map(Self::of).unwrap_or_default()
    }

    pub fn end(span: Span) -> Self {
        in_compiler(span).map(|span| Self::of(span.end())).unwrap_or_default()
    }

    fn of(span: proc_macro::Span) -> Self {
        Position { line: span.line(), column: span.column() }
    }
}

pub fn file(span: Span) -> String {
    in_compiler(span).map(|span| span.file()).unwrap_or_default()
}

/// The same tokens with the same meaning, but errors about them point at `place`.
pub fn relocated(tokens: TokenStream, place: Span) -> TokenStream {
    let relocate = |mut token: TokenTree| {
        token.set_span(token.span().located_at(place));
        token
    };
    tokens.into_iter().map(relocate).collect()
}

fn in_compiler(span: Span) -> Option<proc_macro::Span> {
    proc_macro::is_available().then(|| span.unwrap())
}
