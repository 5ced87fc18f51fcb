//! What ties a block to those that it imports, and lets others import it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use syn::Visibility;

use super::context::{Context, generated, hidden, one_or_tuple};
use super::{Items, checked};
use crate::analysis::Imported;
use crate::position::relocated;

pub(super) fn expand(context: &Context<'_>, items: &mut Items) {
    let Context { program, private, system, .. } = context;
    let held = code!(
        type Held = Self;
        #[inline]
        fn held(&self) -> &Self {
            self
        }
    );
    items.hidden.extend(system.implement_hidden(&system.generics, &code!(#private::Holder), &held));

    items.hidden.extend((0..program.imports.len()).map(|import| field(context, import)));
    for (index, predicate) in program.predicates.iter().enumerate() {
        items.hidden.extend(predicate.imported.iter().map(|imported| declaration(context, index, imported)));
    }
}

/// The members of `Module`, other than those about proofs.
pub(super) fn module(context: &Context<'_>) -> TokenStream {
    let private = &context.private;
    let list =
        (0..context.program.imports.len()).fold(code!(()), |earlier, import| code!(#private::Field<#import, #earlier>));

    // Otherwise the rules are compiled only where they are asked about, and only as far as they are.
    let is_exported = matches!(context.vis, Visibility::Public(_));
    let exports = [("searchable", "SearchVisit"), ("replayable", "ReplayVisit"), ("verifiable", "VerifyVisit")].map(
        |(name, visit)| {
            let (name, visit) = (hidden(name, ""), hidden(visit, ""));
            is_exported.then(|| {
                code! {
                    #[inline(never)]
                    fn #name(__block: &#private::Block<'_, Self>, __visit: #private::#visit<'_>) {
                        <Self::Imports as #private::Imports<Self>>::#name(__block, __visit);
                    }
                }
            })
        },
    );
    let layout = (!context.program.imports.is_empty()).then(|| {
        code! {
            #[inline]
            fn layout() -> (&'static [#private::PredicateInfo], &'static [#private::GroupInfo]) {
                static __LAYOUT: #private::Layout = #private::Layout::empty();
                __LAYOUT.of::<Self>()
            }
        }
    });
    code!(type Imports = #list; #layout #(#exports)*)
}

/// The implementation of `Import` for one field.
fn field(context: &Context<'_>, import: usize) -> TokenStream {
    let Context { program, private, system, .. } = context;
    let (field, variant, inner) =
        (&program.imports[import].field, generated(&program.imports[import].variant), context.inner(import));
    let (values, stores) = (
        syn::Index::from(program.own_predicates().len() + import),
        syn::Index::from(context.own_groups().len() + import),
    );
    let (own, goal) = (code!(<Self as #private::System>), generated(&program.goal));
    let place = match import.checked_sub(1) {
        Some(before) => {
            let earlier = context.inner(before);
            code!(<Self as #private::Import<#before>>::PLACE.plus(<#earlier as #private::Module>::SIZE))
        }
        None => code!(#private::Place { predicate: #own::PREDICATES.len(), group: #own::GROUPS.len() }),
    };

    let span = Span::mixed_site().located_at(field.span());
    let conversions = [("fault", "Fault", &program.types.message), ("segment", "Segment", &program.types.step)].map(
        |(name, ty, own_type)| {
            let (name, ty) = (hidden(name, ""), hidden(ty, ""));
            let convert =
                if own_type.is_some() { code!(#private::IntoOwn::into_own) } else { code!(#private::into_string) };
            let convert = relocated(convert, span);
            let value = Ident::new("__text", field.span());
            let converted = quote_spanned!(span=> #convert(#value));
            code!(#[inline] fn #name(#value: <#inner as #private::System>::#ty) -> #own::#ty { #converted })
        },
    );
    let holder = checked::field(context, import);
    let members = code! {
        type Inner = #inner;

        const PLACE: #private::Place = #place;

        #[inline]
        fn system(&self) -> &Self::Inner { <#holder as #private::Holder>::held(&self.#field) }

        #[inline]
        fn values(__all: &#own::Values) -> &<#inner as #private::System>::Values { &__all.#values }

        #[inline]
        fn stores_of(__all: &<Self as #private::Module>::Stores) -> &<#inner as #private::Module>::Stores { &__all.#stores }

        #[inline]
        fn wrap(__goal: <#inner as #private::System>::Goal) -> #own::Goal { #goal::#variant(__goal) }

        #[inline]
        fn peek(__goal: &#own::Goal) -> ::core::option::Option<&<#inner as #private::System>::Goal> {
            match __goal { #goal::#variant(__goal) => ::core::option::Option::Some(__goal), _ => ::core::option::Option::None }
        }

        #(#conversions)*
    };
    system.implement_hidden(&system.generics, &code!(#private::Import<#import>), &members)
}

/// Makes a judgment a predicate of this block, and gives the function through which all uses of it go.
fn declaration(context: &Context<'_>, index: usize, imported: &Imported) -> TokenStream {
    let Context { private, system, .. } = context;
    let declaration = &context.program.predicates[index].declaration;
    let (import, judgment, found) =
        (imported.import, context.judgment_type(index), checked::found(context, index, imported));
    let (ty, inner, (parameters, _, clause)) = (system.ty(), context.inner(import), system.generics.split_for_impl());

    let inputs = one_or_tuple(&Vec::from_iter(declaration.inputs.iter().map(|input| &input.ty)));
    let output = declaration.output.as_ref().map_or(code!(()), |ty| code!(#ty));
    let is_unit = matches!(&declaration.output, Some(syn::Type::Tuple(tuple)) if tuple.elems.is_empty());
    let (function, check) = (signature(index), hidden(if is_unit { "with_unit" } else { "plain" }, ""));
    let signature = code!(#private::Signature::<#found, #inputs, #output>);
    let checked = relocated(code!(#signature::#check()), declaration.name.span());
    let function = system.inherent(&code!(#[inline] fn #function() -> #signature { #checked }));
    // A judgment that is imported twice under two paths is reported at this header.
    let header =
        relocated(code!(impl #parameters #private::Predicate<#ty> for #judgment #clause), declaration.name.span());
    let route = code!(type Route = #private::Through<#import, <#found as #private::Predicate<#inner>>::Route>;);
    code!(#[doc(hidden)] #header { #route } #function)
}

/// The name of the function that gives the `Signature` of an `extern`.
pub(super) fn signature(predicate: usize) -> Ident {
    hidden("__corules_signature", predicate)
}
