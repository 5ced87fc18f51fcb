use proc_macro2::{Span, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, BinOp, Expr, Ident, Pat, Token, token};

use super::recovery::{self, error_near};
use super::{Call, Forall, Form, Premise, Reading, Rule, Snippet, Texts, import, remark};
use super::{binding, connective, is_key, is_tilde, matching, misplaced_key, texts, unfinished};
use crate::errors::Errors;
use crate::position::Position;

const PATTERNS: &str = "expected `,` or `)`: the inputs of a conclusion are patterns\n\
    for `p(n + 1) where p(n)`, write `p(n @ 1..) where p(n - 1)`";

/// Parses what follows `rule` or `corule`. Only its first mistake is reported, since the others may follow from it.
pub(super) fn parse(
    input: ParseStream<'_>,
    attrs: Vec<Attribute>,
    keyword: Ident,
    receiver: Option<Span>,
    errors: &mut Errors,
) -> syn::Result<Rule> {
    let tokens = input.cursor().token_stream();
    let read = |input: ParseStream<'_>| as_written(input, attrs.clone(), keyword.clone(), receiver);
    let (rule, mistake) = read(input)?;
    let Some(mistake) = mistake else { return Ok(rule) };
    let whole = |input: ParseStream<'_>| read(input).and_then(|(rule, mistake)| mistake.map_or(Ok(rule), Err));
    Ok(unfinished::retry(whole, tokens, mistake).unwrap_or_else(|mistake| {
        errors.push(mistake);
        rule
    }))
}

/// Gives the rule, and its first mistake.
fn as_written(
    input: ParseStream<'_>,
    attrs: Vec<Attribute>,
    keyword: Ident,
    receiver: Option<Span>,
) -> syn::Result<(Rule, Option<syn::Error>)> {
    let mut mistakes = Vec::new();
    let form = format!("write `{keyword} NAME: predicate(…) where PREMISE, …;`");
    // Only its variant is generated, so a rule may be called `if` or `let`.
    let name = input
        .call(Ident::parse_any)
        .map_err(|_| error_near(input, &keyword, &format!("expected the {keyword}'s name\n{form}")))?;
    let start;
    let predicate = if input.peek(token::Paren) {
        mistakes.push(syn::Error::new(
            name.span(),
            format!("a {keyword} needs a name, which its proofs' variant takes\n{form}"),
        ));
        start = input.cursor();
        name.clone()
    } else {
        if input.parse::<Token![:]>().is_err() {
            mistakes.push(syn::Error::new(name.span(), format!("missing `:` after the {keyword}'s name\n{form}")));
        }
        start = input.cursor();
        input
            .parse()
            .map_err(|_| error_near(input, &name, &format!("expected the predicate that it concludes\n{form}")))?
    };

    let inputs = arguments(input, &predicate, PATTERNS, input_pattern).unwrap_or_else(|error| {
        mistakes.push(error);
        Vec::new()
    });
    let output = input.parse::<Option<Token![->]>>()?.and_then(|arrow| {
        let attempt = input.fork();
        let output = expression(&attempt, arrow).and_then(without_datalog_arrow);
        output.inspect(|_| input.advance_to(&attempt)).map_err(|error| mistakes.push(error)).ok()
    });
    let conclusion = Snippet::between(start, input.cursor());

    if !input.is_empty() && input.parse::<Token![where]>().is_err() {
        mistakes.push(instead_of_where(input));
    }
    let premises = premises(input, &mut mistakes);
    let is_broken = !mistakes.is_empty();
    let rule = Rule {
        attrs,
        is_corule: keyword == "corule",
        keyword,
        name,
        predicate,
        inputs,
        output,
        conclusion,
        premises,
        receiver,
        is_broken,
    };
    Ok((rule, mistakes.into_iter().next()))
}

fn input_pattern(input: ParseStream<'_>) -> syn::Result<Pat> {
    match input.fork().call(Attribute::parse_outer)?.iter().find(|attr| is_key(attr)) {
        Some(attr) => Err(misplaced_key(attr)),
        None => pattern(input),
    }
}

