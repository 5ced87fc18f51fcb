//! Aliases through which generated code names the types of an import, so that a wrong one is one error.
//!
//! Each alias has a constant that checks its type. If that does not compile, rustc keeps quiet about all that uses the
//! alias. A constant cannot mention a type parameter, so a type with one has no alias.

use proc_macro2::{Span, TokenStream};
use quote::format_ident;
use syn::visit_mut::VisitMut;
use syn::{Generics, Lifetime, Type};

use super::Items;
use super::context::{Context, hidden};
use crate::analysis::Imported;
use crate::position::relocated;

pub(super) fn expand(context: &Context<'_>, items: &mut Items) {
    let Context { program, private, vis, .. } = context;
    if program.imports.is_empty() {
        return;
    }
    // Only through a type of this crate does rustc see that the aliases of two foreign judgments differ.
    let local = format_ident!("__CorulesChecks{}", context.system.name, span = Span::mixed_site());
    items.public.extend(code!(#[doc(hidden)] #vis enum #local {}));

    let mut define = |Alias { header, check }, types: &[TokenStream], place: Span| {
        let (check, ty) = (hidden(check, ""), &types[0]);
        let mut types: Vec<Type> = types.iter().map(|ty| syn::parse_quote!(#ty)).collect();
        types.iter_mut().for_each(|ty| MakeStatic(&context.system.generics).visit_type_mut(ty));
        let instance = relocated(code!(#check::<#(#types),*>), place);
        items.public.extend(code! {
            #[cfg(not(doc))]
            type #header = <#local as #private::Checked<#ty, { use #private::#check; let _ = #instance; true }>>::Same;
            #[cfg(doc)]
            type #header = #ty;
        });
    };

    for (number, import) in program.imports.iter().enumerate() {
        if let Some(alias) = Alias::of_field(context, number) {
            let ty = &import.ty;
            define(alias, &[code!(#ty)], import.field.span());
        }
    }
    for (index, predicate) in program.predicates.iter().enumerate() {
        let Some(imported @ Imported { import, judgment: ty }) = &predicate.imported else { continue };
        let place = predicate.declaration.name.span();
        if let Some(alias) = Alias::of_judgment(context, index, imported) {
            define(alias, &[code!(#ty)], place);
        }
        if let Some(alias) = Alias::of_found(context, index, imported) {
            define(alias, &[judgment(context, index, imported), context.inner(*import)], place);
        }
    }
}

/// The type of an importing field.
pub(super) fn field(context: &Context<'_>, import: usize) -> TokenStream {
    let ty = &context.program.imports[import].ty;
    Alias::of_field(context, import).map_or(code!(#ty), |alias| alias.header)
}

/// The type of an imported judgment.
pub(super) fn judgment(context: &Context<'_>, predicate: usize, imported: &Imported) -> TokenStream {
    let ty = &imported.judgment;
    Alias::of_judgment(context, predicate, imported).map_or(code!(#ty), |alias| alias.header)
}

/// The same, where it has to be found in the field's block.
///
/// It must not stand in the header of an `impl Predicate`, since its check looks through those.
pub(super) fn found(context: &Context<'_>, predicate: usize, imported: &Imported) -> TokenStream {
    Alias::of_found(context, predicate, imported)
        .map_or_else(|| judgment(context, predicate, imported), |alias| alias.header)
}

struct Alias {
    /// Its name, with the lifetimes of its type.
    header: TokenStream,
    /// The function of the runtime whose bounds are the check.
    check: &'static str,
}

impl Alias {
    fn of_field(context: &Context<'_>, import: usize) -> Option<Self> {
        Alias::new(context, "has_block", import, &context.program.imports[import].ty)
    }

    fn of_judgment(context: &Context<'_>, predicate: usize, imported: &Imported) -> Option<Self> {
        Alias::new(context, "is_judgment", predicate, &imported.judgment)
    }

    fn of_found(context: &Context<'_>, predicate: usize, imported: &Imported) -> Option<Self> {
        Alias::of_field(context, imported.import).and(Alias::new(
            context,
            "is_judgment_in",
            predicate,
            &imported.judgment,
        ))
    }

    fn new(context: &Context<'_>, check: &'static str, number: usize, ty: &Type) -> Option<Self> {
        let lifetimes = context.program.parameters.only_lifetimes(ty)?;
        let name = format_ident!("__corules_{check}{number}_{}", context.system.name, span = Span::mixed_site());
        Some(Alias { header: code!(#name<#(#lifetimes),*>), check })
    }
}

/// Replaces the lifetimes of these generics, which a constant cannot mention either.
struct MakeStatic<'a>(&'a Generics);

impl VisitMut for MakeStatic<'_> {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if self.0.lifetimes().any(|parameter| parameter.lifetime == *lifetime) {
            *lifetime = Lifetime::new("'static", Span::mixed_site());
        }
    }
}
