//! Rewrites a user's expression so that it leaves the rule's variables as they were.
//!
//! A macro cannot see types, so syntax decides: a variable is cloned unless it is only borrowed there, or that is its
//! last use.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Ident, Pat, Token, UnOp};

use super::pattern::variables;
use super::scope::Scope;
use super::tokens;
use crate::errors::Errors;
use crate::syntax::{is_tilde, plain};

/// By Rust's conventions these take `&self`, so a large collection is not cloned for each call.
const BORROWING_METHODS: &str = "as_bytes as_ref as_slice as_str binary_search chars clone contains contains_key ends_with first \
    get is_disjoint is_empty is_none is_some is_subset is_superset iter keys len observe starts_with to_owned to_string to_vec values";

/// Their arguments are expressions.
const EXPRESSION_MACROS: &str = "assert assert_eq assert_ne debug_assert eprintln format panic println unreachable";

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
}

pub(super) struct Rewriter<'a> {
    scope: &'a mut Scope,
    runtime: &'a TokenStream,
    errors: &'a mut Errors,
    /// Whether the value is bound to variables, which may go on borrowing from others.
    is_bound: bool,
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

impl<'a> Rewriter<'a> {
    pub(super) fn new(scope: &'a mut Scope, runtime: &'a TokenStream, errors: &'a mut Errors, is_bound: bool) -> Self {
        Rewriter {
            scope,
            runtime,
            errors,
            is_bound,
            clones: TokenStream::new(),
            locals: Vec::new(),
            inside: Inside::default(),
        }
    }

    pub(super) fn run(mut self, expr: &Expr, usage: Use) -> Expression {
        let mut expr = expr.clone();
        self.visit(&mut expr, usage);
        Expression { clones: self.clones, expr }
    }

