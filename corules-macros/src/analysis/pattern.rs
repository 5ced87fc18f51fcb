//! Lowers patterns with `~` and repeated variables to a sequence of plain Rust matches and comparisons.

use std::collections::VecDeque;

use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{Ident, Pat, PatIdent};

use super::scope::Scope;
use crate::errors::Errors;
use crate::syntax::{is_tilde, plain};

const MAX_ALTERNATIVES: usize = 64;

/// Patterns for one or more values, the roots. They match if all the tests of one alternative pass.
pub struct Pattern {
    /// There are several only where an or-pattern takes part in an equality.
    pub alternatives: Vec<Vec<Test>>,
    pub bound: Vec<PatIdent>,
}

impl Pattern {
    /// Whether an expression can stand in the place of the root, and is then evaluated exactly once, and first.
    pub fn uses_root_once(&self) -> bool {
        let is_on_root = |test: &Test| {
            let (Test::Take(subject, _)
            | Test::Copy(subject, _)
            | Test::Observe(subject, ..)
            | Test::Equal(subject, _)) = test;
            matches!(subject, Subject::Root(_))
        };
        matches!(&self.alternatives[..], [tests] if tests.iter().filter(|test| is_on_root(test)).count() == 1)
    }
}

#[derive(Clone)]
pub enum Subject {
    Root(usize),
    /// A hidden variable, which an earlier test bound.
    Part(Ident),
}

pub enum Test {
    /// Matches the value. This is its last use.
    Take(Subject, Pat),
    /// Matches a clone of the value.
    Copy(Subject, Pat),
    /// Matches what the value observes to. The identifier has the place of the `~`.
    Observe(Subject, Ident, Pat),
    Equal(Subject, Ident),
}

/// What a variable that is already bound means.
#[derive(Clone, Copy)]
pub(super) enum Repeats {
    Compare,
    /// It is a mistake, in a premise with this keyword.
    Reject(&'static str),
}

pub(super) fn is_variable(pattern: &PatIdent) -> bool {
    !is_tilde(&pattern.ident) && !plain(&pattern.ident).starts_with(char::is_uppercase)
}

pub(super) fn has_capitals(pattern: &Pat) -> bool {
    struct Finder(bool);

    impl Visit<'_> for Finder {
        fn visit_pat_ident(&mut self, pattern: &PatIdent) {
            self.0 |= !is_variable(pattern) && !is_tilde(&pattern.ident);
            visit::visit_pat_ident(self, pattern);
        }
    }

    let mut finder = Finder(false);
    finder.visit_pat(pattern);
    finder.0
}

/// The variables of a pattern, each as often as one match of it can mention them.
pub(super) fn variables(pattern: &Pat) -> Vec<&PatIdent> {
    struct Finder<'a>(Vec<&'a PatIdent>);

    impl<'a> Visit<'a> for Finder<'a> {
        fn visit_pat_ident(&mut self, pattern: &'a PatIdent) {
            self.0.extend(is_variable(pattern).then_some(pattern));
            visit::visit_pat_ident(self, pattern);
        }

        fn visit_pat_or(&mut self, pattern: &'a syn::PatOr) {
            let mut most: Vec<&PatIdent> = Vec::new();
            for case in &pattern.cases {
                let case = variables(case);
                for variable in &case {
                    let count =
                        |among: &[&PatIdent]| among.iter().filter(|other| other.ident == variable.ident).count();
                    if count(&most) < count(&case) {
                        most.push(variable);
                    }
                }
            }
            self.0.extend(most);
        }

        fn visit_expr(&mut self, _: &'a syn::Expr) {}
    }

    let mut finder = Finder(Vec::new());
    finder.visit_pat(pattern);
    finder.0
}