/// `-> y <- q(x)` reads as the comparison `y < -q(x)`.
fn without_datalog_arrow(output: Expr) -> syn::Result<Expr> {
    if let Expr::Binary(binary) = &output
        && let (BinOp::Lt(less), Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(minus), .. })) =
            (&binary.op, &*binary.right)
        && Position::end(less.span) == Position::start(minus.span)
    {
        return Err(syn::Error::new_spanned(quote::quote!(#less #minus), arrow_message("<-")));
    }
    Ok(output)
}

/// Takes whatever stands in the place of `where`.
fn instead_of_where(input: ParseStream<'_>) -> syn::Error {
    let start = input.cursor();
    while input.cursor().punct().is_some_and(|(punct, _)| ":-<=>".contains(punct.as_char())) {
        input.parse::<TokenTree>().ok();
    }
    let arrow = Snippet::between(start, input.cursor());
    if !arrow.0.is_empty() {
        return syn::Error::new_spanned(&arrow, arrow_message(&arrow.text()));
    }
    if input.peek(Token![else]) {
        return input.error("a conclusion takes no `else`\nput it after a premise, or on the predicate's declaration");
    }
    if input.peek(Token![.]) {
        return input.error("a rule ends with `;`, not `.`");
    }
    input.error("expected `where` or `;` after the conclusion\nwrite `rule NAME: p(x) where if x > 0, q(x);`")
}

fn arrow_message(arrow: &str) -> String {
    format!("premises follow `where`, not `{arrow}`\nwrite `rule NAME: p(x) where q(x), r(x);`")
}

pub(super) fn premises(input: ParseStream<'_>, mistakes: &mut Vec<syn::Error>) -> Vec<Premise> {
    let mut nested = Vec::new();
    let missing_comma = "expected `,` between premises, or `;` after the last\nfor \"or\", write another rule";
    let parsed = recovery::list(input, missing_comma, |input| premise(input, &mut nested));
    let premises =
        parsed.into_iter().filter_map(|premise| premise.map_err(|error| mistakes.push(error)).ok()).collect();
    mistakes.append(&mut nested);
    premises
}

pub(super) fn premise(input: ParseStream<'_>, mistakes: &mut Vec<syn::Error>) -> syn::Result<Premise> {
    connective::reject_branches(input)?;
    texts::reject_open_range(input)?;
    let start = input.cursor();
    let (form, snippet, texts) = if remark::is_next(input) {
        let (form, message) = remark::parse(input)?;
        (form, Snippet::between(start, input.cursor()), Texts { step: None, message: Some(message) })
    } else {
        let (form, snippet) = form(input, mistakes)?;
        let texts = texts::of_premise(input, &form)?;
        (form, snippet, texts)
    };
    connective::reject_next(input)?;
    Ok(Premise { form, snippet, texts })
}

fn form(input: ParseStream<'_>, mistakes: &mut Vec<syn::Error>) -> syn::Result<(Form, Snippet)> {
    let start = input.cursor();
    let form = if input.peek(Token![match]) {
        return matching::parse(input, mistakes);
    } else if input.peek(Token![let]) || (input.peek(Token![if]) && input.peek2(Token![let])) {
        return binding::parse(input, mistakes);
    } else if let Some(keyword) = input.parse::<Option<Token![if]>>()? {
        Form::If(expression(input, keyword).and_then(without_let)?)
    } else if is_quantifier(input, "exists") {
        let (pattern, keyword) = quantified(input)?;
        Form::Exists { pattern, items: expression(input, keyword)? }
    } else if is_quantifier(input, "forall") {
        let (forall, snippet) = forall(input, start, mistakes)?;
        binding::reject_bare_yield(input)?;
        return Ok((Form::Forall(forall), snippet));
    } else {
        binding::reject_bare_answers(input)?;
        Form::Call(judgment(input)?)
    };
    Ok((form, Snippet::between(start, input.cursor())))
}

/// Gives a `forall`, and the text from `start` up to its body.
pub(super) fn forall<'a>(
    input: ParseStream<'a>,
    start: Cursor<'a>,
    mistakes: &mut Vec<syn::Error>,
) -> syn::Result<(Forall, Snippet)> {
    let (pattern, keyword) = quantified(input)?;
    let no_body = "expected `forall PATTERN in ITEMS { PREMISE, … }`\nthe premises of a `forall` go in braces";
    let items = Expr::parse_without_eager_brace(input).map_err(|_| syn::Error::new_spanned(keyword, no_body))?;
    let snippet = Snippet::between(start, input.cursor());
    if !input.peek(token::Brace) {
        return Err(syn::Error::new_spanned(snippet, no_body));
    }
    let content;
    syn::braced!(content in input);
    Ok((Forall { pattern, items, body: premises(&content, mistakes), gather: None }, snippet))
}

/// What a `let` in a chain binds would not reach the later premises.
fn without_let(condition: Expr) -> syn::Result<Expr> {
    let mut rest = &condition;
    while let Expr::Binary(syn::ExprBinary { left, op: op @ BinOp::And(_), right, .. }) = rest {
        if matches!(**right, Expr::Let(_)) {
            let message = "`let` is a premise of its own\nwrite two premises: `if …, let PATTERN = …`";
            return Err(syn::Error::new_spanned(op, message));
        }
        rest = left;
    }
    Ok(condition)
}

/// A predicate may be called `exists`, and a pattern may be a tuple; only `in` tells the two apart.
fn is_quantifier(input: ParseStream<'_>, keyword: &str) -> bool {
    let Some((word, after)) = input.cursor().ident() else { return false };
    let Some((_, _, next)) = after.group(proc_macro2::Delimiter::Parenthesis) else { return word == keyword };
    let ends_call = next.eof() || next.punct().is_some_and(|(punct, _)| ",-".contains(punct.as_char()));
    word == keyword && !ends_call
}

pub(super) fn quantified(input: ParseStream<'_>) -> syn::Result<(Pat, Token![in])> {
    let keyword: Ident = input.parse()?;
    let incomplete = || {
        let message = format!(
            "expected `{keyword} PATTERN in ITEMS`\nsay where the values come from, as in `{keyword} x in 0..n`"
        );
        syn::Error::new(keyword.span(), message)
    };
    // On its own, since `syn` would take the `in` of `1.. in` for the end of the range.
    let (ahead, mut tokens) = (input.fork(), TokenStream::new());
    while !ahead.peek(Token![in]) && !ahead.peek(Token![,]) && !ahead.is_empty() {
        tokens.extend([ahead.parse::<TokenTree>()?]);
    }
    let pattern = pattern.parse2(tokens).map_err(|_| incomplete())?;
    input.advance_to(&ahead);
    Ok((pattern, input.parse().map_err(|_| incomplete())?))
}

pub(super) fn call(input: ParseStream<'_>, reading: Reading) -> syn::Result<Call> {
    let predicate: Ident = input.parse()?;
    let arguments = arguments(input, &predicate, "expected `,` or `)`", |input| expression(input, &predicate))?;
    Ok(Call { reading, predicate, arguments, output: None })
}

/// Parses `[!]p(…) [-> PATTERN]`.
fn judgment(input: ParseStream<'_>) -> syn::Result<Call> {
    let whole = input.fork();
    let reading = input.parse::<Option<Token![!]>>()?.map_or(Reading::Positive, |_| Reading::Negated);
    if input.peek(Ident) && input.peek2(token::Paren) {
        let call = call(input, reading)?;
        if let Some(arrow) = input.parse::<Option<Token![->]>>()? {
            let missing = || syn::Error::new_spanned(arrow, "expected a pattern for the output after `->`");
            let output = if input.is_empty() { Err(missing()) } else { pattern(input) }?;
            return Ok(Call { output: Some(output), ..call });
        }
        let operator = input.cursor().punct().map(|(punct, _)| punct.as_char());
        let is_last_dot = operator == Some('.') && !input.peek2(Ident);
        if is_last_dot {
            return Err(input.error("a rule ends with `;`, not `.`"));
        }
        if operator.is_none_or(|operator| operator == ',') {
            return Ok(call);
        }
        // What follows may be a premise that is no expression.
        if whole.fork().parse::<Expr>().is_err() {
            connective::reject_next(input)?;
        }
    }
    Err(not_a_premise(&whole))
}

fn not_a_premise(input: ParseStream<'_>) -> syn::Error {
    let start = input.cursor();
    let first = start.ident().map(|(word, _)| word.to_string());
    match first.as_deref() {
        Some("not") if input.peek2(Ident) => return input.error("negation is written `!`\nwrite `!p(x)`"),
        Some("for") => {
            return input.error("there is no `for`\nwrite `exists x in items`, or `forall x in items { … }`");
        }
        _ => {}
    }
    if let Some(error) = import::foreign_call(&input.fork(), false) {
        return error;
    }
    let expected =
        input.error("expected a premise: `p(…)`, `!p(…)`, `if …`, `let …`, `exists …`, `forall …` or `match …`");
    let Ok(expression) = input.parse::<Expr>() else { return expected };
    let snippet = Snippet::between(start, input.cursor());
    let text = snippet.text();
    if let Some(error) = connective::between_calls(&expression, &text) {
        return error;
    }
    let message = match expression {
        Expr::Assign(_) => format!("a binding starts with `let`\nwrite `let {text}`, or compare with `if … == …`"),
        _ => format!("a side condition starts with `if`\nwrite `if {text}`"),
    };
    syn::Error::new_spanned(snippet, message)
}

fn arguments<T>(
    input: ParseStream<'_>,
    predicate: &Ident,
    missing_comma: &str,
    argument: impl Fn(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<Vec<T>> {
    if !input.peek(token::Paren) {
        let message =
            format!("expected the inputs of `{predicate}`\nwrite `{predicate}(…)`, or `{predicate}()` for none");
        return Err(syn::Error::new(predicate.span(), message));
    }
    let content;
    syn::parenthesized!(content in input);
    recovery::list(&content, missing_comma, argument).into_iter().collect()
}

pub(super) fn pattern(input: ParseStream<'_>) -> syn::Result<Pat> {
    Pat::parse_multi_with_leading_vert(input)
}

pub(super) fn expression(input: ParseStream<'_>, previous: impl quote::ToTokens) -> syn::Result<Expr> {
    if input.is_empty() || input.peek(Token![,]) || input.peek(Token![where]) {
        return Err(syn::Error::new_spanned(previous, "expected an expression after this"));
    }
    if input.cursor().ident().is_some_and(|(name, _)| is_tilde(&name)) {
        return Err(input.error(
            "`~` belongs in a pattern, and this is an expression\nwrite `value.observe()`, or `!` for \"not\"",
        ));
    }
    input.parse()
}
