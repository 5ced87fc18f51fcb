//! The code that clones, prints, compares and hashes one input or output.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::Type;
use syn::spanned::Spanned;

use super::context::{Context, hidden};
use crate::position::relocated;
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
        Some(Value::plain(context, ty))
    }

    /// A field of the macro's own.
    pub(super) fn plain(context: &'a Context<'_>, ty: &'a Type) -> Self {
        Value { private: &context.private, ty, key: None }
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
        let private = self.private;
        match &self.key {
            Some(key) => code!(#private::Comparable::same(#key(#ours), #key(#theirs))),
            None => self.apply(code!(Same(#ours, #theirs))),
        }
    }

    /// Hashes it into `__state`.
    pub(super) fn feed(&self, value: &Ident) -> TokenStream {
        let private = self.private;
        match &self.key {
            Some(key) => code!(#private::Comparable::feed(#key(#value), __state)),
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
        let (key, source) = match input.key.as_ref()? {
            Key::Address => (code!(<#ty as #private::SharedPointer<_>>::address(__input)), ty.span()),
            Key::Function(function) => (code!(#private::key::<#ty, _>(__input, #function)), function.span()),
            Key::Unknown => (code!(), ty.span()),
        };
        // Rustc reports a key that does not fit at this type.
        let result = relocated(code!(impl #private::Comparable), source);
        Some(code!(#[inline] fn #name(__input: &(#ty)) -> #result { #key }))
    });
    let functions: TokenStream = functions.collect();
    (!functions.is_empty()).then(|| context.judgment(predicate).inherent(&functions))
}

fn key_function(place: usize) -> Ident {
    hidden("__corules_key", place)
}
