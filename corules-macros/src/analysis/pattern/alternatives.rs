//! An equality may fail in one alternative of an or-pattern and hold in the next, so each is tried on its own.

use syn::Pat;
use syn::visit_mut::{self, VisitMut};

use super::variables;

pub(super) const MAX_ALTERNATIVES: usize = 64;

/// Every way of choosing among the or-patterns that have variables, in the order in which Rust tries them.
pub(super) fn without_binding_ors(roots: Vec<Pat>) -> Option<Vec<Vec<Pat>>> {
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
