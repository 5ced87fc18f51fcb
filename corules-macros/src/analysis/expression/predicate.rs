//! The name of a predicate in an expression. It is a mistake unless a Rust function has that name too, which only
//! rustc can tell.

use proc_macro2::Span;
use quote::{format_ident, quote_spanned};
use syn::Expr;

use super::Rewriter;
use super::variable::name_of;
use crate::syntax::plain;

impl Rewriter<'_> {
    /// If `function` names a predicate, lets it stand for the Rust function of that name, or else for one whose use is
    /// an error that explains. Without a count of `arguments`, that one takes the predicate's inputs.
    pub(super) fn guard_function(&self, function: &mut Expr, arguments: Option<usize>) {
        let is_free = |name: &&syn::Ident| !self.scope.is_bound(name) && !self.locals.contains(&plain(name));
        let Some(name) = name_of(function).filter(is_free) else { return };
        let Some(inputs) = self.scope.predicate_inputs(name) else { return };
        let types: Vec<_> = (0..arguments.unwrap_or(inputs)).map(|place| format_ident!("__A{place}")).collect();
        let (runtime, span) = (self.runtime, Span::mixed_site().located_at(name.span()));
        let [module, import] = [Span::mixed_site(), span].map(|span| {
            let mut name = name.clone();
            name.set_span(span);
            name
        });
        // An import takes whichever of a type and a value exist. The module lets it succeed, and only a value hides the
        // stand-in.
        *function = Expr::Verbatim(quote_spanned!(span=> ({
            fn __function<'__a, #(#types,)* __R>(#(_: #types),*) -> __R
            where
                &'__a (): #runtime::__private::RustFunction,
            {
                #runtime::__private::mismatch()
            }
            {
                mod #module {}
                use #import as __function;
                __function
            }
        })));
    }
}
