//! Visits each node of a proof once. This is the part of the verifier that knows the proof's types.

use std::collections::VecDeque;

use super::Claim;
use super::cycles::Cycles;
use super::inspector::Inspector;
use super::matcher::Node;
use super::{Verifiable, VerifyRouter};
use crate::engine::{Block, Id};
use crate::evidence::imports::VerifyVisit;
use crate::evidence::proof::{Field, Invalid};
use crate::evidence::replay::Part;
use crate::evidence::{Imports, Module, Prover};
use crate::rules::HashMap;

type Checked = Result<(), Invalid>;

/// Checks every derivation whole, and every witness that is fewer than `depth` unfoldings from the root.
pub(crate) fn verify<S: Module>(
    block: &Block<'_, S>,
    prover: &Prover<'_>,
    root: Claim<'_, S>,
    depth: usize,
) -> Checked {
    let route = |predicate, visit: &mut dyn FnMut(&dyn Verifiable)| {
        S::Imports::verifiable(block, VerifyVisit(predicate, visit))
    };
    let rules: &dyn Verifiable = if const { S::Imports::EXIST } { &VerifyRouter(route) } else { block };
    let mut inspector = Inspector::new(prover.engine, rules, prover.rules);
    let walked = walk(block, &mut inspector, root, depth);
    inspector.finish(walked)
}

fn walk<S: Module>(block: &Block<'_, S>, inspector: &mut Inspector<'_>, root: Claim<'_, S>, depth: usize) -> Checked {
    let engine = inspector.engine;
    let (mut nodes, mut alive, mut cycles) = (HashMap::<Key, u32>::default(), Vec::new(), Cycles::default());
    let intern = |claim: &Claim<'_, S>| S::Imports::intern(block, engine, claim.goal());
    let id = intern(&root);
    inspector.check_final(id)?;
    // Nearest first, so that a witness that is met twice is checked to the greater of its two depths.
    let mut queue = VecDeque::from([(root, id, None, 0)]);
    while let Some((claim, id, parent, distance)) = queue.pop_front() {
        let (key, fresh) =
            (claim.0.address().map_or(Key::Witness(id), |address| Key::Derivation(address, id)), nodes.len() as u32);
        let is_derivation = matches!(key, Key::Derivation(..));
        if !is_derivation && distance >= depth && !nodes.contains_key(&key) {
            continue;
        }
        let node = *nodes.entry(key).or_insert(fresh);
        cycles.meet(engine.table, parent, node, id);
        if node != fresh {
            continue;
        }
        inspector.pay(id)?;
        let (inference, mut premises, mut parts) = (claim.0.claimed()?, Vec::new(), Vec::new());
        for field in inference.fields {
            parts.push(match field {
                Field::List(len) => Part::List(len as u32),
                Field::Premise(premise) => {
                    let id = intern(&premise);
                    premises.push((premise, id, Some(node), distance + usize::from(!is_derivation)));
                    Part::Premise(id)
                }
            });
        }
        inspector.inspect(Node { conclusion: id, is_derivation, rule: inference.rule as u32, parts })?;
        if is_derivation {
            premises.into_iter().rev().for_each(|premise| queue.push_front(premise));
            alive.push(claim);
        } else {
            queue.extend(premises);
            if let Some(bound) = claim.bound() {
                let id = intern(&bound);
                queue.push_front((bound, id, None, distance));
            }
        }
    }
    cycles.check(engine)
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    /// By its address: by its judgment, a circular forgery would pass. Keeping it alive keeps the address from being
    /// used again. The same node may stand for judgments of two imported blocks of one type.
    Derivation(usize, Id),
    Witness(Id),
}
