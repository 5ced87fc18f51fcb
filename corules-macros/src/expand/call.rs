//! The types in which a table stores the inputs and the outputs of one predicate, and what the runtime does with them.

use proc_macro2::{Ident, TokenStream};
use syn::Member;

use super::context::{Context, Method, Named, generated, hidden};
use super::shape::{Shape, value_traits};
use super::value::Value;
use super::{Items, body, goal};
use crate::analysis::Step;
use crate::syntax::{Rule, plain};

pub(super) fn expand(context: &Context<'_>, index: usize, items: &mut Items) {
    let (private, predicate) = (&context.private, &context.program.predicates[index]);
    let (call, variant) = (context.call(index), generated(&predicate.judgment));
    let flag = context.strictness(index, &code!(#private::Strict)).map(syn::Type::Verbatim);
    let fields = Value::inputs(context, index).into_iter().chain(flag.iter().map(|ty| Value::plain(context, ty)));
    items.hidden.extend(wrapper(context, &call, &variant, fields.collect()));
    if let Some(output) = Value::output(context, index) {
        items.hidden.extend(wrapper(context, &context.output(index), &variant, vec![output]));
    }

    let (system, output) = (context.system.ty(), output_type(context, index));
    let conversions = goal::conversions(context, index, &output);
    let (expansion, join) = (expansion(context, index, items), join(context, index, items));
    let (info, place) = (hidden("__CORULES_INFO", index), syn::Index::from(index));
    let (all, own) = (code!(<#system as #private::System>::Values), code!(#private::Values<Self, #output>));
    let strict = context.strictness(
        index,
        &code! {
            #[inline]
            fn strict(mut self, __is_strict: ::core::primitive::bool) -> Self {
                if let Self::#variant(.., __strict) = &mut self { __strict.0 = __is_strict; }
                self
            }
        },
    );
    let key = code! {
        type Output = #output;
        const INFO: &'static #private::PredicateInfo = #info;
        #strict
    };
    items.hidden.extend(call.implement_hidden(&call.generics, &code!(#private::Key), &key));
    let members = code! {
        #[inline]
        fn values<'__v>(__all: &'__v #all) -> &'__v #own { &__all.#place }
        #expansion
        #join
        #conversions
    };
    items.hidden.extend(call.implement_hidden(&context.system.generics, &code!(#private::Call<#system>), &members));
}

/// `Call::expand`, which calls a method of the struct for each rule.
fn expansion(context: &Context<'_>, index: usize, items: &mut Items) -> TokenStream {
    let (private, predicate) = (&context.private, &context.program.predicates[index]);
    let names: Vec<_> = (0..predicate.declaration.inputs.len()).map(|place| hidden("__input", place)).collect();
    let inputs = Value::inputs(context, index);
    let mut rules: Vec<_> = predicate.rules.iter().enumerate().collect();
    rules.sort_by_key(|(_, rule)| rule.syntax.is_corule);

    let strict = context.strictness(index, &code!(__strict.0,));
    let (mut methods, mut runs) = (TokenStream::new(), TokenStream::new());
    for (number, rule) in rules {
        let Some(body) = &rule.body else { continue };
        let method = rule_method(index, number, &rule.syntax);
        methods.extend(body::method(context, index, &rule.syntax, body, &method));
        let run = if Step::any_waits(&body.steps) {
            let clones = inputs.iter().zip(&names).map(|(input, name)| input.duplicate(code!(&#name)));
            code!(__tasks.start(__sink, __system.#method((__stores, __sink), __at, #strict #(#clones),*))?;)
        } else {
            code!(__system.#method((__stores, __sink), __at, #strict #(&#names),*)?;)
        };
        let (number, is_corule) = (number as u32, rule.syntax.is_corule);
        runs.extend(code!(if let ::core::option::Option::Some(__at) = __sink.rule(#number, #is_corule) { #run }));
    }
    items.bodies.extend(context.system.inherent(&methods));
    let (system, variant, flag) =
        (context.system.ty(), generated(&predicate.judgment), context.strictness(index, &code!(__strict)));
    let place = context.facts(index);
    let body = match &place {
        Some(place) => code!(__stores.#place.give(&self, __system, __stores, __sink)),
        None => code! {
            match self { Self::#variant(#(#names,)* #flag) => { #runs } _ => {} }
            ::core::result::Result::Ok(())
        },
    };
    let facts = place.map(|place| {
        code! {
            #[inline]
            fn facts<'__v>(__all: &'__v <#system as #private::System>::Values) -> &'__v #private::Facts<Self> { &__all.#place }
        }
    });
    code! {
        #[inline]
        fn expand<'__r, __K: #private::Sink>(
            self,
            __system: &'__r #system,
            __stores: &'__r <#system as #private::System>::Values,
            __sink: &'__r __K,
            __tasks: &mut #private::Tasks<'__r>,
        ) -> #private::Flow {
            #body
        }

        #facts
    }
}

/// The name that backtraces and profilers show. Its numbers keep apart `a_b: c` and `a: b_c`.
fn rule_method(predicate: usize, number: usize, rule: &Rule) -> Ident {
    hidden(&format!("__{}_{}_", plain(&rule.predicate), plain(&rule.name)), format_args!("{predicate}_{number}"))
}

/// `Call::join`, which calls a method of the struct, so that the user's function sees `self`.
fn join(context: &Context<'_>, index: usize, items: &mut Items) -> Option<TokenStream> {
    let (private, predicate) = (&context.private, &context.program.predicates[index]);
    let (function, ty) = (&predicate.declaration.join.as_ref()?.function, predicate.declaration.output.as_ref()?);
    let (Method { receiver, .. }, method) =
        (Method::new(context, predicate.declaration.receiver), hidden("__corules_join", index));
    items.bodies.extend(context.system.inherent(&code! {
        #[inline]
        fn #method(&#receiver, __known: #ty, __offered: #ty) -> #ty { #private::join::<#ty>(#function, __known, __offered) }
    }));
    let (system, output, variant) = (context.system.ty(), context.output(index).name, generated(&predicate.judgment));
    Some(code! {
        #[inline]
        fn join(__system: &#system, __known: Self::Output, __offered: Self::Output) -> Self::Output {
            match (__known, __offered) {
                (#output::#variant(__known), #output::#variant(__offered)) => #output::#variant(__system.#method(__known, __offered)),
                _ => #private::mismatch(),
            }
        }
    })
}

pub(super) fn output_type(context: &Context<'_>, index: usize) -> TokenStream {
    match context.program.predicates[index].declaration.output {
        Some(_) => context.output(index).ty(),
        None => code!(::core::convert::Infallible),
    }
}

/// An enum with one tuple variant. A second, which cannot exist, holds the unused generics.
fn wrapper(context: &Context<'_>, named: &Named, variant: &Ident, values: Vec<Value<'_>>) -> TokenStream {
    let fields: Vec<_> = values.iter().map(|value| value.ty).collect();
    let unused = context.program.parameters.unused(&context.signatures, &fields);
    let never = (!unused.is_empty())
        .then(|| code!(__Unused(::core::convert::Infallible, ::core::marker::PhantomData<fn() -> (#(#unused,)*)>)));
    let shape = Shape {
        path: code!(Self::#variant),
        fields: (0..fields.len()).map(Member::from).zip(values).collect(),
        has_marker: false,
    };
    let (vis, header, traits) = (context.vis, named.header(), value_traits(context, named, &[shape]));
    code!(#[doc(hidden)] #vis enum #header { #variant(#(#fields),*), #never } #traits)
}
