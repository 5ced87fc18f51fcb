//! A call in an expression that names a predicate. It is a mistake unless a Rust function has that name too, which only
//! rustc can tell.

use proc_macro2::Span;
use quote::{format_ident, quote_spanned};
use syn::{Expr, ExprCall};

use super::Rewriter;
use super::variable::name_of;
use crate::position::relocated;
use crate::syntax::plain;

impl Rewriter<'_> {
    /// Lets the call be of the Rust function of that name, or else of a stand-in whose use is an error that explains.
    pub(super) fn reject_predicate(&self, call: &mut ExprCall) {
        let Some(name) = name_of(&call.func) else { return };
        if !self.scope.is_predicate(name) || self.scope.is_bound(name) || self.locals.contains(&plain(name)) {
            return;
        }
        let types: Vec<_> = (0..call.args.len()).map(|place| format_ident!("__A{place}")).collect();
        let (runtime, span) =
            (relocated(self.runtime.clone(), name.span()), Span::mixed_site().located_at(name.span()));
        let [module, import] = [Span::mixed_site(), span].map(|span| {
            let mut name = name.clone();
            name.set_span(span);
            name
        });
        // An import takes whichever of a type and a value exist. The module lets it succeed, and only a value hides the
        // stand-in. The bound has a lifetime so that it is checked where the stand-in is used, and not here.
        *call.func = Expr::Verbatim(quote_spanned!(span=> ({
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
