//! `extern` declarations, and premises that try to do without one.

use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Ident, Member, Token, Type, token};

use super::{Input, Snippet};
use crate::errors::Errors;

/// Takes `#[name(…)]`. What else an attribute could say belongs to the other block.
pub(super) fn judgment(attrs: &mut Vec<Attribute>, errors: &mut Errors) -> Option<Type> {
    let mut judgment = None;
    for attr in attrs.extract_if(.., |attr| !attr.path().is_ident("doc")) {
        match attr.parse_args::<syn::TypePath>() {
            _ if !attr.path().is_ident("name") => {
                errors.at(attr, "an `extern` takes only doc comments, `#[cfg]` and `#[name]`\nput this on the declaration in its own block");
            }
            Ok(path) => judgment = Some(Type::Path(path)),
            Err(_) => errors.at(attr, "expected the judgment's type\nwrite `#[name(types::Subtype<'a>)]`"),
        }
    }
    judgment
}

/// Passes over the kind in `extern inductive name(…)`.
pub(super) fn skip_kind(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<()> {
    if input.peek(Ident) && input.peek2(Ident) {
        errors.at(input.parse::<Ident>()?, "an `extern` has the kind of its own block\nremove this");
    }
    Ok(())
}

/// Parses `in self.FIELD`, which ends the declaration of `name`.
pub(super) fn field(input: ParseStream<'_>, name: &Ident, inputs: &[Input]) -> syn::Result<Ident> {
    const FORM: &str = "end the declaration with `in self.FIELD`, where that field holds the other block's struct";
    if inputs.iter().any(|input| input.key.is_some()) {
        return Err(syn::Error::new(
            name.span(),
            "an `extern` has the keys of its own block\nremove `#[by_address]` and `#[key]` here",
        ));
    }
    let keyword = input
        .parse::<Token![in]>()
        .map_err(|_| syn::Error::new(name.span(), format!("an `extern` says where its block is\n{FORM}")))?;
    let member = input.parse::<Token![self]>().and_then(|_| input.parse::<Token![.]>()).and_then(|_| input.parse());
    match member {
        Ok(Member::Named(_)) if input.peek(Token![else]) => {
            Err(input.error("an `extern` has the message of its own block\nremove this"))
        }
        Ok(Member::Named(field)) if input.is_empty() => Ok(field),
        Ok(Member::Unnamed(index)) => Err(syn::Error::new(
            index.span,
            "the goal enum names a variant after this field, so it needs a name\ngive the struct named fields",
        )),
        _ => Err(syn::Error::new_spanned(keyword, format!("expected one field of the block's struct\n{FORM}"))),
    }
}

/// The error for `path::name(…)` or `self.field.name(…)` as a premise, or after `answers` if it `is_collected`.
pub(super) fn foreign_call(input: ParseStream<'_>, is_collected: bool) -> Option<syn::Error> {
    let start = input.cursor();
    let bang: Option<Token![!]> = input.parse().ok()?;
    let (field, name) = if input.parse::<Option<Token![self]>>().ok()?.is_some() && input.peek(Token![.]) {
        let dotted = || input.parse::<Token![.]>().and_then(|_| input.parse::<Ident>()).ok();
        (dotted()?.to_string(), dotted()?)
    } else {
        let path = input.call(syn::Path::parse_mod_style).ok().filter(|path| path.segments.len() > 1)?;
        ("FIELD".to_owned(), path.segments.last()?.ident.clone())
    };
    let arguments = input.peek(token::Paren).then(|| arguments(input))?.ok()?;
    let (snippet, has_output) = (Snippet::between(start, input.cursor()), is_collected || input.peek(Token![->]));
    if !has_output && input.cursor().punct().is_some_and(|(next, _)| next.as_char() != ',') {
        return None;
    }

    let input_name = |(place, argument): (usize, &Expr)| match argument {
        Expr::Path(variable) if variable.path.get_ident().is_some() => {
            format!("{}: Type", variable.path.segments[0].ident)
        }
        _ => format!("input_{place}: Type"),
    };
    let inputs = Vec::from_iter(arguments.iter().enumerate().map(input_name)).join(", ");
    let (output, bang) = (if has_output { " -> Type" } else { "" }, if bang.is_some() { "!" } else { "" });
    let function =
        if has_output { String::new() } else { format!("\nif it is a Rust function, write `if {}`", snippet.text()) };
    let message = format!(
        "a premise names a predicate of this block\n\
         if `{name}` is one of another block, declare `extern {name}({inputs}){output} in self.{field};` and write `{bang}{name}(…)`{function}"
    );
    Some(syn::Error::new_spanned(snippet, message))
}

fn arguments(input: ParseStream<'_>) -> syn::Result<Punctuated<Expr, Token![,]>> {
    let content;
    syn::parenthesized!(content in input);
    Punctuated::parse_terminated(&content)
}
