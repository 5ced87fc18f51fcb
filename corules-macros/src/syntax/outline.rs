use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;

use super::{Block, Kind, Texts, alias, declaration, fragment, receiver, recovery, rule, tilde};
use crate::errors::{Errors, nearest};

const KEYWORDS: [&str; 7] = ["rule", "corule", "inductive", "coinductive", "flexible", "fact", "extern"];

/// A block cut into items, each of which is parsed on its own.
pub struct Outline {
    /// The `corules` crate, if the block came through its wrapper.
    facade: Option<TokenStream>,
    items: Vec<Item>,
}

#[derive(Default)]
struct Item {
    /// Each `#[…]` as its two tokens.
    attrs: Vec<(TokenTree, Group)>,
    body: Vec<TokenTree>,
    semicolon: Option<TokenTree>,
}

impl Outline {
    pub fn new(input: TokenStream) -> Self {
        let tokens: Vec<TokenTree> = input.into_iter().collect();
        let (facade, mut rest) = match tokens.as_slice() {
            [at, TokenTree::Ident(word), TokenTree::Group(path), rest @ ..]
                if is_punct(at, '@') && word == "through" =>
            {
                (Some(path.stream()), rest)
            }
            all => (None, all),
        };
        let (mut items, mut item) = (Vec::new(), Item::default());
        while let [token, after @ ..] = rest {
            // Where a `;` is missing, the start of the next item still ends this one.
            if !item.body.is_empty()
                && starts_item(rest)
                && !item.is_visibility()
                && !item.is_bare_extern()
                && !item.takes_attribute(rest)
                && !item.is_kind_before_fact(token)
            {
                items.push(std::mem::take(&mut item));
            }
            rest = match after {
                [TokenTree::Group(attr), after @ ..] if item.body.is_empty() && starts_attribute(rest) => {
                    item.attrs.push((token.clone(), attr.clone()));
                    after
                }
                _ if is_punct(token, ';') => {
                    item.semicolon = Some(token.clone());
                    items.push(std::mem::take(&mut item));
                    after
                }
                _ => {
                    item.body.push(token.clone());
                    if item.is_struct()
                        && !is_semicolon_next(after)
                        && syn::parse2::<syn::ItemStruct>(item.tokens()).is_ok()
                    {
                        items.push(std::mem::take(&mut item));
                    }
                    after
                }
            };
        }
        items.push(item);
        items.retain(|item| !item.body.is_empty() || !item.attrs.is_empty());
        Outline { facade, items }
    }

