//! The fields that hold other blocks, and what `extern` declarations ask of them.

use quote::{ToTokens, format_ident};
use syn::{Ident, ItemStruct, Type};

use super::{Parameters, Predicate, names, signature, tokens};
use crate::errors::{Errors, nearest};
use crate::syntax::{Declaration, Origin, plain};

/// A field that some `extern` names.
pub struct Import {
    pub field: Ident,
    pub ty: Type,
    /// Its variant of the goal enum.
    pub variant: Ident,
}

/// An `extern` that has no mistake.
pub struct Imported {
    /// An index into the imports.
    pub import: usize,
    pub judgment: Type,
}

/// Gives the fields in the order in which they are first named.
pub(super) fn resolve(
    system: &ItemStruct,
    parameters: &Parameters,
    predicates: &mut [Predicate],
    errors: &mut Errors,
) -> Vec<Import> {
    let mut imports: Vec<Import> = Vec::new();
    for index in 0..predicates.len() {
        let declaration = &predicates[index].declaration;
        let Some(field) =
            declaration.as_extern().filter(|_| !declaration.is_broken).and_then(|rest| rest.field.as_ref())
        else {
            continue;
        };

        let known = imports.iter().position(|import| plain(&import.field) == plain(field));
        let import = known.map_or_else(
            || {
                new_import(system, field, predicates, &imports).map(|import| {
                    imports.push(import);
                    imports.len() - 1
                })
            },
            Ok,
        );
        let imported = import.and_then(|import| {
            Ok(Imported { import, judgment: judgment(system, parameters, &predicates[index], predicates)? })
        });
        match imported {
            Ok(imported) => predicates[index].imported = Some(imported),
            Err(error) => {
                errors.push(error);
                predicates[index].declaration.is_broken = true;
            }
        }
    }
    if predicates.iter().any(|predicate| predicate.declaration.as_extern().is_some() && predicate.imported.is_none()) {
        stand_in(system, predicates);
        return Vec::new();
    }
    imports
}

/// After a mistake in one `extern`, makes each a predicate of this block that takes anything, so that no error follows.
fn stand_in(system: &ItemStruct, predicates: &mut [Predicate]) {
    let mut names = Vec::new();
    for (index, predicate) in predicates.iter_mut().enumerate().filter(|(_, it)| it.declaration.as_extern().is_some()) {
        let declaration = &mut predicate.declaration;
        (declaration.origin, declaration.is_broken, predicate.imported) = (Origin::Rules, true, None);
        for input in &mut declaration.inputs {
            (input.ty, input.key) = (Type::Verbatim(code!(())), None);
        }
        [predicate.judgment, predicate.ind] =
            ["", "Ind"].map(|suffix| format_ident!("__CorulesExtern{index}Of{}{suffix}", system.ident));
        names.push(plain(&declaration.name));
    }
    for rule in predicates.iter_mut().flat_map(|predicate| &mut predicate.rules) {
        let uses_one = rule.syntax.calls().any(|call| names.contains(&plain(&call.predicate)));
        rule.syntax.is_broken |= uses_one;
    }
}

fn new_import(system: &ItemStruct, field: &Ident, predicates: &[Predicate], imports: &[Import]) -> syn::Result<Import> {
    let mistake = |message: String| syn::Error::new(field.span(), message);
    let Some(found) =
        system.fields.iter().find(|found| found.ident.as_ref().is_some_and(|name| plain(name) == plain(field)))
    else {
        let names = Vec::from_iter(system.fields.iter().flat_map(|found| &found.ident).map(plain));
        let help = nearest(&plain(field), names.iter().map(String::as_str))
            .map_or("add one that holds the other block's struct".to_owned(), |meant| {
                format!("did you mean `{meant}`?")
            });
        return Err(mistake(format!("`{}` has no field `{field}`\n{help}", system.ident)));
    };
    if tokens::type_names(found.ty.to_token_stream()).iter().any(|name| name == "Self" || *name == plain(&system.ident))
    {
        return Err(mistake(format!(
            "`{field}` holds this very block, and no cycle spans two blocks\ndeclare the predicate here, with its rules"
        )));
    }

    let own = predicates
        .iter()
        .filter(|predicate| predicate.declaration.as_extern().is_none())
        .map(|predicate| &predicate.judgment);
    let mut taken = own.chain(imports.iter().map(|import| &import.variant));
    match names::camel_case(field) {
        Some(variant) if !taken.any(|other| *other == variant) => {
            Ok(Import { field: field.clone(), ty: found.ty.clone(), variant })
        }
        _ => Err(mistake(format!(
            "the goal enum names a variant after `{field}`, and that name is taken or not valid\nrename the field"
        ))),
    }
}

/// The type that `#[name]` gives, or else the one that the declaration would generate.
fn judgment(
    system: &ItemStruct,
    parameters: &Parameters,
    predicate: &Predicate,
    all: &[Predicate],
) -> syn::Result<Type> {
    let Declaration { name, .. } = &predicate.declaration;
    let mut judgment = match predicate.declaration.as_extern().and_then(|rest| rest.judgment.clone()) {
        Some(judgment) => judgment,
        None => {
            let generics = parameters.select(&parameters.of_signatures(std::iter::once(predicate)));
            let (ty, (_, arguments, _)) = (&predicate.judgment, generics.split_for_impl());
            syn::parse_quote!(#ty #arguments)
        }
    };
    signature::spell_out_self(&mut judgment, system);

    let text = judgment.to_token_stream().to_string();
    let is_same = |other: &&Predicate| {
        other.imported.as_ref().is_some_and(|other| other.judgment.to_token_stream().to_string() == text)
    };
    match all.iter().find(is_same) {
        Some(other) => {
            let message = format!(
                "`{}` imports this judgment already, and a block does so once\nreach the other field through a block of its own",
                other.declaration.name
            );
            Err(syn::Error::new(name.span(), message))
        }
        None => Ok(judgment),
    }
}
