//! Expressions that bind names, assign or jump.

use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Pat};

use super::variable::name_of;
use super::{Inside, Rewriter, Use};
use crate::analysis::pattern::variables;
use crate::analysis::tokens;
use crate::syntax::{is_tilde, plain};

impl Rewriter<'_> {
    pub(super) fn control(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Closure(_) | Expr::Async(_) => self.closure(expr),
            Expr::Match(matching) => {
                self.visit(&mut matching.expr, Use::against(matching.arms.iter().map(|arm| &arm.pat)));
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

    /// A `move` closure gets its own copy of each variable that is needed elsewhere.
    fn closure(&mut self, expr: &mut Expr) {
        let is_move = matches!(
            expr,
            Expr::Closure(syn::ExprClosure { capture: Some(_), .. })
                | Expr::Async(syn::ExprAsync { capture: Some(_), .. })
        );
        if let Expr::Closure(closure) = expr {
            closure.inputs.iter().for_each(|input| self.declare(input));
        }
        let copies = if is_move { self.shadows(expr.to_token_stream(), true) } else { None };
        self.inside = Inside { closure: true, move_closure: self.inside.move_closure || is_move, breakable: false };
        match expr {
            Expr::Closure(closure) => self.visit(&mut closure.body, Use::Value),
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        if let Some(copies) = copies {
            *expr = Expr::Verbatim(code!(({ #copies #expr })));
        }
    }

    /// What a `let` in it binds stays bound afterwards.
    fn condition(&mut self, condition: &mut Expr) {
        match condition {
            Expr::Let(binding) => {
                self.visit(&mut binding.expr, Use::against([&*binding.pat]));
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
                if let Some(name) = name_of(place).filter(|name| self.is_variable(name) && !self.scope.is_mutable(name))
                {
                    let message = format!(
                        "`{name}` is not `mut`, so it cannot be assigned\nto compare, write `==`; to change it, bind it as `mut {name}`"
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

    pub(super) fn declare(&mut self, pattern: &Pat) {
        self.locals.extend(variables(pattern).iter().map(|variable| plain(&variable.ident)));
        for (_, tilde) in tokens::names(pattern.to_token_stream()).iter().filter(|(_, name)| is_tilde(name)) {
            self.errors
                .at(tilde, "`~` works only in the patterns of the rule itself\nhere, match on `value.observe()`");
        }
    }
}
