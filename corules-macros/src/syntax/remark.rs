//! The premises that look like macros: `check!`, `fail!` and `warn!`.

use proc_macro2::{Span, TokenStream};
use syn::parse::ParseStream;
use syn::{Expr, Ident, Lit, Token, token};

use super::rule::expression;
use super::{Form, texts};

const NAMES: [&str; 3] = ["check", "fail", "warn"];

pub(super) fn is_next(input: ParseStream<'_>) -> bool {
    input.cursor().ident().is_some_and(|(word, _)| NAMES.iter().any(|name| word == name)) && input.peek2(Token![!])
}

/// Gives the form, and its message.
pub(super) fn parse(input: ParseStream<'_>) -> syn::Result<(Form, Expr)> {
    let name: Ident = input.parse()?;
    input.parse::<Token![!]>()?;
    let usage =
        if name == "check" { "write `check!(CONDITION, TEXT)`".to_owned() } else { format!("write `{name}!(TEXT)`") };
    let mistake = |what: &str| syn::Error::new(name.span(), format!("`{name}!` {what}\n{usage}"));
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
    if comma.is_none() || texts::format_string(&text).is_none() {
        let fix = format!(
            "write `{name}!({}\"… {{}} …\", value)`, or give one value",
            if name == "check" { "CONDITION, " } else { "" }
        );
        return Err(content.error(format!("only a string literal is followed by format arguments\n{fix}")));
    }
    let arguments: TokenStream = content.parse()?;
    syn::parse2(code!(::core::format_args!(#text, #arguments)))
}
