//! The code that clones, prints, compares and hashes one input or output.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use super::context::{Context, hidden};
use crate::syntax::Key;

/// An input or an output. Each method takes references to it, and gives an expression.
pub(super) struct Value<'a> {
    private: &'a TokenStream,
    pub(super) ty: &'a Type,
    /// The path of the function that gives its key, if it has one.
    key: Option<TokenStream>,
}

impl<'a> Value<'a> {
    pub(super) fn inputs(context: &'a Context<'_>, predicate: usize) -> Vec<Self> {
        let inputs = context.program.predicates[predicate].declaration.inputs.iter().enumerate();
        let key = |place| {
            let (judgment, function) = (context.judgment(predicate).ty(), key_function(place));
            code!(<#judgment>::#function)
        };
        inputs
            .map(|(place, input)| Value {
                private: &context.private,
                ty: &input.ty,
                key: input.key.as_ref().map(|_| key(place)),
            })
            .collect()
    }

    /// Its methods also take an `Option` of the output.
    pub(super) fn output(context: &'a Context<'_>, predicate: usize) -> Option<Self> {
        let ty = context.program.predicates[predicate].declaration.output.as_ref()?;
        Some(Value { private: &context.private, ty, key: None })
    }

    /// The inputs, and then the output.
    pub(super) fn signature(context: &'a Context<'_>, predicate: usize) -> impl Iterator<Item = Self> {
        Self::inputs(context, predicate).into_iter().chain(Self::output(context, predicate))
    }

    pub(super) fn duplicate(&self, value: impl ToTokens) -> TokenStream {
        self.apply(code!(Duplicate(#value)))
    }

    pub(super) fn show(&self, value: impl ToTokens) -> TokenStream {
        self.apply(code!(Show(#value)))
    }

    pub(super) fn same(&self, ours: &Ident, theirs: &Ident) -> TokenStream {
        match &self.key {
            Some(key) => code!(#key(#ours) == #key(#theirs)),
            None => self.apply(code!(Same(#ours, #theirs))),
        }
    }

    /// Hashes it into `__state`.
    pub(super) fn feed(&self, value: &Ident) -> TokenStream {
        match &self.key {
            Some(key) => code!(::core::hash::Hash::hash(&#key(#value), __state)),
            None => self.apply(code!(Feed(#value, __state))),
        }
    }

    fn apply(&self, operation: TokenStream) -> TokenStream {
        let Value { private, ty, key } = self;
        let bound = if key.is_some() { code!(Keyed) } else { code!(Value) };
        code!(<#ty as #private::#bound>::apply(#private::#operation))
    }
}

/// A function for each key of a predicate, so that the user's expression is compiled, and blamed, once.
pub(super) fn key_functions(context: &Context<'_>, predicate: usize) -> Option<TokenStream> {
    let (private, inputs) = (&context.private, &context.program.predicates[predicate].declaration.inputs);
    let functions = inputs.iter().enumerate().filter_map(|(place, input)| {
        let (name, ty) = (key_function(place), &input.ty);
        let key = match input.key.as_ref()? {
            Key::Address => code!(<#ty as #private::Pointer>::address(__input)),
            Key::Function(function) => {
                let span = Span::mixed_site().located_at(function.span());
                quote_spanned!(span=> #private::key::<#ty, _>(__input, #function))
            }
            Key::Unknown => code!(),
        };
        Some(code! {
            #[inline]
            fn #name(__input: &(#ty)) -> impl ::core::cmp::Eq + ::core::hash::Hash { #key }
        })
    });
    let functions: TokenStream = functions.collect();
    (!functions.is_empty()).then(|| context.judgment(predicate).inherent(&functions))
}

fn key_function(place: usize) -> Ident {
    hidden("__corules_key", place)
}
