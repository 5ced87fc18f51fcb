//! The `…Ind` and `…Step` enums, and how the runtime builds and walks them.

use proc_macro2::TokenStream;

use super::Items;
use super::context::{Context, Named, generated, hidden, one_or_tuple};
use super::docs::{self, doc};
use super::shape::{formatting, match_self};
use crate::analysis::{Field, Meaning, Predicate, Rule, Subset};
use crate::syntax::{Kind, plain};

pub(super) fn expand(context: &Context<'_>, index: usize, items: &mut Items) {
    let predicate = &context.program.predicates[index];
    let kind = predicate.declaration.kind;
    for is_step in [false, true] {
        if if is_step { kind.has_witnesses() } else { kind.has_derivations() } {
            let rules =
                predicate.rules.iter().enumerate().filter(|(_, rule)| !(is_step && rule.syntax.is_corule)).collect();
            RuleEnum { context, index, predicate, is_step, rules }.expand(items);
        }
    }
}

struct RuleEnum<'a> {
    context: &'a Context<'a>,
    index: usize,
    predicate: &'a Predicate,
    is_step: bool,
    /// Each with its index in the predicate.
    rules: Vec<(usize, &'a Rule)>,
}

impl RuleEnum<'_> {
    fn expand(&self, items: &mut Items) {
        let Context { private, vis, .. } = self.context;
        let named = self.named();
        let variants = self.rules.iter().map(|(_, rule)| {
            let (docs, variant) =
                (docs::variant(rule), self.variant(rule, rule.fields.iter().map(|field| self.field_type(field))));
            code!(#docs #variant)
        });
        let (docs, header) = (doc(&self.summary()), named.header());
        items.public.extend(code!(#docs #vis enum #header { #(#variants),* }));

        let clones = self.arms(|_, rule, fields| {
            let clone = self.variant(rule, fields.iter().map(|field| code!(::core::clone::Clone::clone(#field))));
            code!(Self::#clone)
        });
        let (clone, walk) = (match_self(&clones), match_self(&self.walk(&code!(#private::AnyProof<'__a>))));
        let labels = self.predicate.rules.iter().map(|rule| plain(&rule.variant));
        let inference = code! {
            #[inline]
            fn inference<'__a>(&self) -> #private::Inference<#private::AnyProof<'__a>> where Self: '__a { #walk }
        };
        items.hidden.extend([
            named.implement(&code!(::core::clone::Clone), &code!(#[inline] fn clone(&self) -> Self { #clone })),
            formatting(&named, &code!(Debug), &code!(#private::debug_rule(self, &[#(#labels),*], __f))),
            named.implement_hidden(&named.generics, &code!(#private::RuleEnum), &inference),
            self.reading(&named),
            self.checking(&named),
        ]);
    }

    fn named(&self) -> Named {
        let program = self.context.program;
        let mut generics = Subset::default();
        for premise in self.rules.iter().flat_map(|(_, rule)| Field::predicates(&rule.fields)) {
            generics.extend(&program.groups[program.predicates[premise].group].generics);
        }
        self.context.named_after(
            self.predicate,
            if self.is_step { &self.predicate.step } else { &self.predicate.ind },
            &generics,
        )
    }

    fn summary(&self) -> String {
        let judgment = plain(&self.predicate.judgment);
        let is_mixed = self.context.program.groups[self.predicate.group].meaning == Meaning::Mixed;
        let what = match (self.is_step, self.predicate.declaration.kind) {
            (true, _) => format!("One step of a possibly infinite proof of a [`{judgment}`]: the rule applied."),
            (false, Kind::Flexible) => format!(
                "The last rule or corule in a finite derivation of a [`{judgment}`], which shows only that it is in the bound."
            ),
            (false, _) if is_mixed => {
                format!(
                    "The last rule in a derivation of a [`{judgment}`], which may lead back to it through a witness."
                )
            }
            (false, _) => format!("The last rule in a finite derivation of a [`{judgment}`]."),
        };
        what + "\n\nA variant has the proofs of the rule's positive premises in written order, with a `Vec` for a \
                `forall` and an `Option` for each arm of a `match`."
    }

    fn variant(&self, rule: &Rule, fields: impl Iterator<Item = TokenStream>) -> TokenStream {
        let name = generated(&rule.variant);
        if rule.fields.is_empty() { code!(#name) } else { code!(#name(#(#fields),*)) }
    }

    fn is_own(&self, premise: usize) -> bool {
        self.context.program.predicates[premise].group == self.predicate.group
    }

    fn field_type(&self, field: &Field) -> TokenStream {
        let Context { program, root, private, .. } = self.context;
        let item = |fields: &[Field]| one_or_tuple(&fields.iter().map(|f| self.field_type(f)).collect::<Vec<_>>());
        match *field {
            Field::Premise(premise)
                if !self.is_step
                    && self.is_own(premise)
                    && program.predicates[premise].declaration.kind.has_derivations() =>
            {
                let judgment = self.context.judgment(premise).ty();
                code!(#root::Derivation<#judgment>)
            }
            Field::Premise(premise) => self.context.proof(premise),
            Field::List(ref fields) => {
                let item = item(fields);
                code!(#private::Vec<#item>)
            }
            Field::Optional(ref fields) => {
                let item = item(fields);
                code!(::core::option::Option<#item>)
            }
        }
    }

    /// One `match` arm for each rule, from its index and the names of its fields.
    fn arms(&self, body: impl Fn(usize, &Rule, &[TokenStream]) -> TokenStream) -> Vec<TokenStream> {
        let name = self.named().ty();
        let arm = |&(index, rule): &(usize, &Rule)| {
            let fields = field_names(&rule.fields);
            let (pattern, body) = (self.variant(rule, fields.iter().cloned()), body(index, rule, &fields));
            code!(#name::#pattern => #body,)
        };
        self.rules.iter().map(arm).collect()
    }

    /// Arms that give an `Inference`, whose premises are of the type `node`.
    fn walk(&self, node: &TokenStream) -> Vec<TokenStream> {
        let private = &self.context.private;
        self.arms(|index, rule, names| {
            let pushes = push_fields(&rule.fields, names);
            code!({
                let mut __inference = #private::Inference::<#node>::new(#index);
                #pushes
                __inference
            })
        })
    }

    fn read_field(&self, field: &Field) -> TokenStream {
        match *field {
            Field::Premise(premise) if self.is_own(premise) => code!(__reader.premise()),
            Field::Premise(premise) => {
                let store = hidden("group", self.context.program.predicates[premise].group);
                code!(__reader.lemma(|__columns| &__columns.#store))
            }
            Field::List(ref fields) | Field::Optional(ref fields) => {
                let item = one_or_tuple(&fields.iter().map(|field| self.read_field(field)).collect::<Vec<_>>());
                let method = if matches!(field, Field::List(_)) { code!(list) } else { code!(optional) };
                code!(__reader.#method(|__reader| #item))
            }
        }
    }

    fn reading(&self, named: &Named) -> TokenStream {
        let Context { root, private, .. } = self.context;
        let (ty, judgment) = (named.ty(), self.context.judgment(self.index));
        let arms = self.rules.iter().map(|&(index, rule)| {
            let (index, value) =
                (index as u32, self.variant(rule, rule.fields.iter().map(|field| self.read_field(field))));
            code!(#index => #ty::#value,)
        });
        let read = code!((__reader: &mut #private::Reader<'_, Self::Columns>) -> #ty {
            match __reader.token() { #(#arms)* _ => #private::mismatch() }
        });
        if self.is_step {
            let bound = if self.predicate.declaration.kind == Kind::Flexible {
                code!(#root::Derivation<Self>)
            } else {
                code!(())
            };
            let items = code!(type Step = #ty; type Bound = #bound; #[inline] fn __read_step #read);
            return judgment.implement(&code!(#root::Unfoldable), &items);
        }
        let shared = hidden("shared", self.index);
        let items = code! {
            type Ind = #ty;
            #[inline]
            fn __read_ind #read
            #[inline]
            fn __shared(__columns: &Self::Columns) -> &#private::Shared<Self> { &__columns.#shared }
        };
        judgment.implement(&code!(#root::Derivable), &items)
    }

    fn checking(&self, named: &Named) -> TokenStream {
        let private = &self.context.private;
        let (ty, system) = (named.ty(), self.context.system.ty());
        let claim = code!(#private::Claim<'__a, #system>);
        let arms = self.walk(&claim);
        let scrutinee = if arms.is_empty() { code!(*__rule) } else { code!(__rule) };
        let mut items = code! {
            #[inline]
            fn claims<'__a>(__rule: &#ty) -> #private::Inference<#claim> where Self: '__a, #system: '__a {
                match #scrutinee { #(#arms)* } }
        };
        if self.is_step && self.predicate.declaration.kind == Kind::Flexible {
            items.extend(code! {
                #[inline]
                fn bound_claim<'__a>(__bound: &Self::Bound) -> ::core::option::Option<#claim> where Self: '__a, #system: '__a {
                    ::core::option::Option::Some(#private::Erase::erase(__bound))
                }
            });
        }
        let name = if self.is_step { code!(CheckStep) } else { code!(CheckInd) };
        self.context.judgment(self.index).implement_hidden(
            &self.context.system.generics,
            &code!(#private::#name<#system>),
            &items,
        )
    }
}

fn field_names(fields: &[Field]) -> Vec<TokenStream> {
    (0..fields.len()).map(|place| hidden("__field", place)).map(|name| code!(#name)).collect()
}

fn push_fields(fields: &[Field], names: &[TokenStream]) -> TokenStream {
    let push = |(field, name): (&Field, &TokenStream)| match field {
        Field::Premise(_) => code!(__inference.premise(#name);),
        Field::List(fields) | Field::Optional(fields) => {
            let names = field_names(fields);
            let (item, pushes) = (one_or_tuple(&names), push_fields(fields, &names));
            code!(for #item in __inference.items(#name.as_slice()) { #pushes })
        }
    };
    fields.iter().zip(names).map(push).collect()
}
