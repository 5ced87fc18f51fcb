//! The graph of a proof, with texts for judgments.

use crate::evidence::proof::{AnyProof, Invalid};
use crate::evidence::verify::Claim;
use crate::evidence::{Imports, Module};
use crate::render::graph::{CUT, Drawable, Graph, Node, Reason, WHOLE_STEPS};

/// The goal in its predicate's notation, or else as it displays.
pub(super) fn in_notation<S: Module>(system: &S, goal: &S::Goal) -> String {
    S::Imports::notation(system, goal).unwrap_or_else(|| goal.to_string())
}

pub(super) struct ProofCopy {
    texts: Vec<String>,
    nodes: Vec<Node>,
    premises: Vec<usize>,
}

impl ProofCopy {
    /// `proof` and `claim` are one proof. The first has its shape, and the second knows that it is about `system`.
    pub(super) fn new<S: Module>(system: &S, proof: &AnyProof<'_>, claim: Claim<'_, S>) -> Self {
        let Graph { judgments, mut nodes, premises } = proof.graph(WHOLE_STEPS);
        let mut claims: Vec<Option<Claim<'_, S>>> = nodes.iter().map(|_| None).collect();
        claims[0] = Some(claim);
        let mut texts = Vec::with_capacity(nodes.len());
        for (index, node) in nodes.iter_mut().enumerate() {
            if let Some(claim) = claims[index].take() {
                texts.push(in_notation(system, &claim.goal()));
                let inferred = if node.premises.is_empty() { Vec::new() } else { claim.premises() };
                let below =
                    premises[node.premises.clone()].iter().copied().zip(inferred).chain(node.bound.zip(claim.bound()));
                below.filter(|&(later, _)| later > index).for_each(|(later, claim)| claims[later] = Some(claim));
            } else {
                // Only a lazy step that changes from call to call leaves a node without its claim.
                texts.push(judgments[index].to_string());
            }
            if let Reason::Cut = node.reason {
                node.reason = Reason::Invalid(Invalid::new(&texts[index], Ok("`show` went no further".to_owned())));
            }
        }
        ProofCopy { texts, nodes, premises }
    }
}

impl Drawable for ProofCopy {
    /// The nodes are in breadth-first order already. Those that only a cut one leads to are left unreachable.
    fn graph(&self, lazy_steps: usize) -> Graph<'_> {
        let (mut nodes, premises) = (self.nodes.clone(), self.premises.clone());
        nodes.iter_mut().filter(|node| node.is_lazy).skip(lazy_steps).for_each(|node| *node = CUT);
        Graph { judgments: self.texts.iter().map(|text| Box::new(text) as _).collect(), nodes, premises }
    }
}
