//! Asks what a term does, and words the answer.

use std::collections::HashSet;

use corules::prelude::*;

use super::rules::{Eval, EvalStep, Node, Outcome, SemanticsSolver, Term};
use super::show::show;

pub fn describe(solver: &mut SemanticsSolver<'_>, term: Term) -> Result<String, Undecided> {
    let terms = solver.as_system().terms;
    // A term has at most one outcome, so the first proof says it all.
    Ok(match solver.eval(term).prove()? {
        Verdict::Holds(proof) => match proof.judgment().output {
            Outcome::Value(value) => format!("has the value {}", show(terms, value)),
            Outcome::Diverges => format!("diverges: evaluating {} comes back to itself", show(terms, repeated(proof))),
        },
        Verdict::Fails(_) => match solver.stuck(term).answers()?.first() {
            Some(&(f, a)) => {
                format!("is stuck at {}: no value, no divergence", show(terms, terms.intern(Node::App(f, a))))
            }
            None => "is stuck at a free variable".into(),
        },
    })
}

/// Follows the infinite branch of a proof of divergence, up to the first term that comes twice.
fn repeated(mut proof: Witness<Eval>) -> Term {
    let mut seen = HashSet::new();
    while seen.insert(proof.judgment().term) {
        proof = match proof.unfold() {
            EvalStep::Apply(_, _, next) | EvalStep::FunctionDiverges(next) | EvalStep::ArgumentDiverges(_, next) => {
                next
            }
            EvalStep::Value => unreachable!("a value does not diverge"),
        };
    }
    proof.judgment().term
}
