use proc_macro2::{Ident, Span, TokenStream};
use quote::format_ident;
use syn::ext::IdentExt;
use syn::{Generics, Visibility};

use super::checked;
use crate::analysis::{Import, Predicate, Program, Subset};
use crate::position::relocated;

/// The program, with the paths and types that every part of the expansion needs.
pub(super) struct Context<'a> {
    pub(super) program: &'a Program,
    /// The runtime's public items, and those for generated code.
    pub(super) root: &'a TokenStream,
    pub(super) private: TokenStream,
    pub(super) vis: &'a Visibility,
    pub(super) system: Named,
    /// What its own signatures mention: the generics of the call and output enums.
    pub(super) signatures: Subset,
}

/// A method of the block's struct, in which users' code runs.
pub(super) struct Method<'a> {
    pub(super) context: &'a Context<'a>,
    /// The `self` that this code can see.
    pub(super) receiver: Ident,
    /// Whether it is a rule of a joined group, where a new value replaces the one before.
    pub(super) is_joined: bool,
    /// An expression for whether the call that is running is strict.
    pub(super) is_strict: TokenStream,
}

impl<'a> Method<'a> {
    /// `receiver` is the span of the user's `self`, if there is one.
    pub(super) fn new(context: &'a Context<'a>, receiver: Option<Span>) -> Self {
        Method {
            context,
            receiver: Ident::new("self", receiver.unwrap_or_else(Span::mixed_site)),
            is_joined: false,
            is_strict: code!(false),
        }
    }
}

/// A type with its generics.
pub(super) struct Named {
    pub(super) name: Ident,
    pub(super) generics: Generics,
    /// An alias for any type, through which generated code names it; see [`Context::claim`].
    claim: Option<TokenStream>,
}

impl Named {
    pub(super) fn new(name: Ident, generics: Generics) -> Self {
        Named { name, generics, claim: None }
    }

