//! Rewrites a user's expression so that it leaves the rule's variables usable.
//!
//! A macro cannot see types, so syntax decides: a variable is cloned unless it is only borrowed there, or that is its
//! last use.

mod control;
mod macros;
mod predicate;
mod variable;

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Ident, Pat, UnOp};

use super::pattern::binds;
use super::scope::Scope;
use crate::errors::Errors;
use variable::name_of;

pub struct Expression {
    /// `let` statements for clones that must outlive the expression, since its value may borrow from them.
    pub clones: TokenStream,
    pub expr: Expr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Value,
    /// It is matched against a pattern, which may move any part of it.
    Matched,
    Borrowed,
    /// A method is called on it, which may borrow or consume it.
    Receiver,
    /// What it points to is matched, or has a method called on it.
    Pointer,
}

impl Use {
    pub(super) fn against<'p>(patterns: impl IntoIterator<Item = &'p Pat>) -> Self {
        if patterns.into_iter().any(binds) { Use::Matched } else { Use::Borrowed }
    }

    /// Goes by Rust's conventions for names, so that a large collection is not cloned for each call.
    fn by_method(method: &Ident) -> Self {
        const BORROWING: &str = "as_bytes as_deref as_ref as_slice as_str binary_search chars clone contains \
            contains_key ends_with first get is_disjoint is_empty is_err is_none is_ok is_some is_subset is_superset \
            iter keys len observe starts_with to_owned to_string to_vec values windows";
        let name = method.to_string();
        if BORROWING.split_whitespace().any(|known| known == name) {
            Use::Borrowed
        } else if matches!(name.split('_').next(), Some("into" | "unwrap")) {
            Use::Value
        } else {
            Use::Receiver
        }
    }
}

pub(super) struct Rewriter<'a> {
    scope: &'a mut Scope,
    runtime: &'a TokenStream,
    errors: &'a mut Errors,
    /// Whether the value is bound to variables, which may go on borrowing from others.
    is_bound: bool,
    is_text: bool,
    clones: TokenStream,
    /// Names that the expression itself binds.
    locals: Vec<String>,
    inside: Inside,
}

#[derive(Clone, Copy, Default)]
struct Inside {
    closure: bool,
    move_closure: bool,
    breakable: bool,
}

impl Inside {
    /// Whether the code may run many times for one run of the expression.
    fn is_repeated(self) -> bool {
        self.closure || self.breakable
    }
}

impl<'a> Rewriter<'a> {
    pub(super) fn new(scope: &'a mut Scope, runtime: &'a TokenStream, errors: &'a mut Errors, is_bound: bool) -> Self {
        Rewriter {
            scope,
            runtime,
            errors,
            is_bound,
            is_text: false,
            clones: TokenStream::new(),
            locals: Vec::new(),
            inside: Inside::default(),
        }
    }

    pub(super) fn for_text(scope: &'a mut Scope, runtime: &'a TokenStream, errors: &'a mut Errors) -> Self {
        Rewriter { is_text: true, ..Self::new(scope, runtime, errors, false) }
    }

    pub(super) fn run(mut self, expr: &Expr, usage: Use) -> Expression {
        let mut expr = expr.clone();
        self.visit(&mut expr, usage);
        Expression { clones: self.clones, expr }
    }

    fn visit(&mut self, expr: &mut Expr, usage: Use) {
        match expr {
            Expr::Path(_) => self.variable(expr, usage),
            Expr::Paren(inner) => self.visit(&mut inner.expr, usage),
            // Rustc ignores the invisible brackets of an `$expr` that has been through a procedural macro.
            Expr::Group(group) => {
                self.visit(&mut group.expr, usage);
                let (inner, span) = (&group.expr, Span::mixed_site().located_at(group.expr.span()));
                *expr = Expr::Verbatim(quote_spanned!(span=> (#inner)));
            }
            Expr::Reference(reference) => self.visit(&mut reference.expr, Use::Borrowed),
            // One part is cheaper to clone than the whole.
            Expr::Field(_) | Expr::Index(_) | Expr::Unary(_) if usage == Use::Value && self.is_part_to_clone(expr) => {
                self.visit(expr, Use::Borrowed);
                *expr = self.coercible_clone(expr);
            }
            Expr::Field(field) => {
                let is_matched_once = usage == Use::Matched && !self.inside.is_repeated();
                self.visit(&mut field.base, if is_matched_once { Use::Receiver } else { usage });
            }
            Expr::Index(index) => {
                self.visit(&mut index.expr, Use::Borrowed);
                self.visit(&mut index.index, Use::Value);
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                self.visit(&mut unary.expr, if usage == Use::Borrowed { usage } else { Use::Pointer });
            }
            Expr::Binary(binary) if is_comparison(&binary.op) => {
                self.visit(&mut binary.left, Use::Borrowed);
                self.visit(&mut binary.right, Use::Borrowed);
            }
            Expr::MethodCall(call) => {
                self.visit(&mut call.receiver, Use::by_method(&call.method));
                call.args.iter_mut().for_each(|argument| self.visit(argument, Use::Value));
            }
            Expr::Call(call) => {
                if name_of(&call.func).is_none_or(|name| self.is_variable(name)) {
                    self.visit(&mut call.func, Use::Borrowed);
                }
                self.reject_predicate(call);
                call.args.iter_mut().for_each(|argument| self.visit(argument, Use::Value));
            }
            Expr::Macro(call) => {
                if let Some(clones) = self.macro_call(&mut call.mac) {
                    *expr = Expr::Verbatim(code!(({ #clones #expr })));
                }
            }
            Expr::Try(attempt) if self.is_text && !self.inside.closure => {
                let message = "a text cannot end the query, so it takes no `?`\ngive it words for this case too";
                self.errors.at(attempt.question_token, message);
            }
            Expr::Try(attempt) if !self.inside.closure => {
                self.visit(&mut attempt.expr, Use::Value);
                let (runtime, inner) = (self.runtime, &attempt.expr);
                let method = Ident::new("__corules_try", Span::mixed_site().located_at(attempt.question_token.span));
                *attempt.expr = Expr::Verbatim(code!(#runtime::__private::Operand(#inner).#method()));
            }
            _ => self.scoped(|this| this.control(expr)),
        }
    }

    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let (locals, inside) = (self.locals.len(), self.inside);
        visit(self);
        self.locals.truncate(locals);
        self.inside = inside;
    }
}

impl VisitMut for Rewriter<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.visit(expr, Use::Value);
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        self.scoped(|this| visit_mut::visit_block_mut(this, block));
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        if let Some(init) = &mut local.init {
            self.visit(&mut init.expr, Use::against([&local.pat]));
            init.diverge.iter_mut().for_each(|(_, other)| self.visit(other, Use::Value));
        }
        self.declare(&local.pat);
    }

    fn visit_stmt_mut(&mut self, statement: &mut syn::Stmt) {
        let syn::Stmt::Macro(call) = statement else { return visit_mut::visit_stmt_mut(self, statement) };
        if let Some(clones) = self.macro_call(&mut call.mac) {
            *statement = syn::Stmt::Expr(Expr::Verbatim(code!({ #clones #call })), None);
        }
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        self.visit(&mut field.expr, Use::Value);
        if name_of(&field.expr).is_none() {
            field.colon_token.get_or_insert_default();
        }
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_type_mut(&mut self, _: &mut syn::Type) {}
}

fn is_comparison(op: &BinOp) -> bool {
    matches!(op, BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_))
}
