//! When a mention of a rule's variable needs a clone.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Ident, UnOp};

use super::{Rewriter, Use};
use crate::analysis::tokens;
use crate::syntax::plain;

impl Rewriter<'_> {
    pub(super) fn is_variable(&self, name: &Ident) -> bool {
        self.scope.is_bound(name) && !self.locals.contains(&plain(name))
    }

    pub(super) fn variable(&mut self, expr: &mut Expr, usage: Use) {
        let Some(name) = name_of(expr).cloned() else { return };
        if !self.is_variable(&name) {
            if let Some(message) = self.scope.misuse(&name).filter(|_| !self.locals.contains(&plain(&name))) {
                self.errors.at(&name, message);
            }
            return;
        }
        self.scope.read.push(plain(&name));
        if usage != Use::Value {
            self.own_if_mutable(&name);
        }
        let is_last = self.scope.may_move(&name, 1);
        let is_own = is_last || self.inside.move_closure || self.scope.is_mutable(&name);
        match usage {
            Use::Receiver | Use::Pointer if !is_own => {
                let copy = self.scope.temporary(&plain(&name), name.span());
                let value = if usage == Use::Pointer { cloned(&name).into_token_stream() } else { self.spare(&name) };
                // Where rustc suggests a `mut`, it belongs on the variable.
                let mut binding = copy.clone();
                binding.set_span(copy.span().located_at(self.scope.binding(&plain(&name)).unwrap_or(&name).span()));
                self.clones.extend(code!(let #binding = #value;));
                *expr = Expr::Verbatim(copy.into_token_stream());
            }
            Use::Value | Use::Matched if !is_last || self.inside.is_repeated() => {
                if self.inside.closure {
                    self.borrow(&name);
                }
                *expr = self.coercible_clone(expr);
            }
            Use::Value | Use::Matched => {}
            Use::Borrowed | Use::Receiver | Use::Pointer => self.borrow(&name),
        }
    }

    /// Notes that the value of the expression may go on borrowing from the variable.
    pub(super) fn borrow(&mut self, name: &Ident) {
        if self.is_bound && !self.inside.move_closure {
            self.scope.lend(name);
        }
    }

    /// Whether this is a field, an element or the pointee of a variable, and cannot be moved out of it.
    pub(super) fn is_part_to_clone(&self, part: &Expr) -> bool {
        let Some(root) = root_of(part).filter(|root| self.is_variable(root)) else { return false };
        let may_unbox = matches!(part, Expr::Unary(_)) && self.scope.may_move(root, 1) && !self.inside.is_repeated();
        !may_unbox
    }

    /// Statements that shadow the variables in `code` with copies, so that it may move them.
    ///
    /// A `mut` variable is left as it is, unless `code` is a closure that would take it.
    pub(super) fn shadows(&mut self, code: TokenStream, is_move_closure: bool) -> Option<TokenStream> {
        let mut shadows = TokenStream::new();
        for (name, count) in self.variables_in(code) {
            let is_mutable = self.scope.is_mutable(&name);
            if is_mutable && !is_move_closure {
                self.own_if_mutable(&name);
                self.borrow(&name);
            } else if self.inside.is_repeated() || !self.scope.may_move(&name, count) {
                let (mutability, value) = if is_mutable {
                    (code!(mut), cloned(&name).into_token_stream())
                } else {
                    (code!(), self.spare(&name))
                };
                self.borrow(&name);
                shadows.extend(code!(#[allow(unused_variables)] let #mutability #name = #value;));
            }
        }
        (!shadows.is_empty()).then_some(shadows)
    }

    /// The variables that `code` mentions, and how often.
    pub(super) fn variables_in(&self, code: TokenStream) -> Vec<(Ident, usize)> {
        let mut counts = BTreeMap::new();
        tokens::mentions(code).into_iter().for_each(|name| *counts.entry(name).or_default() += 1);
        let visible = counts.into_iter().filter(|(name, _)| !self.locals.contains(name));
        visible.filter_map(|(name, count)| Some((self.scope.binding(&name)?.clone(), count))).collect()
    }

    /// Gives each turn of a loop its own copy of a `mut` variable, so that no instance sees another's changes.
    fn own_if_mutable(&mut self, name: &Ident) {
        if self.scope.is_mutable(name) && self.scope.is_outside_loop(name) {
            let value = cloned(name);
            self.clones.extend(code!(let mut #name = #value;));
            self.scope.bind(name, true);
        }
    }

    /// A clone that coerces as the value itself would. The runtime's `coercion` module says how.
    pub(super) fn coercible_clone(&self, place: &Expr) -> Expr {
        let (runtime, span) = (self.runtime, Span::mixed_site().located_at(place.span()));
        Expr::Verbatim(quote_spanned!(span=> ({
            let __place = &#place;
            let __expected = #runtime::__private::Expected::UNKNOWN;
            if false {
                __expected.value()
            } else {
                let __source = if false { __expected.search(__place).source() } else { __place };
                (::core::clone::Clone::clone(__source),).0
            }
        })))
    }

    /// A clone or, if the type is not `Clone`, a reference.
    fn spare(&self, name: &Ident) -> TokenStream {
        let runtime = self.runtime;
        code!(#runtime::__private::Spare::of(&#name).get())
    }
}

/// Not `x.clone()`, which would strip a reference.
fn cloned(place: &impl ToTokens) -> Expr {
    let span = Span::mixed_site().located_at(place.span());
    Expr::Verbatim(quote_spanned!(span=> ::core::clone::Clone::clone(&#place)))
}

pub(super) fn name_of(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

/// The name at the start of a place. A subslice is left out, since it cannot be cloned.
fn root_of(place: &Expr) -> Option<&Ident> {
    match place {
        Expr::Index(index) if !matches!(*index.index, Expr::Range(_)) => root_of(&index.expr),
        Expr::Field(syn::ExprField { base, .. })
        | Expr::Group(syn::ExprGroup { expr: base, .. })
        | Expr::Paren(syn::ExprParen { expr: base, .. })
        | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr: base, .. }) => root_of(base),
        _ => name_of(place),
    }
}
