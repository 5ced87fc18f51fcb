//! The cycles that no proof may have: those whose highest priority is inductive.

use super::nested::{Weight, outcome};
use crate::engine::{Components, Meter, Tree};
use crate::rules::Outcome;

/// Such a cycle among nodes with these `weights`, if there is one. It is short, near node 0, and starts at its least node.
///
/// Linear for each priority. Only the first pass is free.
pub(crate) fn vicious_cycle<'g>(
    weights: &[Weight],
    successors: &dyn Fn(u32) -> &'g [u32],
    meter: &Meter<'_>,
) -> Outcome<Option<Vec<u32>>> {
    let mut components = Components::new(weights.len());
    // Each set of nodes that is looked at has a number of its own.
    let (mut sets, mut count) = (vec![0; weights.len()], 0);
    let mut waiting = vec![(0, Vec::from_iter(0..weights.len() as u32))];
    let mut nearest: Option<(u32, u32)> = None;
    while let Some((set, mut nodes)) = waiting.pop() {
        meter.spend(if set == 0 { 0 } else { nodes.len() as u64 })?;
        let inside = |node| successors(node).iter().copied().filter(|&next| sets[next as usize] == set);
        let mut start = 0;
        for end in components.sort(&mut nodes, inside) {
            let part = &nodes[std::mem::replace(&mut start, end as usize)..end as usize];
            if matches!(*part, [node] if !successors(node).contains(&node)) {
                continue;
            }
            count += 1;
            let (holds, rival) = outcome(part.iter().map(|&node| weights[node as usize]));
            let is_decider = |node: &u32| weights[*node as usize] > rival;
            let kept: Vec<u32> = part.iter().copied().filter(|node| !(holds && is_decider(node))).collect();
            kept.iter().for_each(|&node| sets[node as usize] = count);
            if holds {
                waiting.push((count, kept));
            } else {
                nearest = kept.into_iter().filter(is_decider).map(|entry| (entry, count)).chain(nearest).min();
            }
        }
    }
    let Some((entry, set)) = nearest else { return Ok(None) };
    let inside = |node| successors(node).iter().copied().filter(|&next| sets[next as usize] == set);
    let tree = Tree::new(weights.len(), [entry], inside);
    let last = tree.order.iter().find(|&&node| successors(node).contains(&entry)).expect("the entry is on a cycle");
    let cycle = tree.path_to(*last);
    let least = (0..cycle.len()).min_by_key(|&place| cycle[place]).unwrap_or(0);
    Ok(Some([&cycle[least..], &cycle[..least]].concat()))
}
