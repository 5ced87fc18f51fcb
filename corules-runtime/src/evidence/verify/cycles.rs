use std::sync::Arc;

use super::Claim;
use crate::engine::{Engine, Id, Meter, Table, Weight, vicious_cycle};
use crate::evidence::proof::Invalid;
use crate::rules::{Kind, System, Undecided};

/// The part of a proof that lies in mixed groups, where not every cycle is allowed.
pub(super) struct Cycles<'c, S: System> {
    /// By node. One of another group has no claim.
    claims: Vec<Option<(Claim<'c, S>, Id)>>,
    /// Each from a node to one of its premises.
    edges: Vec<(u32, u32)>,
}

impl<'c, S: System> Cycles<'c, S> {
    pub(super) fn new() -> Self {
        Cycles { claims: Vec::new(), edges: Vec::new() }
    }

    /// Notes that the node with this number, whose claim concludes `id`, is a premise of `parent` if there is one.
    #[inline]
    pub(super) fn meet(&mut self, parent: Option<u32>, node: u32, claim: &Claim<'c, S>, id: Id) {
        if Table::<S>::group(id).kind == Kind::Mixed {
            while self.claims.len() <= node as usize {
                self.claims.push(None);
            }
            self.claims[node as usize].get_or_insert_with(|| (Claim(Arc::clone(&claim.0)), id));
            self.edges.extend(parent.zip(Some(node)));
        }
    }

    pub(super) fn check(self, engine: &Engine<'_, S>, claimed: &Table<S>) -> Result<(), Invalid> {
        let (mut weights, mut first) = (vec![Weight::NEUTRAL; self.claims.len()], None);
        for (node, weight) in weights.iter_mut().enumerate() {
            if let Some((claim, id)) = &self.claims[node] {
                (*weight, first) = (claimed.priority(engine.system, *id).into(), first.or(Some(claim)));
            }
        }
        let Some(first) = first else { return Ok(()) };
        match worst_node(&weights, self.edges, engine.meter) {
            Ok(None) => Ok(()),
            Ok(Some((node, length))) => {
                let (claim, _) = self.claims[node as usize].as_ref().expect("it is inductive, so of a mixed group");
                let problem = format!("it is inductive, and has the highest priority on a cycle of length {length}");
                Err(Invalid::new(claim.0.conclusion(), Ok(problem)))
            }
            Err(undecided) => Err(Invalid::new(first.0.conclusion(), Err(undecided))),
        }
    }
}

/// The heaviest node of a cycle that is not allowed, and the length of that.
fn worst_node(
    weights: &[Weight],
    mut edges: Vec<(u32, u32)>,
    meter: &Meter<'_>,
) -> Result<Option<(u32, usize)>, Undecided> {
    edges.sort_unstable();
    let premises: Vec<u32> = edges.iter().map(|&(_, premise)| premise).collect();
    let start = |node| edges.partition_point(|&(parent, _)| parent < node);
    let starts: Vec<usize> = (0..=weights.len() as u32).map(start).collect();
    let successors = |node| &premises[starts[node as usize]..starts[node as usize + 1]];
    let cycle = vicious_cycle(weights, &successors, meter)?.unwrap_or_default();
    Ok(cycle.iter().max_by_key(|&&node| weights[node as usize]).map(|&node| (node, cycle.len())))
}
