//! `#[by_address]` and `#[key(…)]`, which say what an input is compared by.

use syn::{Attribute, Meta};

use super::{Key, unfinished};
use crate::errors::{Errors, nearest};

const NAMES: [&str; 2] = ["by_address", "key"];

pub fn is_key(attr: &Attribute) -> bool {
    NAMES.iter().any(|name| attr.path().is_ident(name))
}

/// The error for such an attribute anywhere but on an input of a declaration.
pub fn misplaced_key(attr: &Attribute) -> syn::Error {
    let written = if attr.path().is_ident("key") { "#[key(…)]" } else { "#[by_address]" };
    let message = format!(
        "`{written}` is for one input of a predicate\nmove it there, as in `inductive p({written} x: &'a Type);`"
    );
    syn::Error::new_spanned(attr, message)
}

/// Takes all but the doc comments out of the attributes of an input.
pub(super) fn take(attrs: &mut Vec<Attribute>, errors: &mut Errors) -> Option<Key> {
    let mut key = None;
    for attr in attrs.extract_if(.., |attr| !attr.path().is_ident("doc")) {
        let name = attr.path().get_ident().map(ToString::to_string).unwrap_or_default();
        let parsed = match nearest(&name, NAMES) {
            None => {
                let message = "an input takes only doc comments, `#[by_address]` and `#[key(…)]`\n\
                               remove this, or put it on the whole predicate";
                errors.at(attr, message);
                continue;
            }
            Some(meant) if meant != name => Err(format!("unknown attribute `{name}`\ndid you mean `{meant}`?")),
            Some(_) if key.is_some() => Err("an input has one key\nremove this one".to_owned()),
            Some(_) => parse(&attr).map_err(str::to_owned),
        };
        key = Some(parsed.unwrap_or_else(|message| {
            errors.at(attr, message);
            Key::Unknown
        }));
    }
    key
}

fn parse(attr: &Attribute) -> Result<Key, &'static str> {
    if attr.path().is_ident("key") {
        let mistake = "expected one function of a reference to the input\nwrite `#[key(|input| input.id)]`";
        return unfinished::argument(attr).map(|function| Key::Function(function.into())).map_err(|_| mistake);
    }
    match attr.meta {
        Meta::Path(_) => Ok(Key::Address),
        _ => Err("`#[by_address]` takes no arguments\nremove them, or write `#[key(|input| …)]`"),
    }
}
