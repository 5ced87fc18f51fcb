use crate::engine::{Adjacency, Engine, Id, Table, Weight, vicious_cycle};
use crate::evidence::proof::Invalid;
use crate::rules::Kind;

/// The part of a proof that lies in mixed groups, where not every cycle is allowed.
#[derive(Default)]
pub(super) struct Cycles {
    /// The conclusion of each node. One of another group has none.
    conclusions: Vec<Option<Id>>,
    /// Each from a node to one of its premises.
    edges: Vec<(u32, u32)>,
}

impl Cycles {
    /// Notes that the node with this number, which concludes `id`, is a premise of `parent` if there is one.
    pub(super) fn meet(&mut self, table: &Table, parent: Option<u32>, node: u32, id: Id) {
        if table.group(id).kind == Kind::Mixed {
            let nodes = self.conclusions.len().max(node.max(parent.unwrap_or(0)) as usize + 1);
            self.conclusions.resize(nodes, None);
            self.conclusions[node as usize] = Some(id);
            self.edges.extend(parent.zip(Some(node)));
        }
    }

    pub(super) fn check(self, engine: &Engine<'_>) -> Result<(), Invalid> {
        let Some(&first) = self.conclusions.iter().flatten().next() else { return Ok(()) };
        let weights = Vec::from_iter(
            self.conclusions.iter().map(|id| id.map_or(Weight::NEUTRAL, |id| engine.priority(id).into())),
        );
        let premises = Adjacency::new(weights.len(), |pairs| {
            self.edges.iter().rev().for_each(|&(node, premise)| pairs.add(node, premise))
        });
        let cycle = vicious_cycle(&weights, &|node| premises.of(node), &engine.meter);
        let cycle =
            cycle.map_err(|undecided| Invalid::new(&engine.describe(first), Err(undecided)))?.unwrap_or_default();
        let heaviest =
            cycle.iter().max_by_key(|&&node| weights[node as usize]).and_then(|&node| self.conclusions[node as usize]);
        let problem = format!("it is inductive, and has the highest priority on a cycle of length {}", cycle.len());
        heaviest.map_or(Ok(()), |id| Err(Invalid::new(&engine.describe(id), Ok(problem))))
    }
}
