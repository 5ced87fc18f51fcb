//! Words a check's verdict and its evidence in terms of tuples.

use std::collections::HashSet;
use std::fmt;
use std::rc::Rc;

use corules::prelude::*;
use corules::{Fault, Subproof};

use super::definition::Expr;
use super::rules::{AccessGoal, AccessSolver, Link, Meets, Stored, Userset};
use super::tuple::{Name, Object, Tuple, User};

/// Each takes time in the length of its route, and a long chain may have one at every link.
const MOST_REASONS: usize = 10;

/// What stands between the user of a check and its object.
pub enum Reason {
    NoTuple(Object, Name),
    NoParent(Object, Name),
    Excluded(Object, Rc<Expr>),
    Lacks(Object, Name),
    Unmet(Object, Rc<Expr>),
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::NoTuple(object, relation) => write!(f, "not listed as {relation} of {object}"),
            Reason::NoParent(object, via) => write!(f, "{object} has no {via}"),
            Reason::Excluded(object, expr) => write!(f, "excluded from {object} by `{expr}`"),
            Reason::Lacks(object, relation) => write!(f, "not {relation} of {object}"),
            Reason::Unmet(object, expr) => write!(f, "`{expr}` is not met on {object}"),
        }
    }
}

/// The verdict, with its evidence indented below it. Whatever is not proved is denied.
pub fn check(access: &mut AccessSolver, tuple: &Tuple) -> String {
    let (verdict, lines) = match evidence(access, tuple) {
        Ok((is_allowed, lines)) => (if is_allowed { "allow" } else { "deny" }, lines),
        Err(undecided) => ("deny", vec![undecided.to_string().replace(" → ", "\n    → ")]),
    };
    format!("{verdict} {tuple}\n  {}", lines.join("\n  "))
}

fn evidence(access: &mut AccessSolver, tuple: &Tuple) -> Result<(bool, Vec<String>), Undecided> {
    let Tuple { object, relation, user } = tuple;
    let diagnosis = access.has(object.clone(), relation.clone(), user.clone()).diagnose()?;
    if diagnosis.is_empty() {
        let verdict = access.has(object.clone(), relation.clone(), user.clone()).prove()?;
        let mut lines = grounds(verdict.into_result().iter().flat_map(|proof| proof.subproofs()));
        if lines.is_empty() {
            lines.push("a userset has its own relation".into());
        }
        return Ok((true, lines));
    }
    let mut lines = Vec::new();
    // An undefined part beside one that fails is not why the check is denied.
    let mut faults = diagnosis.iter().filter(|fault| !fault.undecided().is_some_and(Undecided::is_undefined));
    for fault in faults.by_ref().take(MOST_REASONS) {
        lines.push(format!("{}{}", fault.message(), route(fault)));
        if let Some(Reason::Excluded(object, expr)) = fault.value() {
            let verdict = access.meets(object.clone(), expr.clone(), user.clone()).prove()?;
            let grounds = grounds(verdict.into_result().iter().flat_map(|proof| proof.subproofs()));
            lines.extend(grounds.iter().map(|line| format!("  {line}")));
        }
    }
    lines.extend(Some(faults.count()).filter(|&rest| rest > 0).map(|rest| format!("({rest} more)")));
    Ok((false, lines))
}

/// The tuples in a proof, and the exclusions that it found not to apply, each once.
fn grounds(nodes: impl Iterator<Item = Subproof<'static>>) -> Vec<String> {
    let mut seen = HashSet::new();
    nodes.filter_map(|node| ground(&node)).filter(|line| seen.insert(line.clone())).collect()
}

fn ground(node: &Subproof<'static>) -> Option<String> {
    if let Some(Meets { object, expr, .. }) = node.judgment() {
        let Expr::ButNot(_, excluded) = &**expr else { return None };
        return Some(format!("not excluded from {object} by `{excluded}`"));
    }
    let (object, relation, user) = if let Some(Stored { object, relation, user }) = node.judgment() {
        (object, relation, user.clone())
    } else if let Some(Userset { object, relation, output: (group, name) }) = node.judgment() {
        (object, relation, User::Userset(group.clone(), name.clone()))
    } else {
        let Link { object, relation, output } = node.judgment()?;
        (object, relation, User::One(output.clone()))
    };
    Some(format!("{object} {relation} {user}"))
}

/// The usersets between the check and a fault, or both ends of them if they are many.
fn route(fault: &Fault<AccessGoal, Reason>) -> String {
    const KEPT: usize = 3;
    let usersets = fault.path().into_iter().skip(1).filter_map(|goal| match goal {
        AccessGoal::Has { object, relation, .. } => Some(format!("{object}#{relation}")),
        _ => None,
    });
    let mut usersets = Vec::from_iter(usersets);
    if let Some(Reason::NoTuple(..) | Reason::Lacks(..)) = fault.value() {
        // The message names the last one.
        usersets.pop();
    }
    if usersets.len() > 2 * KEPT + 1 {
        let middle = KEPT..usersets.len() - KEPT;
        usersets.splice(middle.clone(), [format!("({} more)", middle.len())]);
    }
    if usersets.is_empty() { String::new() } else { format!(", by way of {}", usersets.join(" → ")) }
}
