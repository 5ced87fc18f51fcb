//! From patterns to the tests of one alternative.

use std::collections::VecDeque;

use proc_macro2::Span;
use syn::visit_mut::{self, VisitMut};
use syn::{Ident, Pat, PatIdent};

use super::inspect::{any_part, is_variable};
use super::{Subject, Test};
use crate::analysis::scope::Scope;
use crate::syntax::{is_tilde, plain};

/// Lowers patterns in which, if `has_equality`, no or-pattern has a variable.
pub(super) struct Lowering<'s> {
    scope: &'s mut Scope,
    has_equality: bool,
    seen: Vec<String>,
    /// Parts that have been cut out of a pattern, and wait for tests of their own.
    parts: VecDeque<(Subject, Pat)>,
    tests: Vec<Test>,
    /// These come last, so that nothing is cloned for a rule that does not match.
    bindings: Vec<Test>,
    equalities: Vec<Test>,
}

impl<'s> Lowering<'s> {
    pub(super) fn run(roots: Vec<Pat>, has_equality: bool, scope: &'s mut Scope) -> Vec<Test> {
        let parts = roots.into_iter().enumerate().map(|(index, root)| (Subject::Root(index), root)).collect();
        let (seen, tests, bindings, equalities) = Default::default();
        let mut lowering = Lowering { scope, has_equality, seen, parts, tests, bindings, equalities };
        while let Some((subject, pattern)) = lowering.parts.pop_front() {
            lowering.lower(subject, pattern, false);
        }
        [lowering.tests, lowering.bindings, lowering.equalities].into_iter().flatten().collect()
    }

    fn lower(&mut self, subject: Subject, pattern: Pat, is_needed_later: bool) {
        match pattern {
            Pat::Wild(_) => {}
            Pat::Paren(inner) => self.lower(subject, *inner.pat, is_needed_later),
            Pat::Ident(PatIdent { ident, subpat: Some((_, mut view)), .. }) if is_tilde(&ident) => {
                self.visit_pat_mut(&mut view);
                self.tests.push(Test::Observe(subject, ident, *view));
            }
            Pat::Ident(mut variable) if is_variable(&variable) && !is_needed_later => {
                if let Some((_, inner)) = variable.subpat.take() {
                    self.lower(subject.clone(), *inner, true);
                }
                if self.is_repeat(&variable.ident) {
                    self.equalities.push(Test::Equal(subject, variable.ident));
                } else {
                    self.bindings.push(Test::Take(subject, Pat::Ident(variable)));
                }
            }
            mut pattern => {
                self.visit_pat_mut(&mut pattern);
                self.tests.push(if is_needed_later {
                    Test::Copy(subject, pattern)
                } else {
                    Test::Take(subject, pattern)
                });
            }
        }
    }

    fn would_repeat(&self, name: &Ident) -> bool {
        self.has_equality && (self.scope.is_bound(name) || self.seen.contains(&plain(name)))
    }

    fn is_repeat(&mut self, name: &Ident) -> bool {
        let is_repeat = self.would_repeat(name);
        self.seen.push(plain(name));
        is_repeat
    }
}

/// Cuts out what plain Rust cannot match in place, and leaves a hidden variable for it.
impl VisitMut for Lowering<'_> {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        let variable = match pattern {
            Pat::Or(_) => return,
            Pat::Ident(variable) => variable,
            // They may have been needed only for what is cut out, so no lint is to call them unnecessary.
            Pat::Paren(inner) => {
                inner.paren_token = syn::token::Paren(Span::mixed_site().located_at(inner.paren_token.span.join()));
                return self.visit_pat_mut(&mut inner.pat);
            }
            _ => return visit_mut::visit_pat_mut(self, pattern),
        };
        let rest = variable.subpat.clone().filter(|(_, inner)| matches!(**inner, Pat::Rest(_)));
        let is_named = |part: &Pat| matches!(part, Pat::Ident(name) if is_variable(name) || is_tilde(&name.ident));
        let binds_twice = variable.subpat.as_ref().is_some_and(|(_, inner)| any_part(inner, is_named));
        let repeats = is_variable(variable) && self.would_repeat(&variable.ident);
        if !(is_tilde(&variable.ident) || binds_twice || repeats) {
            self.seen.push(plain(&variable.ident));
            return visit_mut::visit_pat_ident_mut(self, variable);
        }
        let mut cut = variable.clone();
        cut.subpat.take_if(|_| rest.is_some());
        let part = self.scope.temporary("part", variable.ident.span());
        *variable = PatIdent { attrs: Vec::new(), by_ref: None, mutability: None, ident: part.clone(), subpat: rest };
        self.parts.push_back((Subject::Part(part), Pat::Ident(cut)));
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        self.visit_pat_mut(&mut field.pat);
        if let (syn::Member::Named(member), Pat::Ident(variable)) = (&field.member, &*field.pat)
            && *member != variable.ident
        {
            field.colon_token.get_or_insert_default();
        }
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}