    /// If an item has a `#[cfg]`, the block with it and the block without it, for rustc to choose from.
    ///
    /// Groups and generics depend on which rules exist, so the choice must be made before anything else.
    pub fn branch_on_cfg(&self) -> Option<TokenStream> {
        let condition = self.items.iter().flat_map(|item| &item.attrs).find_map(|(_, attr)| cfg_condition(attr))?;
        let is_chosen =
            |attr: &Group| cfg_condition(attr).is_some_and(|other| other.to_string() == condition.to_string());
        let (mut with, mut without) = (TokenStream::new(), TokenStream::new());
        for item in &self.items {
            let attrs = item.attrs.iter().filter(|(_, attr)| !is_chosen(attr)).cloned().collect();
            let kept = Item { attrs, body: item.body.clone(), semicolon: item.semicolon.clone() };
            with.extend(kept.tokens());
            if kept.attrs.len() == item.attrs.len() {
                without.extend(kept.tokens());
            }
        }
        let again = |block| match &self.facade {
            Some(facade) => code!(#facade::__private::expand! { @through(#facade) #block }),
            None => code!(::corules_macros::corules! { #block }),
        };
        let is_on_struct =
            self.items.iter().any(|item| item.is_struct() && item.attrs.iter().any(|(_, attr)| is_chosen(attr)));
        let (with, without) = (again(with), again(without));
        let otherwise = (!is_on_struct).then(|| code!(#[cfg(not(#condition))] #without));
        Some(code!(#[cfg(#condition)] #with #otherwise))
    }

    pub fn parse(self, errors: &mut Errors) -> Block {
        let runtime = self.facade.unwrap_or_else(|| code!(::corules_runtime));
        let mut block = Block {
            runtime,
            system: None,
            declarations: Vec::new(),
            rules: Vec::new(),
            types: Texts { step: None, message: None },
        };
        if !self.items.iter().any(Item::is_struct) {
            let span =
                self.items.iter().find_map(|item| item.body.first()).map_or_else(Span::call_site, TokenTree::span);
            let message = "a `corules!` block starts with a struct, which holds what the rules read and has the \
                           method `.solver()`\nwrite, for instance, `struct Rules;` before this";
            errors.push(syn::Error::new(span, message));
        }
        for (place, item) in self.items.iter().enumerate() {
            if item.is_struct() {
                item.parse_struct(place, &mut block, errors);
            } else {
                item.parse_into(&mut block, errors);
            }
        }
        block
    }
}

impl Item {
    /// As at the kind in `extern inductive name(…)`, which is one mistake.
    fn is_bare_extern(&self) -> bool {
        matches!(self.body.as_slice(), [TokenTree::Ident(word)] if word == "extern")
    }

    fn tokens(&self) -> TokenStream {
        self.unterminated().into_iter().chain(self.semicolon.clone()).collect()
    }

    fn unterminated(&self) -> TokenStream {
        let attrs = self.attrs.iter().flat_map(|(pound, attr)| [pound.clone(), attr.clone().into()]);
        attrs.chain(self.body.iter().cloned()).collect()
    }

    fn is_struct(&self) -> bool {
        fn has_keyword(token: &TokenTree) -> bool {
            match token {
                TokenTree::Ident(word) => word == "struct",
                TokenTree::Group(group) => {
                    group.delimiter() == Delimiter::None && group.stream().into_iter().any(|t| has_keyword(&t))
                }
                _ => false,
            }
        }
        self.body.iter().take(3).any(has_keyword)
    }

    /// Whether `rest` starts with an attribute on an output, or on one of the struct's generic parameters.
    fn takes_attribute(&self, rest: &[TokenTree]) -> bool {
        starts_attribute(rest)
            && match &self.body[..] {
                [.., last] if self.is_struct() => is_punct(last, '<') || is_punct(last, ','),
                [.., minus, greater] => is_punct(minus, '-') && is_punct(greater, '>'),
                _ => false,
            }
    }

    /// As in `inductive fact p(…)`, which is one mistake.
    fn is_kind_before_fact(&self, next: &TokenTree) -> bool {
        matches!((&self.body[..], next), ([TokenTree::Ident(kind)], TokenTree::Ident(word)) if word == "fact" && kind_after(kind).is_some())
    }

    fn is_visibility(&self) -> bool {
        self.body.len() <= 2 && syn::parse2::<syn::Visibility>(self.body.iter().cloned().collect()).is_ok()
    }

    fn parse_struct(&self, place: usize, block: &mut Block, errors: &mut Errors) {
        let unterminated = self.unterminated();
        let parsed = syn::parse2::<syn::ItemStruct>(self.tokens()).or_else(|error| {
            if let Ok(braced) = syn::parse2(unterminated.clone()) {
                return Ok(braced);
            }
            let terminated = syn::parse2(code!(#unterminated;)).map_err(|_| error)?;
            errors.at(self.body.last(), "missing `;` after this");
            Ok(terminated)
        });
        match parsed {
            Ok(system) if block.system.is_some() => {
                errors.at(&system.ident, "a `corules!` block has only one struct\ndeclare this one outside the block");
            }
            Ok(system) => {
                if place > 0 {
                    errors.at(&system.ident, "the struct comes first in a `corules!` block\nmove it to the top");
                }
                block.system = Some(system);
            }
            Err(error) => errors.push(error),
        }
    }

    fn parse_into(&self, block: &mut Block, errors: &mut Errors) {
        let (before, mut receiver) = (errors.count(), None);
        let tokens = fragment::bracket_alternatives(self.unterminated());
        let tokens = tilde::rewrite(receiver::unify_self(tokens, &mut receiver));
        let parser = |input: ParseStream<'_>| {
            let attrs = input.call(syn::Attribute::parse_outer)?;
            if input.is_empty() {
                let attr = self.attrs.last().map(|(_, attr)| attr);
                return Err(syn::Error::new_spanned(
                    attr,
                    "this belongs to nothing\nput a predicate or a rule after it",
                ));
            }
            if let visibility @ (syn::Visibility::Public(_) | syn::Visibility::Restricted(_)) = input.parse()? {
                errors.at(visibility, "generated items take the visibility of the block's struct\nremove this");
            }
            if input.peek(syn::Token![type]) {
                return alias::parse(input, &attrs, &mut block.types, errors);
            }
            let keyword = keyword(input, errors)?;
            match kind_after(&keyword) {
                Some(kind) => {
                    block.declarations.push(declaration::parse(input, attrs, kind, keyword, receiver, errors)?)
                }
                None => block.rules.push(rule::parse(input, attrs, keyword, receiver, errors)?),
            }
            input.parse::<TokenStream>().map(drop)
        };
        let end = self.body.last().map_or_else(Span::call_site, TokenTree::span);
        let outcome = recovery::parse_until(end, tokens, parser);
        match outcome {
            Err(error) if errors.count() == before => errors.push(error),
            Ok(()) if self.semicolon.is_none() && errors.count() == before => {
                errors.at(self.body.last(), "missing `;` after this\nevery predicate and rule ends with `;`");
            }
            _ => {}
        }
    }
}

/// Reads the word that starts an item, or the one that was meant.
fn keyword(input: ParseStream<'_>, errors: &mut Errors) -> syn::Result<Ident> {
    const FORMS: &str = "write a predicate as `inductive name(x: Type);`, or a rule as `rule name: p(x) where q(x);`";
    let expected =
        || format!("expected `rule`, `corule`, `inductive`, `coinductive`, `flexible`, `fact` or `extern`\n{FORMS}");
    let Some((word, after)) = input.cursor().ident() else { return Err(input.error(expected())) };
    let text = word.to_string();
    // A predicate may be called `fact`, and a rule for it may lack its start.
    if KEYWORDS.contains(&text.as_str()) && (text != "fact" || after.ident().is_some()) {
        return input.call(Ident::parse_any);
    }
    if after.group(Delimiter::Parenthesis).is_some() {
        let message = format!("a rule starts with `rule` and a name\nwrite `rule NAME: {word}(…) where PREMISE, …;`");
        return Err(syn::Error::new(word.span(), message));
    }
    if ["fn", "impl", "use", "enum", "const", "static", "mod", "trait"].contains(&text.as_str()) {
        let message =
            "a `corules!` block holds only its struct, predicates and rules\nmove this item outside the block";
        return Err(syn::Error::new(word.span(), message));
    }
    let meant = nearest(&text, KEYWORDS).ok_or_else(|| syn::Error::new(word.span(), expected()))?;
    errors.at(&word, format!("unknown keyword `{word}`\ndid you mean `{meant}`?"));
    input.parse::<TokenTree>()?;
    Ok(Ident::new(meant, word.span()))
}

/// The kind of the predicate that this word declares, if it declares one.
fn kind_after(word: &Ident) -> Option<Kind> {
    let has_no_rules = word == "fact" || word == "extern";
    Kind::ALL.into_iter().find(|kind| word == kind.keyword()).or(has_no_rules.then_some(Kind::Inductive))
}

fn starts_item(tokens: &[TokenTree]) -> bool {
    match tokens {
        // A variable may have the name of a keyword of the block.
        [TokenTree::Ident(_), TokenTree::Ident(operator), ..] if operator == "in" || operator == "as" => false,
        [TokenTree::Ident(word), TokenTree::Ident(_), next, ..] if word == "rule" || word == "corule" => {
            is_punct(next, ':')
        }
        [TokenTree::Ident(word), TokenTree::Ident(_), TokenTree::Group(_), ..] => kind_after(word).is_some(),
        _ => starts_attribute(tokens),
    }
}

fn starts_attribute(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [pound, TokenTree::Group(attr), ..] if is_punct(pound, '#') && attr.delimiter() == Delimiter::Bracket)
}

fn is_semicolon_next(tokens: &[TokenTree]) -> bool {
    tokens.first().is_some_and(|token| is_punct(token, ';'))
}

fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

fn cfg_condition(attr: &Group) -> Option<TokenStream> {
    let list: syn::MetaList = syn::parse2(attr.stream()).ok()?;
    list.path.is_ident("cfg").then_some(list.tokens)
}
