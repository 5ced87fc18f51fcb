//! The implementation of `System`, with the hidden types that it needs.

use proc_macro2::TokenStream;
use syn::{Member, Type};

use super::context::{Context, Named, generated, hidden};
use super::shape::{Shape, value_traits};
use super::{Items, body, goal};
use crate::analysis::{Predicate, Step};
use crate::syntax::Kind;

pub(super) fn expand(context: &Context<'_>, items: &mut Items) {
    let Context { program, private, .. } = context;
    let (call, output) = (context.call(), context.output());
    let calls = program.predicates.iter().map(|p| (p, p.declaration.inputs.iter().map(|input| &input.ty).collect()));
    let outputs = program.predicates.iter().filter_map(|p| Some((p, vec![p.declaration.output.as_ref()?])));
    items.hidden.extend([union(context, &call, calls.collect()), union(context, &output, outputs.collect())]);
    items.hidden.extend((0..program.groups.len()).map(|group| columns(context, group)));

    let mut methods = stores(context);
    let mut expansions = Vec::new();
    for index in 0..program.predicates.len() {
        expansions.push(expansion(context, index, &mut methods));
    }
    items.hidden.extend(context.system.inherent(&methods));

    let infos: Vec<_> = (0..program.predicates.len()).map(|index| hidden("__CORULES_INFO", index)).collect();
    let variants: Vec<_> = program.predicates.iter().map(|predicate| generated(&predicate.judgment)).collect();
    let groups = program.groups.iter().map(|group| {
        let kind = match group.kind {
            Kind::Inductive => code!(Inductive),
            Kind::Coinductive => code!(Coinductive),
            Kind::Flexible => code!(Flexible),
        };
        let has_outputs = group.members.iter().any(|&member| program.predicates[member].declaration.output.is_some());
        code!(#private::GroupInfo { kind: #private::Kind::#kind, has_outputs: #has_outputs })
    });
    let (call_name, call, output) = (&call.name, call.ty(), output.ty());
    let (goal, from_call) = (context.named(&program.goal, &context.signatures).ty(), goal::from_call(context));
    let system = code! {
        type Call = #call;
        type Output = #output;
        type Goal = #goal;
        const PREDICATES: &'static [&'static #private::PredicateInfo] = &[#(#infos),*];
        const GROUPS: &'static [#private::GroupInfo] = &[#(#groups),*];

        #[inline]
        fn predicate(__call: &#call) -> &'static #private::PredicateInfo {
            match *__call { #(#call_name::#variants(..) => #infos,)* _ => #private::mismatch() }
        }

        #[inline]
        fn goal(__call: #call, __output: ::core::option::Option<#output>) -> #goal { #from_call }

        #[inline]
        fn expand<'__r, __K: #private::Sink<Self>>(
            &'__r self,
            __call: #call,
            __sink: &'__r __K,
            __tasks: &mut #private::Tasks<'__r>,
        ) -> #private::Flow {
            match __call { #(#expansions)* _ => {} }
            ::core::result::Result::Ok(())
        }
    };
    items.hidden.extend(context.system.implement_hidden(&context.system.generics, &code!(#private::System), &system));
}

/// An enum with a tuple variant for each of some predicates. A variant that cannot exist holds the unused generics.
fn union(context: &Context<'_>, named: &Named, variants: Vec<(&Predicate, Vec<&Type>)>) -> TokenStream {
    let fields: Vec<&Type> = variants.iter().flat_map(|(_, types)| types).copied().collect();
    let unused = context.program.parameters.unused(&context.signatures, &fields);
    let never = Type::Verbatim(code!(::core::convert::Infallible));
    let marker = Type::Verbatim(code!(::core::marker::PhantomData<fn() -> (#(#unused,)*)>));
    let mut variants: Vec<_> =
        variants.into_iter().map(|(predicate, types)| (generated(&predicate.judgment), types)).collect();
    variants.extend((!unused.is_empty()).then(|| (hidden("__Unused", ""), vec![&never, &marker])));

    let shapes = variants.iter().map(|(name, types)| Shape {
        path: code!(Self::#name),
        fields: types.iter().enumerate().map(|(place, &ty)| (Member::from(place), ty.clone())).collect(),
        has_marker: false,
    });
    let traits = value_traits(context, named, &shapes.collect::<Vec<_>>());
    let (vis, header) = (context.vis, named.header());
    let variants = variants.iter().map(|(name, types)| code!(#name(#(#types),*)));
    code!(#[doc(hidden)] #vis enum #header { #(#variants),* } #traits)
}

/// The fields of a group's part of a proof: their names, types and values.
fn column_fields(context: &Context<'_>, group: usize) -> Vec<[TokenStream; 3]> {
    let Context { program, private, .. } = context;
    let mut fields = Vec::new();
    // Earlier groups come first: that is the shortest way down for rustc, whose check of `Send` has a depth limit.
    for &lemma in &program.groups[group].lemmas {
        let (name, columns) = (hidden("group", lemma), context.columns(lemma).ty());
        fields.push([
            code!(#name),
            code!(#private::Arc<#private::Store<#columns>>),
            code!(::core::clone::Clone::clone(&#name)),
        ]);
    }
    for &member in &program.groups[group].members {
        let (judgment, judgments, shared) =
            (context.judgment(member).ty(), hidden("judgments", member), hidden("shared", member));
        fields.push([code!(#judgments), code!(#private::Vec<#judgment>), code!(__harvest.column())]);
        if program.predicates[member].declaration.kind.has_derivations() {
            fields.push([
                code!(#shared),
                code!(#private::Shared<#judgment>),
                code!(::core::default::Default::default()),
            ]);
        }
    }
    fields
}

fn columns(context: &Context<'_>, group: usize) -> TokenStream {
    let (vis, header) = (context.vis, context.columns(group).header());
    let fields = column_fields(context, group).into_iter().map(|[name, ty, _]| code!(#name: #ty));
    code!(#[doc(hidden)] #vis struct #header { #(#fields),* })
}

/// A method that makes the store of every group, earliest first.
fn stores(context: &Context<'_>) -> TokenStream {
    let (private, groups) = (&context.private, 0..context.program.groups.len());
    if groups.is_empty() {
        return TokenStream::new();
    }
    let names: Vec<_> = groups.clone().map(|group| hidden("group", group)).collect();
    let types = groups.clone().map(|group| context.columns(group).ty());
    let values = groups.map(|group| {
        let fields = column_fields(context, group).into_iter().map(|[name, _, value]| code!(#name: #value));
        let name = context.columns(group).name;
        code!(#name { #(#fields),* })
    });
    code! {
        #[inline]
        fn __corules_stores(__harvest: &#private::Harvest<'_, Self>) -> (#(#private::Arc<#private::Store<#types>>,)*) {
            #(let #names = __harvest.store(#values);)*
            (#(#names,)*)
        }
    }
}

/// The arm of `System::expand` for one predicate. Adds the methods of its rules to `methods`.
fn expansion(context: &Context<'_>, index: usize, methods: &mut TokenStream) -> TokenStream {
    let predicate = &context.program.predicates[index];
    let names: Vec<_> = (0..predicate.declaration.inputs.len()).map(|place| hidden("__input", place)).collect();
    let types: Vec<_> = predicate.declaration.inputs.iter().map(|input| &input.ty).collect();
    let mut rules: Vec<_> = predicate.rules.iter().enumerate().collect();
    rules.sort_by_key(|(_, rule)| rule.syntax.is_corule);

    let runs = rules.into_iter().filter_map(|(number, rule)| {
        let body = rule.body.as_ref()?;
        let method = hidden("__corules_rule", format_args!("{index}_{number}"));
        methods.extend(body::method(context, predicate, &rule.syntax, body, &method));
        let run = if Step::any_waits(&body.steps) {
            let clones = types.iter().zip(&names).map(|(ty, name)| context.apply(ty, "Duplicate", &code!(&#name)));
            code!(__tasks.start(__sink, self.#method(__sink, __at, #(#clones),*))?;)
        } else {
            code!(self.#method(__sink, __at, #(&#names),*)?;)
        };
        let (number, is_corule) = (number as u32, rule.syntax.is_corule);
        Some(code!(if let ::core::option::Option::Some(__at) = __sink.rule(#number, #is_corule) { #run }))
    });
    let (call, variant) = (context.call().name, generated(&predicate.judgment));
    code!(#call::#variant(#(#names),*) => { #(#runs)* })
}
