use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::buffer::Cursor;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Attribute, Ident, Token, token};

use super::recovery::{self, error_near};
use super::{
    Declaration, Extern, Input, Join, Key, Kind, Origin, Snippet, import, is_key, key, misplaced_key, texts, unfinished,
};
use crate::errors::Errors;

/// Parses what follows `inductive`, `coinductive`, `flexible`, `fact` or `extern`. The last two have the kind inductive.
pub(super) fn parse(
    input: ParseStream<'_>,
    mut attrs: Vec<Attribute>,
    kind: Kind,
    keyword: Ident,
    receiver: Option<Span>,
    errors: &mut Errors,
) -> syn::Result<Declaration> {
    let no_name = format!("expected the predicate's name\nwrite `{keyword} name(x: Type);`");
    if !input.peek(Ident::peek_any) {
        return Err(error_near(input, &keyword, &no_name));
    }
    if keyword == "extern" {
        import::skip_kind(input, errors)?;
    }
    let is_fact = |(word, rest): (Ident, Cursor<'_>)| word == "fact" && rest.ident().is_some();
    if input.cursor().ident().is_some_and(is_fact) {
        errors.at(&keyword, format!("a `fact` has no rules, so it has no kind\nremove `{keyword}`"));
        let fact = input.call(Ident::parse_any)?;
        return parse(input, attrs, Kind::Inductive, fact, receiver, errors);
    }
    let start = input.cursor();
    let name = identifier(input, errors)?;
    let judgment = (keyword == "extern").then(|| import::judgment(&mut attrs, errors));
    if keyword == "fact" {
        reject_on_fact(&mut attrs, errors);
    }
    let notation = take_one(&mut attrs, "notation", errors).and_then(|attr| texts::notation(&attr, errors));
    let before = errors.count();

    let mut rename = None;
    for attr in attrs.extract_if(.., |attr| attr.path().is_ident("name")) {
        match attr.parse_args() {
            Ok(name) => rename = Some(name),
            Err(_) => errors.at(attr, "expected the name of the judgment's type\nwrite `#[name(IsSend)]`"),
        }
    }
    let priority = priority(&mut attrs, kind, errors);
    let well_founded = well_founded(&mut attrs, errors);
    if input.peek(Token![<]) {
        let fix = match judgment {
            Some(_) => "give them to its judgment's type, as in `#[name(Member<'a, u8>)]`",
            None => "declare them on the block's struct",
        };
        let message = format!("a predicate has no generic parameters of its own\n{fix}");
        errors.at(input.parse::<syn::Generics>()?, message);
    }
    let mut inputs = if input.peek(token::Paren) {
        let content;
        syn::parenthesized!(content in input);
        if keyword == "fact" && content.peek(syn::Lit) {
            let message = format!(
                "a block only declares a `fact`, and the solver stores its judgments\nwrite `fact {name}(x: Type);`, and pass each judgment to `solver.insert(…)`"
            );
            errors.at(content.parse::<TokenStream>()?, message);
        }
        inputs(&content, errors)
    } else {
        errors.at(&name, format!("expected the inputs of `{name}`\nwrite `{name}(x: Type)`, or `{name}()` for none"));
        Vec::new()
    };
    reject_keys(&mut attrs, &mut inputs, errors);
    let output = input.parse::<Option<Token![->]>>()?;
    let output = output.map(|arrow| output_type(input, arrow).unwrap_or_else(|error| errors.unknown_type(error)));
    let join = take_one(&mut attrs, "join", errors).and_then(|attr| join(&attr, kind, output.is_some(), errors));
    let signature = Snippet::between(start, input.cursor());
    let snippet = Snippet(quote!(#keyword #signature));
    let origin = match judgment {
        Some(judgment) => {
            let field = import::field(input, &name, &inputs)
                .map_err(|error| {
                    if errors.count() == before {
                        errors.push(error)
                    }
                })
                .ok();
            input.parse::<TokenStream>()?;
            Origin::Extern(Box::new(Extern { field, judgment }))
        }
        None if keyword == "fact" => Origin::Fact,
        None => Origin::Rules,
    };
    let message = message(input).unwrap_or_else(|error| {
        errors.push(error);
        None
    });
    if input.peek(Token![in]) && errors.count() == before {
        errors.push(
            input.error(format!("only an `extern` says where its block is\nwrite `extern` instead of `{keyword}`")),
        );
    } else if !input.is_empty() && errors.count() == before {
        errors.push(
            input.error("expected `;` after the predicate\nwrite its rules as items of their own: `rule NAME: …;`"),
        );
    }
    let is_broken = errors.count() > before;
    Ok(Declaration {
        attrs,
        rename,
        priority,
        join,
        well_founded,
        origin,
        kind,
        keyword,
        name,
        inputs,
        output,
        snippet,
        notation,
        message,
        receiver,
        is_broken,
    })
}

fn message(input: ParseStream<'_>) -> syn::Result<Option<syn::Expr>> {
    let tokens = input.cursor().token_stream();
    texts::message(input).or_else(|mistake| {
        input.parse::<TokenStream>()?;
        unfinished::retry(texts::message, tokens, mistake)
    })
}

fn output_type(input: ParseStream<'_>, arrow: Token![->]) -> syn::Result<syn::Type> {
    let attrs = input.call(Attribute::parse_outer)?;
    let ty = input.parse().map_err(|_| syn::Error::new_spanned(arrow, "expected the output's type after `->`"));
    let Some(attr) = attrs.first() else { return ty };
    let message = if is_key(attr) {
        "only an input has a key, and outputs are compared by their own `Eq`\nremove this, and give an id as the output"
    } else {
        "an output takes no attribute\nremove this, or put it on the whole predicate"
    };
    Err(syn::Error::new_spanned(attr, message))
}

/// Rejects a key on the whole predicate, unless another attribute, such as a `derive`, may give it a meaning there.
fn reject_keys(attrs: &mut Vec<Attribute>, inputs: &mut [Input], errors: &mut Errors) {
    if attrs.iter().all(|attr| is_key(attr) || attr.path().is_ident("doc") || attr.path().is_ident("join")) {
        for attr in attrs.extract_if(.., |attr| is_key(attr)) {
            errors.push(misplaced_key(&attr));
            inputs.iter_mut().for_each(|input| input.key = Some(Key::Unknown));
        }
    }
}

fn reject_on_fact(attrs: &mut Vec<Attribute>, errors: &mut Errors) {
    for name in ["join", "priority", "well_founded"] {
        for attr in attrs.extract_if(.., |attr| attr.path().is_ident(name)) {
            errors.at(
                attr,
                format!(
                    "a `fact` has no rules, so it takes no `#[{name}]`\nmove this to a predicate that reads the fact"
                ),
            );
        }
    }
}

fn well_founded(attrs: &mut Vec<Attribute>, errors: &mut Errors) -> Option<Span> {
    let attr = take_one(attrs, "well_founded", errors)?;
    if attr.meta.require_path_only().is_err() {
        errors.at(&attr, "this takes no arguments\nwrite `#[well_founded]`");
    }
    Some(attr.path().segments[0].ident.span())
}

fn priority(attrs: &mut Vec<Attribute>, kind: Kind, errors: &mut Errors) -> u32 {
    let Some(attr) = take_one(attrs, "priority", errors) else { return 0 };
    if kind == Kind::Flexible {
        let message = "a `flexible` predicate shares no cycle with another kind, so it has no priority\nremove this";
        errors.at(&attr, message);
        return 0;
    }
    attr.parse_args().and_then(|level: syn::LitInt| level.base10_parse()).unwrap_or_else(|_| {
        errors.at(&attr, "expected a `u32` literal as the priority\nwrite `#[priority(1)]`");
        0
    })
}

fn join(attr: &Attribute, kind: Kind, has_output: bool, errors: &mut Errors) -> Option<Join> {
    let mistake = match unfinished::argument(attr) {
        _ if kind != Kind::Inductive => {
            "a join is a least fixed point, so only an `inductive` predicate has one\ndeclare it `inductive`, or remove the attribute"
        }
        _ if !has_output => "this predicate has no output to join\nadd `-> Type`, or remove the attribute",
        Err(_) => "expected one function of two outputs\nwrite `#[join(u32::min)]`, or `#[join(|a, b| a | b)]`",
        Ok(function) => return Some(Join { function, snippet: Snippet(attr.to_token_stream()) }),
    };
    errors.at(attr, mistake);
    None
}

/// Takes out the attributes of this name, of which there may be one.
fn take_one(attrs: &mut Vec<Attribute>, name: &str, errors: &mut Errors) -> Option<Attribute> {
    let mut found = attrs.extract_if(.., |attr| attr.path().is_ident(name));
    let (first, arguments) = (found.next(), if name == "well_founded" { "" } else { "(…)" });
    found.for_each(|again| errors.at(again, format!("a predicate has one `#[{name}{arguments}]`\nremove this one")));
    first
}

fn inputs(content: ParseStream<'_>, errors: &mut Errors) -> Vec<Input> {
    let parsed = recovery::list(content, "expected `,` between inputs", |input| {
        let mut attrs = input.call(Attribute::parse_outer)?;
        if !(input.peek(Ident::peek_any) && input.peek2(Token![:]) && !input.peek2(Token![::])) {
            return Err(input.error("an input needs a name and a type\nwrite `name: Type`"));
        }
        let name = identifier(input, errors)?;
        input.parse::<Token![:]>()?;
        if let Some(attr) = input.fork().call(Attribute::parse_outer)?.first() {
            return Err(syn::Error::new_spanned(
                attr,
                format!("an attribute goes before the input's name\nmove it before `{name}`"),
            ));
        }
        let (ty, key) = (input.parse()?, key::take(&mut attrs, errors));
        Ok(Input { attrs, name, ty, key })
    });
    let stand_in = |place: usize, ty| Input { attrs: Vec::new(), name: format_ident!("input_{place}"), ty, key: None };
    let with_place = parsed.into_iter().enumerate();
    with_place.map(|(place, input)| input.unwrap_or_else(|error| stand_in(place, errors.unknown_type(error)))).collect()
}

/// A keyword is reported, and then read as a raw identifier.
fn identifier(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Ident> {
    if input.peek(Ident) {
        return input.parse();
    }
    let word = input.call(Ident::parse_any)?;
    if ["_", "self", "Self", "super", "crate", "$crate"].iter().any(|reserved| word == reserved) {
        return Err(syn::Error::new(word.span(), format!("`{word}` cannot be a name\nchoose another")));
    }
    errors.at(&word, format!("`{word}` is a Rust keyword\nwrite `r#{word}`, or choose another name"));
    Ok(Ident::new_raw(&word.to_string(), word.span()))
}
