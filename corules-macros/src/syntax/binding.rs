//! The premises that start with `let`.

use syn::parse::ParseStream;
use syn::{BinOp, Expr, Ident, Token, token};

use super::recovery::error_near;
use super::rule::{call, expression, forall, pattern, quantified};
use super::{Binding, Call, Form, Gather, Reading, Snippet, import};

const YIELD: &str = "write `let PATTERN = forall PATTERN in ITEMS { PREMISE, … } yield EXPRESSION`";

pub(super) fn parse(input: ParseStream<'_>, mistakes: &mut Vec<syn::Error>) -> syn::Result<(Form, Snippet)> {
    let start = input.cursor();
    let is_if_let = input.parse::<Option<Token![if]>>()?.is_some();
    let keyword: Token![let] = input.parse()?;
    let incomplete = |input: ParseStream<'_>| error_near(input, keyword, "expected `let PATTERN = EXPRESSION`");
    let pattern = if input.is_empty() { Err(incomplete(input)) } else { pattern(input) }?;
    let ty = input.parse::<Option<Token![:]>>()?.map(|_| input.parse().map_err(|_| incomplete(input))).transpose()?;
    let equals: Token![=] = input.parse().map_err(|_| incomplete(input))?;
    let binding = Binding { pattern, ty };

    // Each word may also be a variable or a function, but then what follows is Rust.
    let form = if starts_with(input, "answers") && (input.peek2(Ident) || input.peek2(Token![self])) {
        Form::Answers { binding, call: answers(input)? }
    } else if starts_with(input, "answers") && input.peek2(Token![!]) && input.peek3(Ident) {
        return Err(input.error("a negation has no answers\nremove the `!`, and test whether the `Vec` is empty"));
    } else if starts_with(input, "exists") && input.peek2(Ident) {
        return Err(input.error(format!("an `exists` has no value, and only a `forall` collects\n{YIELD}")));
    } else if starts_with(input, "forall") && (input.peek2(Ident) || quantified(&input.fork()).is_ok()) {
        let (mut each, snippet) = forall(input, start, mistakes)?;
        each.gather = Some(Box::new(gather(input, binding, &snippet)?));
        return Ok((Form::Forall(each), snippet));
    } else {
        match expression(input, equals)? {
            Expr::Binary(syn::ExprBinary { op: op @ BinOp::And(_), .. }) if is_if_let => {
                let message = "`if let` takes no `&&` here\nwrite two premises: `let PATTERN = …, if …`";
                return Err(syn::Error::new_spanned(op, message));
            }
            value => Form::Let { binding, value },
        }
    };
    Ok((form, Snippet::between(start, input.cursor())))
}

/// Rejects an `answers` that no `let` stands before.
pub(super) fn reject_bare_answers(input: ParseStream<'_>) -> syn::Result<()> {
    if starts_with(input, "answers") && input.peek2(Ident) && input.peek3(token::Paren) {
        return Err(input.error("`answers` gives a `Vec`, which needs a name\nwrite `let all = answers p(…)`"));
    }
    Ok(())
}

/// The same for a `yield`.
pub(super) fn reject_bare_yield(input: ParseStream<'_>) -> syn::Result<()> {
    if input.peek(Token![yield]) {
        return Err(input.error(format!("`yield` gives a `Vec`, which needs a name\n{YIELD}")));
    }
    Ok(())
}

fn starts_with(input: ParseStream<'_>, keyword: &str) -> bool {
    input.cursor().ident().is_some_and(|(word, _)| word == keyword)
}

fn answers(input: ParseStream<'_>) -> syn::Result<Call> {
    input.parse::<Ident>()?;
    import::foreign_call(&input.fork(), true).map_or(Ok(()), Err)?;
    let call = call(input, Reading::Collected)?;
    if input.peek(Token![->]) {
        return Err(input.error("`answers` takes every output\nremove `-> …`, and filter the `Vec` afterwards"));
    }
    if input.peek(Token![.]) && input.peek2(Ident) {
        let message = "`answers p(…)` is all of its premise\nwrite `let all = answers p(…)`, and use `all` in the next";
        return Err(input.error(message));
    }
    Ok(call)
}

fn gather(input: ParseStream<'_>, binding: Binding, head: &Snippet) -> syn::Result<Gather> {
    let Some(keyword) = input.parse::<Option<Token![yield]>>()? else {
        return Err(syn::Error::new_spanned(head, format!("a `forall` has a value only with `yield`\n{YIELD}")));
    };
    let start = input.cursor();
    let value = expression(input, keyword)?;
    Ok(Gather { binding, value, snippet: Snippet::between(start, input.cursor()) })
}
