//! Lowers patterns with `~` and repeated variables to a sequence of plain Rust matches and comparisons.

mod alternatives;
mod check;
mod inspect;
mod lowering;

use syn::{Ident, Pat, PatIdent};

pub(super) use check::reject_tilde;
pub use inspect::{binds, outline};
pub(super) use inspect::{has_capitals, variables};

use super::scope::Scope;
use crate::errors::Errors;
use crate::syntax::plain;
use alternatives::{MAX_ALTERNATIVES, without_binding_ors};
use lowering::Lowering;

/// Patterns for one or more values, the roots. They match if all the tests of one alternative pass.
pub struct Pattern {
    /// There are several only where an or-pattern takes part in an equality.
    pub alternatives: Vec<Vec<Test>>,
    pub bound: Vec<PatIdent>,
}

impl Pattern {
    /// Whether it only tests. A macro may bind anything.
    pub fn binds_nothing(&self) -> bool {
        let may_bind = |test: &Test| match test {
            Test::Take(_, pattern) | Test::Copy(_, pattern) | Test::Observe(_, _, pattern) => {
                inspect::any_part(pattern, |part| matches!(part, Pat::Macro(_)))
            }
            Test::Equal(..) => false,
        };
        self.bound.is_empty() && !self.alternatives.iter().flatten().any(may_bind)
    }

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
pub(super) enum Repeats<'a> {
    Compare,
    /// In a `let`: one of these names is shadowed, and any other is a mistake.
    Shadow(&'a [String]),
    /// It is a mistake, in a premise with this keyword.
    Reject(&'static str),
}

/// Lowers one pattern for each root, and binds their new variables in `scope`.
pub(super) fn lower(roots: &[Pat], repeats: Repeats<'_>, scope: &mut Scope, errors: &mut Errors) -> Pattern {
    let is_valid = check::is_valid(roots, errors);
    let (mut bound, mut has_equality) = (Vec::<PatIdent>::new(), false);
    for variable in roots.iter().flat_map(variables) {
        let name = &variable.ident;
        let is_first = !bound.iter().any(|other| plain(&other.ident) == plain(name));
        let shadows = matches!(repeats, Repeats::Shadow(names) if names.contains(&plain(name)));
        if is_first && (shadows || !scope.is_bound(name)) {
            let mutability = variable.mutability.filter(|_| variable.by_ref.is_none());
            bound.push(PatIdent { subpat: None, by_ref: None, mutability, ..variable.clone() });
            continue;
        }
        let limit = match repeats {
            Repeats::Compare => {
                has_equality = true;
                continue;
            }
            Repeats::Shadow(_) if is_first => format!("`let` shadows it only with a value that mentions `{name}`"),
            Repeats::Shadow(_) => "`let` cannot compare with it".to_owned(),
            Repeats::Reject(keyword) => format!("`{keyword}` can neither shadow it nor compare with it"),
        };
        let help = format!("choose a new name; to compare, add `if NEW_NAME == {name}`");
        errors.at(name, format!("`{name}` is already bound, and {limit}\n{help}"));
    }

    let mut choices = vec![roots.to_vec()];
    if has_equality {
        choices = without_binding_ors(roots.to_vec()).unwrap_or_else(|| {
            let message = format!("this has more than {MAX_ALTERNATIVES} alternatives and a repeated variable\nsplit it into several rules");
            errors.at(&roots[0], message);
            Vec::new()
        });
    }
    let alternatives =
        choices.into_iter().filter(|_| is_valid).map(|roots| Lowering::run(roots, has_equality, scope)).collect();
    bound.iter().for_each(|variable| scope.bind(&variable.ident, variable.mutability.is_some()));
    Pattern { alternatives, bound }
}
