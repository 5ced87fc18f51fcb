//! The types of inputs and outputs, which become fields of other types than the block's struct.

use proc_macro2::Span;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Generics, ItemStruct, Type};

use crate::errors::Errors;
use crate::syntax::{Declaration, Input, Key};

/// Spells out `Self`, and rejects what a function may take but a field may not.
pub(super) fn normalise(declaration: &mut Declaration, system: &ItemStruct, errors: &mut Errors) {
    let before = errors.count();
    for ty in declaration.inputs.iter_mut().map(|input| &mut input.ty).chain(&mut declaration.output) {
        let mut check = Check { system, mistake: None };
        check.visit_type(ty);
        match check.mistake {
            Some(mistake) => *ty = errors.unknown_type(mistake),
            None => spell_out_self(ty, system),
        }
    }
    declaration.inputs.iter_mut().for_each(|input| normalise_key(input, system, errors));
    declaration.is_broken |= errors.count() > before;
}

fn normalise_key(input: &mut Input, system: &ItemStruct, errors: &mut Errors) {
    struct FindReceiver(Option<Span>);

    impl Visit<'_> for FindReceiver {
        fn visit_expr(&mut self, expr: &Expr) {
            match expr {
                Expr::Path(name) if name.path.is_ident("self") => self.0 = self.0.or(Some(name.span())),
                _ => visit::visit_expr(self, expr),
            }
        }

        fn visit_item(&mut self, _: &syn::Item) {}
    }

    match &mut input.key {
        Some(key) if matches!(input.ty, Type::Verbatim(_)) => *key = Key::Unknown,
        Some(Key::Function(function)) => {
            SpellOutSelf(system).visit_expr_mut(function);
            let mut receiver = FindReceiver(None);
            receiver.visit_expr(function);
            if let Some(span) = receiver.0 {
                let message = "a key does not see `self`, since judgments are also compared where there is no solver\n\
                               compute it from the input alone, or look the value up in a rule and pass that";
                errors.push(syn::Error::new(span, message));
                input.key = Some(Key::Unknown);
            }
        }
        _ => {}
    }
}

pub(super) fn spell_out_self(ty: &mut Type, system: &ItemStruct) {
    SpellOutSelf(system).visit_type_mut(ty);
}

/// The generics of the struct, with `Self` spelt out.
pub(super) fn generics(system: &ItemStruct) -> Generics {
    let mut generics = system.generics.clone();
    SpellOutSelf(system).visit_generics_mut(&mut generics);
    generics
}

struct SpellOutSelf<'a>(&'a ItemStruct);

impl VisitMut for SpellOutSelf<'_> {
    fn visit_path_segment_mut(&mut self, segment: &mut syn::PathSegment) {
        if segment.ident != "Self" {
            return visit_mut::visit_path_segment_mut(self, segment);
        }
        let (mut name, (_, arguments, _)) = (self.0.ident.clone(), self.0.generics.split_for_impl());
        name.set_span(name.span().located_at(segment.span()));
        if let Ok(spelt_out) = syn::parse2(quote::quote!(#name #arguments)) {
            *segment = spelt_out;
        }
    }

    /// An item in an expression has a `Self` of its own.
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}

/// Finds the first mistake in a type.
struct Check<'a> {
    system: &'a ItemStruct,
    mistake: Option<syn::Error>,
}

impl Check<'_> {
    fn reject(&mut self, tokens: impl ToTokens, message: &str) {
        self.mistake.get_or_insert_with(|| syn::Error::new_spanned(tokens, message));
    }

    fn reject_elision(&mut self, tokens: impl ToTokens) {
        let help = match self.system.generics.lifetimes().next() {
            Some(parameter) => format!("use the struct's `{0}`, as in `&{0} str`, or `'static`", parameter.lifetime),
            None => {
                format!("use `'static`, or declare `struct {}<'a>` and use `'a`, as in `&'a str`", self.system.ident)
            }
        };
        self.reject(tokens, &format!("this needs a named lifetime, since the solver keeps inputs and outputs\n{help}"));
    }
}

impl Visit<'_> for Check<'_> {
    fn visit_type(&mut self, ty: &Type) {
        match ty {
            Type::Reference(reference) if reference.mutability.is_some() => {
                self.reject(ty, "inputs and outputs are cloned, and a `&mut` cannot be\nremove the `mut`");
            }
            Type::Reference(reference) if reference.lifetime.is_none() => self.reject_elision(ty),
            Type::ImplTrait(_) | Type::Infer(_) => self.reject(
                ty,
                "inputs and outputs need their types written out\nname the type, or a generic parameter of the block's struct",
            ),
            // These bind the lifetimes that they leave out.
            Type::FnPtr(_) | Type::TraitObject(_) => {}
            _ => visit::visit_type(self, ty),
        }
    }

    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        if lifetime.ident == "_" {
            self.reject_elision(lifetime);
        }
    }

    fn visit_expr(&mut self, _: &Expr) {}
}
