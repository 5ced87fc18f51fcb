//! The distinct nodes of a proof, as a finite graph.

use std::fmt::Display;
use std::ops::Range;

use crate::evidence::proof::{AnyProof, Distinct, Identity, Invalid};
use crate::rules::RuleInfo;

/// How many lazy steps are unfolded for text, unless the format asks for more.
pub(super) const PRINTED_STEPS: usize = 1_000;
/// The same for `{:#}`.
pub(super) const WHOLE_STEPS: usize = 10 * PRINTED_STEPS;
/// The same for a picture, which has no middle to leave out.
pub(super) const DRAWN_STEPS: usize = 100;

/// What concludes a node.
#[derive(Clone)]
pub(super) enum Reason {
    Rule(&'static RuleInfo),
    /// A lazy witness that was not unfolded, since it may go on for ever.
    Cut,
    /// A lazy witness whose step failed its check.
    Invalid(Invalid),
}

#[derive(Clone)]
pub(super) struct Node {
    pub(super) reason: Reason,
    /// A range of [`Graph::premises`].
    pub(super) premises: Range<usize>,
    pub(super) bound: Option<usize>,
    /// Whether unfolding it counts as a lazy step.
    pub(super) is_lazy: bool,
}

pub(super) const CUT: Node = Node { reason: Reason::Cut, premises: 0..0, bound: None, is_lazy: true };

/// The root is node 0.
pub(super) struct Graph<'a> {
    /// By node.
    pub(super) judgments: Vec<Box<dyn Display + 'a>>,
    pub(super) nodes: Vec<Node>,
    pub(super) premises: Vec<usize>,
}

/// A proof as every format takes it.
pub(super) trait Drawable {
    /// Goes breadth first, so that one endless branch does not use up all the `lazy_steps`.
    fn graph(&self, lazy_steps: usize) -> Graph<'_>;
}

impl Drawable for AnyProof<'_> {
    fn graph(&self, mut lazy_steps: usize) -> Graph<'_> {
        let (mut nodes, mut premises, mut seen) = (Vec::new(), Vec::new(), Distinct::default());
        seen.intern(self.clone());
        while let Some(AnyProof(proof)) = seen.proofs.get(nodes.len()).cloned() {
            let (start, is_lazy) = (premises.len(), matches!(proof.identity(), Identity::Lazy(..)));
            if is_lazy && lazy_steps == 0 {
                nodes.push(CUT);
                continue;
            }
            lazy_steps -= usize::from(is_lazy);
            let reason = proof.inference().map_or_else(Reason::Invalid, |inference| {
                let rule = &proof.predicate().rules[inference.rule];
                premises.extend(inference.into_premises().map(|premise| seen.intern(premise)));
                Reason::Rule(rule)
            });
            let bound = proof.erased_bound().map(|bound| seen.intern(bound));
            nodes.push(Node { reason, premises: start..premises.len(), bound, is_lazy });
        }
        Graph { judgments: seen.proofs.into_iter().map(|proof| Box::new(proof) as _).collect(), nodes, premises }
    }
}
