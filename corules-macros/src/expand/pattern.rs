//! The code of a lowered pattern: nested `match`es, whose temporaries live as long as the rest of the rule.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

use super::context::Context;
use crate::analysis::{Pattern, Subject, Test};

/// A value to match.
pub(super) struct Root {
    /// An expression for the value that does not move it.
    pub(super) place: TokenStream,
    /// The function that clones it, if it is not ours to move.
    pub(super) clone: Option<TokenStream>,
}

impl Root {
    pub(super) fn owned(place: TokenStream) -> [Root; 1] {
        [Root { place, clone: None }]
    }
}

/// An expression that is `matched` with the pattern's variables bound, or else `failed`.
pub(super) fn expand(
    context: &Context<'_>,
    pattern: &Pattern,
    roots: &[Root],
    matched: &TokenStream,
    failed: &TokenStream,
) -> TokenStream {
    if let [tests] = &pattern.alternatives[..] {
        return nest(context, tests, roots, matched, failed);
    }
    let clone = |root: &Root| root.clone.clone().unwrap_or_else(|| code!(::core::clone::Clone::clone));
    let roots: Vec<Root> =
        roots.iter().map(|root| Root { place: root.place.clone(), clone: Some(clone(root)) }).collect();
    let (bound, names) = (&pattern.bound, pattern.bound.iter().map(|variable| &variable.ident));
    let found = code!(break '__found ::core::option::Option::Some((#(#names,)*)));
    let attempts = pattern.alternatives.iter().map(|tests| nest(context, tests, &roots, &found, &code!(())));
    code! {
        match '__found: { #(#attempts;)* ::core::option::Option::None } {
            ::core::option::Option::Some((#(#bound,)*)) => { #matched }
            ::core::option::Option::None => { #failed }
        }
    }
}

fn nest(
    context: &Context<'_>,
    tests: &[Test],
    roots: &[Root],
    matched: &TokenStream,
    failed: &TokenStream,
) -> TokenStream {
    let place = |subject: &Subject| match subject {
        Subject::Root(index) => roots[*index].place.clone(),
        Subject::Part(name) => code!(#name),
    };
    let clone_of = |subject: &Subject| match subject {
        Subject::Root(index) => roots[*index].clone.clone(),
        Subject::Part(_) => None,
    };
    let nested = tests.iter().rev().fold(matched.clone(), |inner, test| {
        let (value, pattern) = match test {
            Test::Take(subject, pattern) if clone_of(subject).is_none() => (place(subject), pattern),
            Test::Take(subject, pattern) | Test::Copy(subject, pattern) => {
                let (clone, place) =
                    (clone_of(subject).unwrap_or_else(|| code!(::core::clone::Clone::clone)), place(subject));
                (code!(#clone(&#place)), pattern)
            }
            Test::Observe(subject, tilde, pattern) => {
                let (private, place, span) =
                    (&context.private, place(subject), Span::mixed_site().located_at(tilde.span()));
                let observe = quote_spanned!(span=> .__corules_observe());
                (code!(#private::Observed(&#place) #observe), pattern)
            }
            Test::Equal(subject, variable) => {
                let (place, span) = (place(subject), Span::mixed_site().located_at(variable.span()));
                let equals = quote_spanned!(span=> ==);
                return code!(if #place #equals #variable { #inner } else { #failed });
            }
        };
        code!(match #value { #pattern => { #inner } _ => { #failed } })
    });
    code!({ #nested })
}
