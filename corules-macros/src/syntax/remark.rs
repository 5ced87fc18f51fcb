//! The premises that look like macros: `check!`, `fail!` and `warn!`.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Expr, Ident, Lit, Token, token};

use super::rule::expression;
use super::{Form, texts};
use crate::errors::nearest;

const NAMES: [&str; 3] = ["check", "fail", "warn"];

/// Also if it is negated, misspelt or called what other crates call it.
pub(super) fn is_next(input: ParseStream<'_>) -> bool {
    let input = input.fork();
    let _: syn::Result<Option<Token![!]>> = input.parse();
    input.cursor().ident().is_some_and(|(word, _)| meant(&word).is_some())
        && input.peek2(Token![!])
        && !input.peek2(Token![!=])
}

fn meant(name: &Ident) -> Option<&'static str> {
    match name.to_string().as_str() {
        "assert" | "ensure" => Some("check"),
        "bail" | "error" | "panic" => Some("fail"),
        "warning" => Some("warn"),
        name => nearest(name, NAMES),
    }
}

/// Gives the form, and its message.
pub(super) fn parse(input: ParseStream<'_>) -> syn::Result<(Form, Expr)> {
    let (negation, name): (Option<Token![!]>, Ident) = (input.parse()?, input.parse()?);
    input.parse::<Token![!]>()?;
    let meant = meant(&name).unwrap_or("check");
    let usage = format!("write `{meant}!({}TEXT)`", if meant == "check" { "CONDITION, " } else { "" });
    let mistake = |what: &str| syn::Error::new(name.span(), format!("`{name}!` {what}\n{usage}"));
    if name != meant {
        return Err(mistake("is no premise"));
    }
    if negation.is_some() {
        return Err(mistake("cannot be negated"));
    }
    if !input.peek(token::Paren) {
        return Err(mistake("takes its arguments in parentheses"));
    }
    let content;
    syn::parenthesized!(content in input);

    let form = match name.to_string().as_str() {
        "check" if content.is_empty() => return Err(mistake("needs a condition and a text")),
        "check" => {
            let condition = expression(&content, &name)?;
            content.parse::<Option<Token![,]>>()?.ok_or_else(|| mistake("needs a text after its condition"))?;
            Form::Check(condition)
        }
        "fail" => Form::Check(Expr::Lit(syn::ExprLit {
            attrs: Vec::new(),
            lit: Lit::Bool(syn::LitBool::new(false, Span::mixed_site())),
        })),
        _ => Form::Warn,
    };
    if content.is_empty() {
        return Err(mistake("needs a text"));
    }
    let message = message(&content, &name)?;
    if input.peek(Token![else]) || texts::is_at(input.cursor()) {
        return Err(input.error(format!("`{name}!` has its text inside, and takes no other\nremove this")));
    }
    Ok((form, message))
}

/// A text, which if it is a string literal may be followed by format arguments.
fn message(content: ParseStream<'_>, name: &Ident) -> syn::Result<Expr> {
    let text = expression(content, name)?;
    let comma: Option<Token![,]> = content.parse()?;
    if content.is_empty() {
        return Ok(text);
    }
    if name != "check" && comma.is_some() && texts::format_string(&text).is_none() && content.peek(syn::LitStr) {
        let fix = match name == "fail" {
            true => "write `check!(CONDITION, TEXT)`, with the condition that must hold",
            false => "write `match CONDITION { true => warn!(TEXT), false => {} }`",
        };
        return Err(syn::Error::new_spanned(text, format!("`{name}!` takes no condition\n{fix}")));
    }
    if comma.is_none() || texts::format_string(&text).is_none() {
        let fix = format!(
            "write `{name}!({}\"… {{}} …\", value)`, or give one value",
            if name == "check" { "CONDITION, " } else { "" }
        );
        return Err(content.error(format!("only a string literal is followed by format arguments\n{fix}")));
    }
    let arguments: TokenStream = content.parse()?;
    // Errors about the formatted text point at the literal.
    syn::parse2(quote_spanned!(text.span()=> ::core::format_args!(#text, #arguments)))
}
