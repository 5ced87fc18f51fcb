//! Macro calls, whose arguments are expressions only where the macro is known.

use proc_macro2::{Punct, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Pat, Token};

use super::{Rewriter, Use};
use crate::syntax::plain;

/// They borrow their arguments, and what their format strings name.
const FORMATTING: &str =
    "assert assert_eq assert_ne debug_assert eprintln format format_args panic println unreachable";

impl Rewriter<'_> {
    /// Rewrites the arguments of a well-known macro. For any other, gives statements that shadow what it mentions.
    pub(super) fn macro_call(&mut self, call: &mut syn::Macro) -> Option<TokenStream> {
        let name = call.path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default();
        let tokens = call.tokens.clone();
        let mentioned = self.variables_in(tokens.clone());
        self.scope.read.extend(mentioned.iter().map(|(name, _)| plain(name)));
        let rewritten = match name.as_str() {
            "vec" => self.arguments(tokens, Use::Value),
            "matches" => self.matches(tokens),
            _ if FORMATTING.split_whitespace().any(|known| known == name) => {
                if self.inside.closure {
                    mentioned.iter().for_each(|(name, _)| self.borrow(name));
                }
                self.arguments(tokens, Use::Borrowed)
            }
            "stringify" => return None,
            // One copy would not do, so the arguments are taken for the expressions that they look like.
            _ if self.repeats_a_variable(tokens.clone()) => self.arguments(tokens, Use::Value),
            _ => None,
        };
        let Some(rewritten) = rewritten else { return self.shadows(call.tokens.clone(), false) };
        call.tokens = rewritten;
        None
    }

    /// Not if one is `mut`: the macro may be meant to change it, and would change a clone.
    fn repeats_a_variable(&self, tokens: TokenStream) -> bool {
        let variables = self.variables_in(tokens);
        variables.iter().any(|&(_, count)| count > 1) && !variables.iter().any(|(name, _)| self.scope.is_mutable(name))
    }

    fn arguments(&mut self, tokens: TokenStream, usage: Use) -> Option<TokenStream> {
        let mut arguments = separated_expressions.parse2(tokens).ok()?;
        for argument in &mut arguments {
            match argument {
                Expr::Assign(named) => self.visit(&mut named.right, usage),
                _ => self.visit(argument, usage),
            }
        }
        Some(quote!(#arguments))
    }

    fn matches(&mut self, tokens: TokenStream) -> Option<TokenStream> {
        let (mut value, pattern, mut guard) = matches_arguments.parse2(tokens).ok()?;
        self.visit(&mut value, Use::against([&pattern]));
        self.scoped(|this| {
            this.declare(&pattern);
            guard.iter_mut().for_each(|guard| this.visit(guard, Use::Value));
        });
        let guard = guard.iter();
        Some(quote!(#value, #pattern #(if #guard)*))
    }
}

/// Separated by `,` or, as in `vec![x; n]`, by `;`.
fn separated_expressions(input: ParseStream<'_>) -> syn::Result<Punctuated<Expr, Punct>> {
    let mut arguments = Punctuated::new();
    while !input.is_empty() {
        arguments.push_value(input.parse()?);
        if !input.peek(Token![,]) && !input.peek(Token![;]) {
            break;
        }
        arguments.push_punct(input.parse()?);
    }
    Ok(arguments)
}

fn matches_arguments(input: ParseStream<'_>) -> syn::Result<(Expr, Pat, Option<Expr>)> {
    let value = input.parse()?;
    input.parse::<Token![,]>()?;
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse()).transpose()?;
    input.parse::<Option<Token![,]>>()?;
    Ok((value, pattern, guard))
}
