//! The public enum that refutations speak in, with a variant for each predicate.

use proc_macro2::TokenStream;
use syn::{Member, Type};

use super::Items;
use super::context::{Context, generated, hidden};
use super::docs::doc;
use super::judgment::input_fields;
use super::shape::{Shape, formatting, marker_field, match_self, value_traits};
use crate::syntax::plain;

pub(super) fn expand(context: &Context<'_>, items: &mut Items) {
    let Context { program, private, vis, .. } = context;
    let goal = context.named(&program.goal, &context.signatures);
    let (mut variants, mut displays) = (Vec::new(), Vec::new());
    let shapes = shapes(context, &code!(Self));
    for (index, (predicate, shape)) in program.predicates.iter().zip(&shapes).enumerate() {
        let (name, variant) = (plain(&predicate.declaration.name), generated(&predicate.judgment));
        let (docs, inputs) = (doc(&format!("About `{name}`.")), input_fields(predicate, &code!()));
        let output = predicate.declaration.output.iter();
        let marker = marker_field(&code!(), &unused(context, index));
        variants.push(code! {
            #docs
            #variant {
                #inputs
                #(#[doc = " The output, or `None` for any output."] output: ::core::option::Option<#output>,)*
                #marker
            }
        });

        let (pattern, fields) = shape.pattern("__field");
        let shown = shape.each(context, "Show", fields.iter().map(|field| code!(#field)));
        let (inputs, output) = shown.split_at(predicate.declaration.inputs.len());
        let output = output.first().cloned().unwrap_or_else(|| code!(::core::option::Option::None));
        displays.push(code!(#pattern => #private::write_judgment(__f, #name, &[#(#inputs),*], #output),));
    }

    let docs = doc(&format!(
        "A question about any predicate of [`{}`]. Refutations and counterexamples give their judgments in this form.",
        plain(&context.system.name),
    ));
    let header = goal.header();
    items.public.extend(code!(#docs #vis enum #header { #(#variants),* }));
    items.hidden.extend([
        value_traits(context, &goal, &shapes),
        formatting(&goal, &code!(Display), &match_self(&displays)),
        formatting(&goal, &code!(Debug), &code!(::core::write!(__f, "{}", self))),
    ]);
}

/// The body of `System::goal`.
pub(super) fn from_call(context: &Context<'_>) -> TokenStream {
    let (call, name) = (context.call().name, generated(&context.program.goal));
    let shapes = shapes(context, &code!(#name));
    let arms = context.program.predicates.iter().zip(&shapes).map(|(predicate, shape)| {
        let variant = generated(&predicate.judgment);
        let inputs: Vec<_> = (0..predicate.declaration.inputs.len()).map(|place| hidden("__input", place)).collect();
        let (wrapper, private) = (context.output().name, &context.private);
        let output = predicate.declaration.output.as_ref().map(|_| {
            code!(__output.map(|__output| match __output { #wrapper::#variant(__value, ..) => __value, _ => #private::mismatch() }))
        });
        let goal = shape.construct(inputs.iter().map(|input| code!(#input)).chain(output));
        code!(#call::#variant(#(#inputs,)* ..) => #goal,)
    });
    let private = &context.private;
    code!(match __call { #(#arms)* _ => #private::mismatch() })
}

fn shapes(context: &Context<'_>, name: &TokenStream) -> Vec<Shape> {
    let shape = |(index, predicate): (usize, &crate::analysis::Predicate)| {
        let variant = generated(&predicate.judgment);
        let inputs =
            predicate.declaration.inputs.iter().map(|input| (Member::from(generated(&input.name)), input.ty.clone()));
        let output = predicate.declaration.output.iter().map(|ty| (syn::parse_quote!(output), ty.clone()));
        Shape {
            path: code!(#name::#variant),
            fields: inputs.chain(output).collect(),
            has_marker: !unused(context, index).is_empty(),
        }
    };
    context.program.predicates.iter().enumerate().map(shape).collect()
}

/// The first variant holds the parameters that only bounds mention.
fn unused(context: &Context<'_>, variant: usize) -> Vec<Type> {
    if variant > 0 {
        return Vec::new();
    }
    let fields: Vec<&Type> = context.program.predicates.iter().flat_map(|predicate| predicate.signature()).collect();
    context.program.parameters.unused(&context.signatures, &fields)
}