    pub(super) fn ty(&self) -> TokenStream {
        let (name, (_, arguments, _)) = (&self.name, self.generics.split_for_impl());
        self.claim.as_ref().map_or_else(|| code!(#name #arguments), |claim| code!(#claim::<#name #arguments>))
    }

    /// The type as the start of an expression's path, whose errors point at `span`.
    pub(super) fn path(&self, span: Span) -> TokenStream {
        let (mut name, (_, arguments, _)) = (self.name.clone(), self.generics.split_for_impl());
        name.set_span(span);
        let arguments = arguments.as_turbofish();
        code!(#name #arguments)
    }

    /// An inherent `impl` block.
    pub(super) fn inherent(&self, items: &TokenStream) -> TokenStream {
        let (ty, (parameters, _, clause)) = (self.ty(), self.generics.split_for_impl());
        code!(impl #parameters #ty #clause { #items })
    }

    pub(super) fn implement(&self, name: &TokenStream, items: &TokenStream) -> TokenStream {
        self.implement_with(&self.generics, name, items)
    }

    /// The same, for a trait that only the runtime uses, and that may need more generics than the type has.
    pub(super) fn implement_hidden(&self, generics: &Generics, name: &TokenStream, items: &TokenStream) -> TokenStream {
        let implementation = self.implement_with(generics, name, items);
        code!(#[doc(hidden)] #implementation)
    }

    fn implement_with(&self, generics: &Generics, name: &TokenStream, items: &TokenStream) -> TokenStream {
        let (ty, (parameters, _, clause)) = (self.ty(), generics.split_for_impl());
        code!(impl #parameters #name for #ty #clause { #items })
    }

    /// What follows `struct` or `enum`, up to the braces.
    pub(super) fn header(&self) -> TokenStream {
        let (name, generics, clause) = (&self.name, &self.generics, &self.generics.where_clause);
        code!(#name #generics #clause)
    }
}

impl<'a> Context<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let root = &program.runtime;
        Context {
            program,
            root,
            private: code!(#root::__private),
            vis: &program.system.vis,
            system: Named::new(program.system.ident.clone(), program.parameters.all().clone()),
            signatures: program.parameters.of_signatures(program.own_predicates().iter()),
        }
    }

    pub(super) fn named(&self, name: &Ident, subset: &Subset) -> Named {
        Named::new(generated(name), self.program.parameters.select(subset))
    }

    pub(super) fn goal(&self) -> Named {
        self.named(&self.program.goal, &self.goal_generics())
    }

    pub(super) fn goal_generics(&self) -> Subset {
        self.program
            .parameters
            .with_types(self.signatures.clone(), self.program.imports.iter().map(|import| &import.ty))
    }

    /// The indices of the groups that are not `extern`.
    pub(super) fn own_groups(&self) -> std::ops::Range<usize> {
        self.program.first_own_group()..self.program.groups.len()
    }

    /// The struct of the block in an importing field. Errors about it point at the first `extern` that names that.
    pub(super) fn inner(&self, import: usize) -> TokenStream {
        let (private, Import { field, .. }) = (&self.private, &self.program.imports[import]);
        let ty = checked::field(self, import);
        relocated(code!(<#ty as #private::Holder>::Held), field.span())
    }

    /// The type of a judgment, also of one that is imported.
    pub(super) fn judgment_type(&self, predicate: usize) -> TokenStream {
        match &self.program.predicates[predicate].imported {
            Some(imported) => checked::judgment(self, predicate, imported),
            None => self.judgment(predicate).ty(),
        }
    }

    pub(super) fn judgment(&self, predicate: usize) -> Named {
        let predicate = &self.program.predicates[predicate];
        self.named_after(predicate, &predicate.judgment, &self.program.groups[predicate.group].generics)
    }

    /// A type whose name comes from that of `predicate`.
    pub(super) fn named_after(&self, predicate: &Predicate, name: &Ident, subset: &Subset) -> Named {
        let (module, alias) = self.claim(predicate);
        Named { claim: Some(code!(#module::#alias)), ..self.named(name, subset) }
    }

    /// A module that is named after a judgment, and an alias in it that is named after this block.
    ///
    /// A block cannot see another. If two generate one name, the second does not find its alias, and rustc then keeps
    /// quiet about all that uses those types, which would be dozens of errors.
    pub(super) fn claim(&self, predicate: &Predicate) -> (Ident, Ident) {
        let (judgment, span) = (predicate.judgment.unraw(), generated(&predicate.judgment).span());
        let module = format_ident!("only_one_block_may_generate_{judgment}", span = span);
        (module, format_ident!("{judgment}Of{}", self.system.name, span = span))
    }

    /// The type that `prove()` gives.
    pub(super) fn proof(&self, predicate: usize) -> TokenStream {
        let (root, judgment) = (self.root, self.judgment_type(predicate));
        if self.program.predicates[predicate].imported.is_some() {
            code!(<#judgment as #root::Judgment>::Proof)
        } else if self.program.predicates[predicate].declaration.kind.has_witnesses() {
            code!(#root::Witness<#judgment>)
        } else {
            code!(#root::Derivation<#judgment>)
        }
    }

    pub(super) fn columns(&self, group: usize) -> Named {
        self.named(&hidden("__CorulesColumns", group), &self.program.groups[group].generics)
    }

    /// Within a rule, where the calls and the outputs of a predicate are kept.
    pub(super) fn values(&self, predicate: usize) -> TokenStream {
        let (private, place) = (&self.private, syn::Index::from(predicate));
        match &self.program.predicates[predicate].imported {
            Some(_) => {
                let judgment = self.judgment_type(predicate);
                code!(<#judgment as #private::Predicate<Self>>::values(__stores))
            }
            None => code!(&__stores.#place),
        }
    }

    /// For a `fact`, the place of what is stored among the block's values. Those come after the imported blocks'.
    pub(super) fn facts(&self, predicate: usize) -> Option<syn::Index> {
        let own = self.program.own_predicates();
        let earlier = own[..predicate].iter().filter(|earlier| earlier.declaration.is_fact()).count();
        own[predicate].declaration.is_fact().then(|| (own.len() + self.program.imports.len() + earlier).into())
    }

    /// The type of a predicate's calls. It is an enum with one variant, so that errors show the predicate's name.
    pub(super) fn call(&self, predicate: usize) -> Named {
        self.named(&hidden("__CorulesCall", predicate), &self.signatures)
    }

    /// `code`, if the calls of this predicate end in a field that says whether they are strict.
    pub(super) fn strictness(&self, predicate: usize, code: &TokenStream) -> Option<TokenStream> {
        self.program.groups[self.program.predicates[predicate].group].rests_on.may_warn().then(|| code.clone())
    }

    /// The type of a predicate's outputs, if it has any.
    pub(super) fn output(&self, predicate: usize) -> Named {
        self.named(&hidden("__CorulesOutput", predicate), &self.signatures)
    }
}

/// A numbered name of the macro's own.
pub(super) fn hidden(stem: &str, number: impl std::fmt::Display) -> Ident {
    Ident::new(&format!("{stem}{number}"), Span::mixed_site())
}

/// A name that points at the user's token, but that lints know to be generated.
pub(super) fn generated(name: &Ident) -> Ident {
    let span = Span::mixed_site().located_at(name.span());
    // It is a keyword in the macro's edition, and may not be in the user's.
    let mut name = if name == "gen" { Ident::new_raw("gen", span) } else { name.clone() };
    name.set_span(span);
    name
}

/// The one item itself, or else a tuple of the items.
pub(super) fn one_or_tuple(items: &[impl quote::ToTokens]) -> TokenStream {
    match items {
        [item] => code!(#item),
        _ => code!((#(#items),*)),
    }
}
