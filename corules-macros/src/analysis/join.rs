//! What `#[join(…)]` asks of a group.

use super::{Group, Predicate};
use crate::errors::Errors;
use crate::syntax::Kind;

/// Gives whether every member of a group with a joined output fits in.
pub(super) fn check_group(
    group: &Group,
    predicates: &[Predicate],
    cycle: impl Fn(usize, usize) -> String,
    errors: &mut Errors,
) -> bool {
    let declaration = |member: usize| &predicates[member].declaration;
    let Some(&joined) = group.members.iter().find(|&&member| declaration(member).join.is_some()) else { return true };
    let before = errors.count();
    for &member in group.members.iter().filter(|&&member| !declaration(member).is_broken) {
        let (other, name) = (declaration(member), &declaration(member).name);
        let (fault, help) = if other.kind != Kind::Inductive {
            (format!("is {}", other.keyword), format!("make `{name}` `inductive`, or break the cycle"))
        } else if other.output.is_some() && other.join.is_none() {
            ("keeps its outputs apart".to_owned(), format!("write `#[join(…)]` on `{name}` too, or break the cycle"))
        } else {
            continue;
        };
        let message = format!(
            "`{name}` {fault} and `{}` joins its outputs, but they depend on each other, through the cycle {}\n{help}",
            declaration(joined).name,
            cycle(member, joined),
        );
        errors.at(&other.keyword, message);
    }
    errors.count() == before
}
