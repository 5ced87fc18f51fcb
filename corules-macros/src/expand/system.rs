//! The implementation of `System`, with the hidden types that it needs.

use proc_macro2::TokenStream;

use super::context::{Context, hidden};
use super::{Items, call, checked, goal, imports, texts};
use crate::analysis::{Meaning, Output, RestsOn, Step};
use crate::syntax::Kind;

pub(super) fn expand(context: &Context<'_>, items: &mut Items) {
    let Context { program, private, .. } = context;
    items.hidden.extend(context.own_groups().map(|group| columns(context, group)));
    let (imports, stores) = (imports::module(context), stores(context));
    items.hidden.extend(context.system.implement_hidden(
        &context.system.generics,
        &code!(#private::Module),
        &code!(#imports #stores),
    ));

    let indices = 0..program.own_predicates().len();
    let infos = indices.clone().map(|index| hidden("__CORULES_INFO", index));
    let groups = program.groups[context.own_groups()].iter().map(|group| { let kind = match group.meaning {
// Its nodes are ranked as those of a parity game are, whatever their kinds.
_ if group.has_negation => code!(Mixed),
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
        let mut steps = bodies.flat_map(|body| &body.steps).map(|(_, step)| step);
        let takes_any_output = steps.clone().any(|step| step.any(&takes_any));
        let is_recursive = steps.any(Step::is_recursive);
        let (members, has_negation, rests_on) = (&group.members, group.has_negation, uses(context, &group.rests_on));
        code!(#private::GroupInfo {
            kind: #private::Kind::#kind,
            has_outputs: #has_outputs,
            takes_any_output: #takes_any_output,
            is_recursive: #is_recursive,
            has_negation: #has_negation,
            rests_on: #rests_on,
            members: &[#(#members),*],
            first: 0,
        })
    });
    let calls: Vec<_> = indices.clone().map(|index| context.call(index).ty()).collect();
    let values = values(context);
    let (goal, predicate_of) = (context.goal().ty(), goal::predicate_of(context));
    let texts = texts::of_declarations(context, items);
    let [segment, fault] = [&program.types.step, &program.types.message]
        .map(|ty| ty.as_ref().map_or(code!(#private::String), |ty| code!(#ty)));
    let system = code! {
        type Goal = #goal;
        type Fault = #fault;
        type Segment = #segment;
        #values

        const PREDICATES: &'static [#private::PredicateInfo] = &[#(*#infos),*];
        const GROUPS: &'static [#private::GroupInfo] = &[#(#groups),*];





        #[inline]
        fn predicate(__goal: &#goal) -> ::core::primitive::usize { #predicate_of }

        #[inline(always)]
        fn visit<__V: #private::Visitor<Self>>(__predicate: ::core::primitive::usize, __visitor: __V) -> __V::Result {
            match __predicate { #(#indices => __visitor.visit::<#calls>(),)* _ => #private::mismatch() }
        }

        #texts
    };
    items.hidden.extend(context.system.implement_hidden(&context.system.generics, &code!(#private::System), &system));
}

/// A constant expression, since only rustc knows what an `extern` rests on.
fn uses(context: &Context<'_>, rests_on: &RestsOn) -> TokenStream {
    let private = &context.private;
    let own = [(rests_on.warning, "WARNINGS"), (rests_on.negation, "NEGATION"), (rests_on.fact, "FACTS")];
    let own = own.into_iter().filter(|&(is_used, _)| is_used).map(|(_, name)| hidden(name, ""));
    let imported = rests_on.externs.iter().map(|index| {
        let ignored = hidden(if rests_on.externs_in_proofs.contains(index) { "NONE" } else { "WARNINGS" }, "");
        let judgment = context.judgment_type(*index);
        code!(<#judgment as #private::Predicate<Self>>::RESTS_ON.without(#private::Uses::#ignored))
    });
    code!(#private::Uses::NONE #(.with(#private::Uses::#own))* #(.with(#imported))*)
}

/// The members of `System` about its values: those of each predicate, of each imported block, and of each `fact`.
fn values(context: &Context<'_>) -> TokenStream {
    let Context { program, private, .. } = context;
    let (own, mut entries, mut moves) = (0..program.own_predicates().len(), Vec::new(), Vec::new());
    for index in own.clone() {
        let (call, output) = (context.call(index).ty(), call::output_type(context, index));
        entries.push((code!(#private::Values<#call, #output>), code!(#private::Values::new(__at))));
    }
    for import in 0..program.imports.len() {
        let (inner, place) = (context.inner(import), syn::Index::from(entries.len()));
        let inner = code!(<#inner as #private::System>);
        entries.push((
            code!(#inner::Values),
            code!(#inner::no_values(__at.plus(<Self as #private::Import<#import>>::PLACE))),
        ));
        moves.push(code!(#inner::swap_facts(&mut __ours.#place, &mut __theirs.#place);));
    }
    for (index, place) in own.filter_map(|index| Some((index, context.facts(index)?))) {
        let call = context.call(index).ty();
        entries.push((code!(#private::Facts<#call>), code!(::core::default::Default::default())));
        moves.push(code!(::core::mem::swap(&mut __ours.#place, &mut __theirs.#place);));
    }

    let (types, values): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
    // With no predicates the body stays empty, since clippy objects to a `()` there.
    let values = (!values.is_empty()).then(|| code!((#(#values,)*)));
    let swap = (!moves.is_empty())
        .then(|| code!(fn swap_facts(__ours: &mut Self::Values, __theirs: &mut Self::Values) { #(#moves)* }));
    code!(type Values = (#(#types,)*); #[inline] fn no_values(__at: #private::Place) -> Self::Values { #values } #swap)
}

/// The fields of a group's part of a proof: their names, types and values.
fn column_fields(context: &Context<'_>, group: usize) -> Vec<[TokenStream; 3]> {
    let Context { program, private, .. } = context;
    let mut fields = Vec::new();
    // Earlier groups come first: that is the shortest way down for rustc, whose check of `Send` has a depth limit.
    for &lemma in &program.groups[group].lemmas {
        let (name, first) = (hidden("group", lemma), program.groups[lemma].members[0]);
        if let Some(imported) = &program.predicates[first].imported {
            let (root, inner, stores) =
                (context.root, context.inner(imported.import), hidden("import", imported.import));
            let (judgment, found) = (context.judgment_type(first), checked::found(context, first, imported));
            let ty = code!(#private::Arc<#private::Store<<#judgment as #root::Judgment>::Columns>>);
            fields.push([code!(#name), ty, code!(<#found as #private::Predicate<#inner>>::part(&#stores))]);
            continue;
        }
        let columns = context.columns(lemma).ty();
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

/// The members of `Module` that make the store of every group, earliest first.
fn stores(context: &Context<'_>) -> TokenStream {
    let (private, groups, imports) = (&context.private, context.own_groups(), 0..context.program.imports.len());
    let names: Vec<_> = groups.clone().map(|group| hidden("group", group)).collect();
    let types = groups.clone().map(|group| context.columns(group).ty());
    let values = groups.map(|group| {
        let fields = column_fields(context, group).into_iter().map(|[name, _, value]| code!(#name: #value));
        let name = context.columns(group).name;
        code!(#name { #(#fields),* })
    });
    let imported: Vec<_> = imports.clone().map(|import| hidden("import", import)).collect();
    let inners = imports.clone().map(|import| context.inner(import));
    let all = (names.len() + imported.len() > 0).then(|| code!((#(#names,)* #(#imported,)*)));
    code! {
        type Stores = (#(#private::Arc<#private::Store<#types>>,)* #(<#inners as #private::Module>::Stores,)*);

        #[inline]
        fn stores(__harvest: &#private::Harvest<'_, Self>) -> Self::Stores {
            #(let #imported = __harvest.import::<#imports>();)*
            #(let #names = __harvest.store(#values);)*
            #all
        }
    }
}