    fn visit(&mut self, expr: &mut Expr, usage: Use) {
        match expr {
            Expr::Path(_) => self.variable(expr, usage),
            Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
                self.visit(expr, usage)
            }
            Expr::Reference(reference) => {
                self.visit(
                    &mut reference.expr,
                    if reference.mutability.is_some() { Use::Receiver } else { Use::Borrowed },
                );
            }
            // One field is cheaper to clone than all of them.
            Expr::Field(field)
                if usage == Use::Value && field_root(&field.base).is_some_and(|root| self.is_variable(root)) =>
            {
                self.visit(&mut field.base, Use::Borrowed);
                *expr = cloned(expr);
            }
            Expr::Field(field) => self.visit(&mut field.base, usage),
            Expr::Index(index) => {
                self.visit(&mut index.expr, Use::Borrowed);
                self.visit(&mut index.index, Use::Value);
            }
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                self.visit(&mut unary.expr, if usage == Use::Borrowed { usage } else { Use::Receiver });
            }
            Expr::Binary(binary) if is_comparison(&binary.op) => {
                self.visit(&mut binary.left, Use::Borrowed);
                self.visit(&mut binary.right, Use::Borrowed);
            }
            Expr::MethodCall(call) => {
                let borrows = BORROWING_METHODS.split_whitespace().any(|method| call.method == method);
                self.visit(&mut call.receiver, if borrows { Use::Borrowed } else { Use::Receiver });
                call.args.iter_mut().for_each(|argument| self.visit(argument, Use::Value));
            }
            Expr::Call(call) => {
                if name_of(&call.func).is_none_or(|name| self.is_variable(name)) {
                    self.visit(&mut call.func, Use::Borrowed);
                }
                call.args.iter_mut().for_each(|argument| self.visit(argument, Use::Value));
            }
            Expr::Macro(call) => {
                if let Some(clones) = self.macro_call(&mut call.mac) {
                    *expr = Expr::Verbatim(code!(({ #clones #expr })));
                }
            }
            Expr::Try(attempt) if !self.inside.closure => {
                self.visit(&mut attempt.expr, Use::Value);
                let (runtime, inner) = (self.runtime, &attempt.expr);
                let span = Span::mixed_site().located_at(inner.span());
                *attempt.expr = Expr::Verbatim(quote_spanned!(span=> #runtime::__private::Fallible::into_flow(#inner)));
            }
            _ => self.scoped(|this| this.control(expr)),
        }
    }

    /// Expressions that bind names or jump.
    fn control(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Closure(closure) => {
                closure.inputs.iter().for_each(|input| self.declare(input));
                let move_closure = self.inside.move_closure || closure.capture.is_some();
                self.inside = Inside { closure: true, move_closure, breakable: false };
                self.visit(&mut closure.body, Use::Value);
            }
            Expr::Async(block) => {
                self.inside = Inside {
                    closure: true,
                    move_closure: self.inside.move_closure || block.capture.is_some(),
                    breakable: false,
                };
                self.visit_block_mut(&mut block.block);
            }
            Expr::Match(matching) => {
                self.visit(&mut matching.expr, Use::Matched);
                for arm in &mut matching.arms {
                    self.scoped(|this| {
                        this.declare(&arm.pat);
                        this.visit_pat_mut(&mut arm.pat);
                        this.visit(&mut arm.body, Use::Value);
                    });
                }
            }
            Expr::If(branch) => {
                self.scoped(|this| {
                    this.condition(&mut branch.cond);
                    this.visit_block_mut(&mut branch.then_branch);
                });
                branch.else_branch.iter_mut().for_each(|(_, other)| self.visit(other, Use::Value));
            }
            Expr::While(repeat) => {
                self.inside.breakable = true;
                self.condition(&mut repeat.cond);
                self.visit_block_mut(&mut repeat.body);
            }
            Expr::ForLoop(repeat) => {
                self.visit(&mut repeat.expr, Use::Value);
                self.declare(&repeat.pat);
                self.inside.breakable = true;
                self.visit_block_mut(&mut repeat.body);
            }
            Expr::Assign(syn::ExprAssign { left, right, .. }) => self.assignment(left, right),
            Expr::Binary(syn::ExprBinary { left, right, op, .. })
                if op.to_token_stream().to_string().ends_with('=') =>
            {
                self.assignment(left, right);
            }
            Expr::Return(_) | Expr::Await(_) if !self.inside.closure => self.reject_jump(expr),
            Expr::Break(syn::ExprBreak { label: None, .. }) | Expr::Continue(_) if !self.inside.breakable => {
                self.reject_jump(expr)
            }
            _ => {
                self.inside.breakable |= matches!(expr, Expr::Loop(_));
                visit_mut::visit_expr_mut(self, expr);
            }
        }
    }

    /// What a `let` in it binds stays bound afterwards.
    fn condition(&mut self, condition: &mut Expr) {
        match condition {
            Expr::Let(binding) => {
                self.visit(&mut binding.expr, Use::Matched);
                self.declare(&binding.pat);
            }
            Expr::Binary(syn::ExprBinary { left, op: BinOp::And(_), right, .. }) => {
                self.condition(left);
                self.condition(right);
            }
            _ => self.visit(condition, Use::Value),
        }
    }

    fn assignment(&mut self, place: &mut Expr, value: &mut Expr) {
        self.reject_mutation(place);
        self.visit(place, Use::Borrowed);
        self.visit(value, Use::Value);
    }

    fn reject_mutation(&mut self, place: &Expr) {
        match place {
            Expr::Field(syn::ExprField { base, .. }) | Expr::Index(syn::ExprIndex { expr: base, .. }) => {
                self.reject_mutation(base)
            }
            _ => {
                if let Some(name) = name_of(place).filter(|name| self.is_variable(name)) {
                    let message = format!(
                        "a rule's variables never change\nto compare, write `==`; to change a copy, write `{{ let mut copy = {name}; … }}`"
                    );
                    self.errors.at(name, message);
                }
            }
        }
    }

    fn reject_jump(&mut self, jump: &Expr) {
        let message = "a rule's expression cannot jump out of the rule\nto let the rule not apply, use an `if` or a `let` premise; to end the query, use `?`";
        self.errors.at(jump, message);
    }

    fn variable(&mut self, expr: &mut Expr, usage: Use) {
        let Some(name) = name_of(expr).cloned() else { return };
        if !self.is_variable(&name) {
            if let Some(message) = self.scope.misuse(&name).filter(|_| !self.locals.contains(&plain(&name))) {
                self.errors.at(&name, message);
            }
            return;
        }
        let is_repeated = self.inside.closure || self.inside.breakable;
        let is_last = self.scope.may_move(&name);
        if !is_last && (usage == Use::Receiver || self.inside.move_closure) {
            let (clone, value) = (self.scope.temporary(&plain(&name), name.span()), cloned(&name));
            self.clones.extend(code!(let mut #clone = #value;));
            *expr = Expr::Verbatim(clone.into_token_stream());
        } else if self.is_bound && (usage == Use::Borrowed || is_repeated) {
            self.scope.lend(&name);
        }
        if matches!(usage, Use::Value | Use::Matched) && (is_repeated || !is_last) {
            *expr = cloned(expr);
        }
    }

    /// Rewrites the arguments of a well-known macro. For any other, gives statements that shadow what it mentions.
    fn macro_call(&mut self, call: &mut syn::Macro) -> Option<TokenStream> {
        let name = call.path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default();
        let known = match name.as_str() {
            "vec" | "matches" => Some(name == "matches"),
            _ => EXPRESSION_MACROS.split_whitespace().any(|known| known == name).then_some(false),
        };
        if let Some(only_first) = known
            && let Ok((mut arguments, rest)) =
                (|input: ParseStream<'_>| macro_arguments(input, only_first)).parse2(call.tokens.clone())
        {
            for argument in &mut arguments {
                match argument {
                    Expr::Assign(named) => self.visit(&mut named.right, Use::Value),
                    _ => self.visit(argument, if only_first { Use::Matched } else { Use::Value }),
                }
            }
            call.tokens = quote::quote!(#arguments #rest);
            return None;
        }
        let (mut clones, mut seen) = (TokenStream::new(), Vec::new());
        for (text, name) in tokens::names(call.tokens.clone()) {
            if self.is_variable(&name) && !self.scope.may_move(&name) && !seen.contains(&text) {
                let value = cloned(&name);
                clones.extend(code!(#[allow(unused_variables)] let #name = #value;));
                seen.push(text);
            }
        }
        (!clones.is_empty()).then_some(clones)
    }

    fn is_variable(&self, name: &Ident) -> bool {
        self.scope.is_bound(name) && !self.locals.contains(&plain(name))
    }

    fn declare(&mut self, pattern: &Pat) {
        self.locals.extend(variables(pattern).iter().map(|variable| plain(&variable.ident)));
        for (_, tilde) in tokens::names(pattern.to_token_stream()).iter().filter(|(_, name)| is_tilde(name)) {
            self.errors
                .at(tilde, "`~` works only in the patterns of the rule itself\nhere, match on `value.observe()`");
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
            self.visit(&mut init.expr, Use::Matched);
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

/// The expressions that a macro's arguments start with, and what is left.
fn macro_arguments(
    input: ParseStream<'_>,
    only_first: bool,
) -> syn::Result<(Punctuated<Expr, proc_macro2::Punct>, TokenStream)> {
    let mut arguments = Punctuated::new();
    while !input.is_empty() && (!only_first || arguments.is_empty()) {
        arguments.push_value(input.parse()?);
        if !input.peek(Token![,]) && !input.peek(Token![;]) {
            break;
        }
        arguments.push_punct(input.parse()?);
    }
    Ok((arguments, input.parse()?))
}

/// Not `x.clone()`, which would strip a reference.
fn cloned(place: &impl ToTokens) -> Expr {
    let span = Span::mixed_site().located_at(place.span());
    Expr::Verbatim(quote_spanned!(span=> ::core::clone::Clone::clone(&#place)))
}

fn name_of(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

fn field_root(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Field(syn::ExprField { base, .. }) | Expr::Group(syn::ExprGroup { expr: base, .. }) => field_root(base),
        _ => name_of(expr),
    }
}

fn is_comparison(op: &BinOp) -> bool {
    matches!(op, BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_))
}