/// Lowers one pattern for each root, and binds their new variables in `scope`.
pub(super) fn lower(roots: &[Pat], repeats: Repeats, scope: &mut Scope, errors: &mut Errors) -> Pattern {
    roots.iter().for_each(|root| TildeCheck { is_in_or: false, errors }.visit_pat(root));
    let (mut bound, mut has_equality) = (Vec::<PatIdent>::new(), false);
    for variable in roots.iter().flat_map(variables) {
        let name = &variable.ident;
        if !scope.is_bound(name) && !bound.iter().any(|other| plain(&other.ident) == plain(name)) {
            bound.push(PatIdent { subpat: None, by_ref: None, ..variable.clone() });
        } else if let Repeats::Reject(keyword) = repeats {
            let message = format!(
                "`{name}` is already bound, and `{keyword}` can neither shadow it nor compare with it\n\
                 choose a new name; to compare, add `if NEW_NAME == {name}`"
            );
            errors.at(name, message);
        } else {
            has_equality = true;
        }
    }

    let mut choices = vec![roots.to_vec()];
    if has_equality {
        choices = without_binding_ors(roots.to_vec()).unwrap_or_else(|| {
            let message = format!("this has more than {MAX_ALTERNATIVES} alternatives and a repeated variable\nsplit it into several rules");
            errors.at(&roots[0], message);
            Vec::new()
        });
    }
    let alternatives = choices.into_iter().map(|roots| Lowering::run(roots, has_equality, scope)).collect();
    bound.iter().for_each(|variable| scope.bind(&variable.ident));
    Pattern { alternatives, bound }
}

struct TildeCheck<'e> {
    is_in_or: bool,
    errors: &'e mut Errors,
}

impl Visit<'_> for TildeCheck<'_> {
    fn visit_pat_or(&mut self, pattern: &syn::PatOr) {
        let outer = self.is_in_or;
        self.is_in_or |= pattern.cases.len() > 1;
        let before = self.errors.count();
        for case in &pattern.cases {
            if self.errors.count() == before {
                self.visit_pat(case);
            }
        }
        self.is_in_or = outer;
    }

    fn visit_pat_ident(&mut self, pattern: &PatIdent) {
        if self.is_in_or && is_tilde(&pattern.ident) {
            let message = "`~` cannot be used inside an or-pattern\nobserve first, as in `~(A | B)`, or write one rule for each alternative";
            return self.errors.at(&pattern.ident, message);
        }
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_pat_guard(&mut self, pattern: &syn::PatGuard) {
        self.errors.at(pattern.if_token, "a pattern takes no guard\nwrite the condition as a premise: `where if …`");
    }
}

/// Every way of choosing among the or-patterns that have variables, in the order in which Rust tries them.
fn without_binding_ors(roots: Vec<Pat>) -> Option<Vec<Vec<Pat>>> {
    struct Choose {
        case: usize,
        cases: Option<usize>,
    }

    impl VisitMut for Choose {
        fn visit_pat_mut(&mut self, pattern: &mut Pat) {
            match &*pattern {
                _ if self.cases.is_some() => {}
                Pat::Or(or) if !variables(pattern).is_empty() => {
                    self.cases = Some(or.cases.len());
                    *pattern = or.cases[self.case].clone();
                }
                _ => visit_mut::visit_pat_mut(self, pattern),
            }
        }
    }

    let choose = |mut roots: Vec<Pat>, case| {
        let mut chooser = Choose { case, cases: None };
        roots.iter_mut().for_each(|root| chooser.visit_pat_mut(root));
        (roots, chooser.cases)
    };
    let (mut done, mut open) = (Vec::new(), vec![roots]);
    while let Some(roots) = open.pop() {
        match choose(roots.clone(), 0).1 {
            Some(cases) => open.extend((0..cases).rev().map(|case| choose(roots.clone(), case).0)),
            None => done.push(roots),
        }
        if done.len() + open.len() > MAX_ALTERNATIVES {
            return None;
        }
    }
    Some(done)
}

/// Lowers patterns in which, if `has_equality`, no or-pattern has a variable.
struct Lowering<'s> {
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
    fn run(roots: Vec<Pat>, has_equality: bool, scope: &'s mut Scope) -> Vec<Test> {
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
            _ => return visit_mut::visit_pat_mut(self, pattern),
        };
        let rest = variable.subpat.clone().filter(|(_, inner)| matches!(**inner, Pat::Rest(_)));
        let binds_twice = rest.is_none() && variable.subpat.is_some() && variable.by_ref.is_none();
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
