//! `type Fault = T;` and `type Segment = U;`.

use syn::parse::ParseStream;
use syn::{Attribute, GenericArgument, Ident, PathArguments, Token, Type};

use super::Texts;
use crate::errors::{Errors, nearest};

const NAMES: [&str; 2] = ["Fault", "Segment"];

pub(super) fn parse(
    input: ParseStream<'_>,
    attrs: &[Attribute],
    types: &mut Texts<Type>,
    errors: &mut Errors,
) -> syn::Result<()> {
    let keyword: Token![type] = input.parse()?;
    let name: Option<Ident> = input.parse()?;
    let Some((name, meant)) = name.and_then(|name| nearest(&name.to_string(), NAMES).map(|meant| (name, meant))) else {
        let message =
            "a `corules!` block declares only `type Fault` and `type Segment`\nmove this item outside the block";
        return Err(syn::Error::new_spanned(keyword, message));
    };
    if name != meant {
        errors.at(&name, format!("unknown type `{name}`\ndid you mean `{meant}`?"));
    }
    if let Some(attr) = attrs.iter().find(|attr| !attr.path().is_ident("doc")) {
        errors.at(attr, format!("`type {meant}` takes only doc comments and `#[cfg]`\nremove this"));
    }

    let incomplete = || {
        syn::Error::new(
            name.span(),
            format!("expected `type {meant} = TYPE;`\nwrite, for instance, `type {meant} = String;`"),
        )
    };
    let ty = input
        .parse::<Token![=]>()
        .and_then(|_| input.parse())
        .ok()
        .filter(|_| input.is_empty())
        .ok_or_else(incomplete)?;
    if borrows(&ty) {
        let message =
            format!("a diagnosis owns its texts, so `type {meant}` cannot borrow\nuse an owned type, or `'static`");
        return Err(syn::Error::new_spanned(ty, message));
    }
    let slot = if meant == "Fault" { &mut types.message } else { &mut types.step };
    if slot.is_some() {
        return Err(syn::Error::new(name.span(), format!("a block has one `type {meant}`\nremove this one")));
    }
    *slot = Some(ty);
    Ok(())
}

/// Whether it has a lifetime that is not `'static`. Those of a function's or a trait's own arguments do not count.
fn borrows(ty: &Type) -> bool {
    let is_borrowed = |argument: &GenericArgument| match argument {
        GenericArgument::Lifetime(lifetime) => lifetime.ident != "static",
        GenericArgument::Type(ty) => borrows(ty),
        _ => false,
    };
    match ty {
        Type::Reference(reference) => reference.lifetime.as_ref().is_none_or(|lifetime| lifetime.ident != "static"),
        Type::Group(group) => borrows(&group.elem),
        Type::Path(path) => path.path.segments.iter().any(|segment| {
            matches!(&segment.arguments, PathArguments::AngleBracketed(list) if list.args.iter().any(is_borrowed))
        }),
        _ => false,
    }
}
