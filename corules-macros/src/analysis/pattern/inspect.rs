//! What a pattern binds.

use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{Pat, PatIdent};

use crate::syntax::{is_tilde, plain};

pub(super) fn is_variable(pattern: &PatIdent) -> bool {
    !is_tilde(&pattern.ident) && !plain(&pattern.ident).starts_with(char::is_uppercase)
}

pub fn has_capitals(pattern: &Pat) -> bool {
    any_part(pattern, |part| matches!(part, Pat::Ident(name) if !is_variable(name) && !is_tilde(&name.ident)))
}

/// Whether matching may move something out of the value. A capitalised name does, if it is not in scope.
pub fn binds(pattern: &Pat) -> bool {
    any_part(pattern, |part| matches!(part, Pat::Ident(_) | Pat::Macro(_)))
}

/// The pattern with a `_` for each binding, unless that plainly matches everything.
pub fn outline(pattern: &Pat) -> Option<Pat> {
    struct Unbind;

    impl VisitMut for Unbind {
        fn visit_pat_mut(&mut self, pattern: &mut Pat) {
            visit_mut::visit_pat_mut(self, pattern);
            match pattern {
                Pat::Ident(PatIdent { subpat: Some((_, inner)), .. }) => *pattern = (**inner).clone(),
                Pat::Ident(_) | Pat::Macro(_) => *pattern = syn::parse_quote!(_),
                _ => {}
            }
        }

        fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
            self.visit_pat_mut(&mut field.pat);
            field.colon_token.get_or_insert_default();
        }
    }

    let mut outline = pattern.clone();
    Unbind.visit_pat_mut(&mut outline);
    let may_fail =
        |part: &Pat| !matches!(part, Pat::Wild(_) | Pat::Rest(_) | Pat::Tuple(_) | Pat::Paren(_) | Pat::Reference(_));
    any_part(&outline, may_fail).then_some(outline)
}

pub(super) fn any_part(pattern: &Pat, test: fn(&Pat) -> bool) -> bool {
    struct Finder {
        test: fn(&Pat) -> bool,
        found: bool,
    }

    impl Visit<'_> for Finder {
        fn visit_pat(&mut self, pattern: &Pat) {
            self.found |= (self.test)(pattern);
            visit::visit_pat(self, pattern);
        }
    }

    let mut finder = Finder { test, found: false };
    finder.visit_pat(pattern);
    finder.found
}

/// The variables of a pattern, each as often as one match of it can mention them.
pub fn variables(pattern: &Pat) -> Vec<&PatIdent> {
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
