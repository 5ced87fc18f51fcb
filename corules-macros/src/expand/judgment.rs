//! A predicate's judgment type, and what ties it to its system.

use proc_macro2::TokenStream;
use syn::{Member, Type};

use super::context::{Context, generated, hidden, one_or_tuple};
use super::docs::{self, doc, is_doc};
use super::shape::{Shape, formatting, marker_field, value_traits};
use super::value::{Value, key_functions};
use super::{Items, call};
use crate::analysis::Predicate;
use crate::analysis::Step;
use crate::syntax::{Form, Kind, Snippet, plain};

pub(super) fn expand(context: &Context<'_>, index: usize, items: &mut Items) {
    let Context { program, private, vis, .. } = context;
    let (predicate, judgment) = (&program.predicates[index], context.judgment(index));
    let declaration = &predicate.declaration;
    let types: Vec<&Type> = predicate.signature().collect();
    let unused = program.parameters.unused(&program.groups[predicate.group].generics, &types);
    let output_name = declaration.output.as_ref().map(|_| hidden("output", ""));
    let names: Vec<_> = declaration.inputs.iter().map(|input| generated(&input.name)).chain(output_name).collect();
    let shape = Shape {
        path: code!(Self),
        fields: names.iter().cloned().map(Member::from).zip(Value::signature(context, index)).collect(),
        has_marker: !unused.is_empty(),
    };

    let (module, alias) = context.claim(predicate);
    items.public.extend(code!(#[doc(hidden)] mod #module { pub(super) type #alias<T> = T; }));

    let (docs, header) =
        (docs::judgment(predicate, context.program.groups[predicate.group].meaning), judgment.header());
    let attrs = declaration.attrs.iter().filter(|attr| !is_doc(attr));
    let (inputs, output) = (input_fields(predicate, &code!(#vis)), declaration.output.iter());
    let marker = marker_field(&code!(#vis), &unused);
    items.public.extend(code! {
        #docs
        #(#attrs)*
        #vis struct #header { #inputs #(#[doc = " The output."] #vis output: #output,)* #marker }
    });

    items.bodies.extend(key_functions(context, index));

    let new = shape.construct(names.iter().map(|name| code!(#name)));
    let shown = shape.each(&names, |value, name| value.show(code!(&self.#name)));
    let (labels, label, name) = (names.iter().map(plain), plain(&judgment.name), plain(&declaration.name));
    let (shown_inputs, shown_output) = shown.split_at(declaration.inputs.len());
    let shown_output = shown_output
        .first()
        .map_or(code!(::core::option::Option::None), |shown| code!(::core::option::Option::Some(#shown)));
    items.hidden.extend([
        judgment.inherent(&code! {
            /// The judgment with these values. Nothing is checked: it may well be false.
            #[must_use]
            #vis fn new(#(#names: #types),*) -> Self { #new }
        }),
        formatting(
            &judgment,
            &code!(Debug),
            &code!(__f.debug_struct(#label) #(.field(#labels, &#private::Abridged(#shown)))* .finish()),
        ),
        formatting(
            &judgment,
            &code!(Display),
            &code!(#private::write_judgment(__f, #name, &[#(#shown_inputs),*], #shown_output)),
        ),
        value_traits(context, &judgment, &[shape]),
        judgment_traits(context, index),
        predicate_trait(context, index),
    ]);
}

/// The inputs as named fields, with their docs.
pub(super) fn input_fields(predicate: &Predicate, vis: &TokenStream) -> TokenStream {
    let fields = predicate.declaration.inputs.iter().map(|input| {
        let (name, ty, users) = (generated(&input.name), &input.ty, input.attrs.iter().filter(is_doc));
        let default =
            (!input.attrs.iter().any(|attr| is_doc(&attr))).then(|| doc(&format!("The input `{}`.", plain(&name))));
        code!(#(#users)* #default #vis #name: #ty,)
    });
    fields.collect()
}

fn judgment_traits(context: &Context<'_>, index: usize) -> TokenStream {
    let Context { program, root, private, .. } = context;
    let (predicate, judgment) = (&program.predicates[index], context.judgment(index));
    let declaration = &predicate.declaration;
    let inputs = one_or_tuple(&declaration.inputs.iter().map(|input| &input.ty).collect::<Vec<_>>());
    let output = declaration.output.as_ref().map_or(code!(()), |ty| code!(#ty));
    let (proof, columns) = (context.proof(index), context.columns(predicate.group).ty());
    let (info, column) = (hidden("__CORULES_INFO", index), hidden("judgments", index));
    let info_value = info_value(context, index);

    let mut tokens = code!(const #info: &#private::PredicateInfo = &#info_value;);
    tokens.extend(judgment.implement(
        &code!(#root::Judgment),
        &code! {
            type Inputs = #inputs;
            type Output = #output;
            type Proof = #proof;
            type Columns = #columns;
            const INFO: &'static #private::PredicateInfo = #info;
            #[inline]
            fn __column(__columns: &Self::Columns) -> &[Self] { &__columns.#column }
        },
    ));
    let markers = [
        (declaration.output.is_some(), code!(HasOutput)),
        (declaration.is_fact(), code!(FactJudgment)),
        (declaration.kind == Kind::Coinductive, code!(CoinductiveJudgment)),
        (declaration.kind == Kind::Flexible, code!(FlexibleJudgment)),
    ];
    tokens.extend(
        markers
            .iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, name)| judgment.implement(&code!(#root::#name), &code!())),
    );
    tokens
}

fn info_value(context: &Context<'_>, index: usize) -> TokenStream {
    let (private, predicate) = (&context.private, &context.program.predicates[index]);
    let source = |snippet: &Snippet| {
        let (text, file, line) = (snippet.text(), snippet.file(), snippet.line());
        code!(#text, #file, #line)
    };
    let site = |kind: TokenStream, snippet: &Snippet| {
        let source = source(snippet);
        code!(#private::site(#private::SiteKind::#kind, #source))
    };
    let rules = predicate.rules.iter().map(|rule| {
        let (name, is_corule) = (plain(&rule.syntax.name), rule.syntax.is_corule);
        let conclusion = site(code!(Conclusion), &rule.syntax.conclusion);
        let premises = rule.syntax.all_premises().into_iter().map(|premise| {
            let kind = match &premise.form {
                Form::Call(_) => code!(Premise),
                Form::If(_) | Form::Check(_) | Form::Warn | Form::Let { .. } | Form::Answers { .. } => code!(Condition),
                Form::Exists { .. } => code!(Exists),
                Form::Forall(_) => code!(Forall),
                Form::Match { .. } => code!(Match),
            };
            site(kind, &premise.snippet)
        });
        let texts = rule.syntax.premises.iter().map(docs::premise);
        code!(#private::RuleInfo {
            name: #name,
            is_corule: #is_corule,
            premises: &[#(#texts),*],
            sites: &[#conclusion, #(#premises),*],
        })
    });
    let kind = if predicate.declaration.kind.has_witnesses() { code!(Coinductive) } else { code!(Inductive) };
    let level = predicate.declaration.priority;
    let (name, group, has_output) = (
        plain(&predicate.declaration.name),
        predicate.group - context.own_groups().start,
        predicate.declaration.output.is_some(),
    );
    let reads_once = predicate.rules.iter().flat_map(|rule| &rule.body).all(|body| Step::read_once(&body.steps));
    let may_change = context.program.groups[predicate.group].rests_on.may_change();
    let (is_fact, declaration) = (predicate.declaration.is_fact(), source(&predicate.declaration.snippet));
    code!(#private::PredicateInfo {
        name: #name,
        index: #index,
        group: #group,
        has_output: #has_output,
        is_fact: #is_fact,
        reads_once: #reads_once,
        may_change: #may_change,
        priority: #private::Priority::#kind(#level),
        declaration: #private::source(#declaration),
        rules: &[#(#rules),*],
    })
}

fn predicate_trait(context: &Context<'_>, index: usize) -> TokenStream {
    let (private, predicate) = (&context.private, &context.program.predicates[index]);
    let (declaration, variant) = (&predicate.declaration, generated(&predicate.judgment));
    let (system, call, output) = (context.system.ty(), context.call(index), context.output(index));
    let (call_type, call_name, output_type, output_name) =
        (call.ty(), &call.name, call::output_type(context, index), &output.name);
    let names: Vec<_> = (0..declaration.inputs.len()).map(|place| hidden("__input", place)).collect();
    let inputs = one_or_tuple(&names);
    let fields: Vec<_> =
        declaration.inputs.iter().map(|input| generated(&input.name)).map(|name| code!(self.#name)).collect();
    let fields = one_or_tuple(&fields);
    let (wrap, unwrap, last, split) = match declaration.output {
        Some(_) => (
            code!(::core::option::Option::Some(#output_name::#variant(__output))),
            code!(match __wrapped { ::core::option::Option::Some(#output_name::#variant(__output)) => __output, _ => #private::mismatch() }),
            code!(__output),
            code!(self.output),
        ),
        None => (code!(::core::option::Option::None), code!(), code!(), code!(())),
    };
    let (group, lenient) = (
        syn::Index::from(predicate.group - context.own_groups().start),
        context.strictness(index, &code!(#private::Strict(false))),
    );
    let items = code! {
        type Call = #call_type;
        #[inline]
        fn call(#inputs: Self::Inputs) -> #call_type { #call_name::#variant(#(#names,)* #lenient) }
        #[inline]
        fn inputs(__call: #call_type) -> Self::Inputs {
            match __call { #call_name::#variant(#(#names,)* ..) => #inputs, _ => #private::mismatch() }
        }
        #[inline]
        fn wrap(__output: Self::Output) -> ::core::option::Option<#output_type> { #wrap }
        #[inline]
        fn output(__wrapped: ::core::option::Option<#output_type>) -> Self::Output { #unwrap }
        #[inline]
        fn join(#inputs: Self::Inputs, __output: Self::Output) -> Self { Self::new(#(#names,)* #last) }
        #[inline]
        fn split(self) -> (Self::Inputs, Self::Output) { (#fields, #split) }
        #[inline]
        fn store(__stores: &<#system as #private::Module>::Stores) -> #private::Arc<#private::Store<Self::Columns>> {
            ::core::clone::Clone::clone(&__stores.#group)
        }
    };
    let implement = |name, items| context.judgment(index).implement_hidden(&context.system.generics, name, items);
    [
        implement(&code!(#private::Declared<#system>), &items),
        implement(&code!(#private::Predicate<#system>), &code!(type Route = #private::Here;)),
    ]
    .into_iter()
    .collect()
}
