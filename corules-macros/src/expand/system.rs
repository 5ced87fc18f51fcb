//! The implementation of `System`, with the hidden types that it needs.

use proc_macro2::TokenStream;

use super::context::{Context, hidden};
use super::{Items, call, goal, texts};
use crate::analysis::{Meaning, Output, Step};
use crate::syntax::Kind;

pub(super) fn expand(context: &Context<'_>, items: &mut Items) {
    let Context { program, private, .. } = context;
    items.hidden.extend((0..program.groups.len()).map(|group| columns(context, group)));

    items.hidden.extend(context.system.inherent(&stores(context)));

    let infos: Vec<_> = (0..program.predicates.len()).map(|index| hidden("__CORULES_INFO", index)).collect();
    let groups = program.groups.iter().map(|group| {
        let kind = match group.meaning {
            Meaning::Uniform(Kind::Inductive) => code!(Inductive),
            Meaning::Uniform(Kind::Coinductive) => code!(Coinductive),
            Meaning::Uniform(Kind::Flexible) => code!(Flexible),
            Meaning::Mixed => code!(Mixed),
            Meaning::Joined => code!(Joined),
        };
        let has_output = |predicate: usize| program.predicates[predicate].declaration.output.is_some();
        let has_outputs = group.members.iter().any(|&member| has_output(member));
        let takes_any = |step: &Step| {
            matches!(*step, Step::Call { is_recursive: true, output: Output::Any, predicate, .. } if has_output(predicate))
        };
        let bodies = group.members.iter().flat_map(|&member| &program.predicates[member].rules).flat_map(|rule| &rule.body);
        let takes_any_output = bodies.flat_map(|body| &body.steps).any(|(_, step)| step.any(&takes_any));
        let (members, uses) = (&group.members, if group.may_warn { code!(WARNINGS) } else { code!(NONE) });
        code!(#private::GroupInfo {
            kind: #private::Kind::#kind,
            has_outputs: #has_outputs,
            takes_any_output: #takes_any_output,

            rests_on: #private::Uses::#uses,
            predicates: &[#(#members),*],
        })
    });
    let indices = 0..program.predicates.len();
    let calls: Vec<_> = indices.clone().map(|index| context.call(index).ty()).collect();
    let outputs = indices.clone().map(|index| call::output_type(context, index));
    let default = indices.clone().map(|_| code!(::core::default::Default::default()));
    // With no predicates the body stays empty, since clippy objects to a `()` there.
    let defaults = (!indices.is_empty()).then(|| code!((#(#default,)*)));
    let (goal, predicate_of) = (context.named(&program.goal, &context.signatures).ty(), goal::predicate_of(context));
    let texts = texts::of_declarations(context, items);
    let [segment, fault] = [&program.types.step, &program.types.message]
        .map(|ty| ty.as_ref().map_or(code!(#private::String), |ty| code!(#ty)));
    let system = code! {
        type Goal = #goal;
        type Fault = #fault;
        type Segment = #segment;
        type Values = (#(#private::Values<#calls, #outputs>,)*);

        const PREDICATES: &'static [&'static #private::PredicateInfo] = &[#(#infos),*];
        const GROUPS: &'static [#private::GroupInfo] = &[#(#groups),*];

        #[inline]
        fn no_values() -> Self::Values { #defaults }



        #[inline]
        fn predicate(__goal: &#goal) -> &'static #private::PredicateInfo { #predicate_of }

        #[inline(always)]
        fn visit<__V: #private::Visitor<Self>>(__predicate: ::core::primitive::usize, __visitor: __V) -> __V::Result {
            match __predicate { #(#indices => __visitor.visit::<#calls>(),)* _ => #private::mismatch() }
        }

        #texts
    };
    items.hidden.extend(context.system.implement_hidden(&context.system.generics, &code!(#private::System), &system));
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
