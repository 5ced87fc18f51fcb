//! The public enum that refutations speak in, with a variant for each predicate.

use proc_macro2::TokenStream;
use syn::{Member, Type};

use super::Items;
use super::context::{Context, generated};
use super::docs::doc;
use super::judgment::input_fields;
use super::shape::{Shape, formatting, marker_field, match_self, value_traits};
use super::value::Value;
use crate::analysis::Import;
use crate::syntax::plain;

pub(super) fn expand(context: &Context<'_>, items: &mut Items) {
    let Context { program, private, vis, .. } = context;
    let goal = context.goal();
    let (mut variants, mut displays) = (Vec::new(), Vec::new());
    let mut shapes: Vec<_> =
        (0..program.own_predicates().len()).map(|index| shape(context, &code!(Self), index)).collect();
    for (index, (predicate, shape)) in program.own_predicates().iter().zip(&shapes).enumerate() {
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
        let shown = shape.each(&fields, Value::show);
        let (inputs, output) = shown.split_at(predicate.declaration.inputs.len());
        let output = output.first().cloned().unwrap_or_else(|| code!(::core::option::Option::None));
        displays.push(code!(#pattern => #private::write_judgment(__f, #name, &[#(#inputs),*], #output),));
    }

    let goals = Vec::from_iter(
        (0..program.imports.len())
            .map(|import| context.inner(import))
            .map(|inner| Type::Verbatim(code!(<#inner as #private::System>::Goal))),
    );
    for (Import { field, variant, .. }, ty) in program.imports.iter().zip(&goals) {
        let (docs, variant) = (doc(&format!("About the block in the field `{}`.", plain(field))), generated(variant));
        variants.push(code!(#docs #variant(#ty)));
        displays.push(code!(Self::#variant(__goal) => ::core::fmt::Display::fmt(__goal, __f),));
        shapes.push(Shape {
            path: code!(Self::#variant),
            fields: vec![(Member::from(0), Value::plain(context, ty))],
            has_marker: false,
        });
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

/// The body of `System::predicate`.
pub(super) fn predicate_of(context: &Context<'_>) -> TokenStream {
    let (private, name) = (&context.private, generated(&context.program.goal));
    let variants = context.program.own_predicates().iter().map(|predicate| generated(&predicate.judgment));
    let indices = 0..variants.len();
    code!(match *__goal { #(#name::#variants { .. } => #indices,)* _ => #private::mismatch() })
}

/// The methods of `Call` that turn a call of one predicate into a goal, and back.
pub(super) fn conversions(context: &Context<'_>, index: usize, output_type: &TokenStream) -> TokenStream {
    let Context { program, private, .. } = context;
    let (predicate, goal) = (&program.predicates[index], context.goal());
    let (name, ty, variant, wrapper) =
        (&goal.name, goal.ty(), generated(&predicate.judgment), context.output(index).name);
    let shape = shape(context, &code!(#name), index);
    let (pattern, fields) = shape.pattern("__field");
    let (inputs, output) = fields.split_at(predicate.declaration.inputs.len());
    let unwrapped = output.iter().map(|_| {
        code!(__output.map(|__output| match __output { #wrapper::#variant(__value, ..) => __value, _ => #private::mismatch() }))
    });
    let construct = shape.construct(inputs.iter().map(|input| code!(#input)).chain(unwrapped));
    let lenient = context.strictness(index, &code!(#private::Strict(false)));
    let wrapped =
        output.first().map_or(code!(::core::option::Option::None), |output| code!(#output.map(#wrapper::#variant)));
    code! {
        #[inline]
        fn into_goal(self, __output: ::core::option::Option<#output_type>) -> #ty {
            match self { Self::#variant(#(#inputs,)* ..) => #construct, _ => #private::mismatch() }
        }
        #[inline]
        fn from_goal(__goal: #ty) -> (Self, ::core::option::Option<#output_type>) {
            match __goal { #pattern => (Self::#variant(#(#inputs,)* #lenient), #wrapped), _ => #private::mismatch() }
        }
    }
}

pub(super) fn shape<'a>(context: &'a Context<'_>, name: &TokenStream, index: usize) -> Shape<'a> {
    let predicate = &context.program.predicates[index];
    let (variant, declaration) = (generated(&predicate.judgment), &predicate.declaration);
    let inputs = declaration.inputs.iter().map(|input| Member::from(generated(&input.name)));
    let fields = inputs.chain([syn::parse_quote!(output)]).zip(Value::signature(context, index)).collect();
    let has_marker = !unused(context, index).is_empty();
    Shape { path: code!(#name::#variant), fields, has_marker }
}

/// The first variant holds the parameters that only bounds mention.
fn unused(context: &Context<'_>, variant: usize) -> Vec<Type> {
    if variant > 0 {
        return Vec::new();
    }
    let program = context.program;
    let signatures = program.own_predicates().iter().flat_map(|predicate| predicate.signature());
    program.parameters.unused(
        &context.goal_generics(),
        &Vec::from_iter(signatures.chain(program.imports.iter().map(|import| &import.ty))),
    )
}
